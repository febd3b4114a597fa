import type { mat4 } from 'gl-matrix';
import type { Range } from '../../src/io/picture/range.js';
import type { DepthRule } from '../../src/io/picture/water.js';
import type { Colormap } from './colormaps.js';
import type { Mesh } from './mesh.js';
import type { Settings } from './options.js';

/** The fields that a picture is made from. */
export interface Channels {
  readonly values: string;
  readonly slopes?: string;
  readonly mach?: string;
  readonly distances?: string;
  /** Tells the depth of water, by a rule. Dry land is left clear, and out of the extremes. */
  readonly depths?: string;
}

export interface Extremes {
  readonly low: number;
  readonly high: number;
  readonly steepest: number;
  /** The greatest depth that counts as dry. */
  readonly film: number;
}

/** One picture, in device pixels. */
export interface Scene {
  readonly settings: Settings;
  readonly colormap: Colormap;
  readonly range: Range;
  readonly steepest: number;
  readonly film: number;
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
  /** The unit box's lower left corner from the picture's, and its width and height, as shares of the picture's. */
  readonly placement: readonly [number, number, number, number];
  readonly clipToBox?: mat4;
}

/** Turns one simulation's fields into pictures. Calls must not overlap. */
export interface Painter {
  /** False if it shows only one layer of a 3D grid. */
  readonly hasDepth: boolean;
  /** The most device pixels per CSS pixel that it can afford. */
  readonly finestRatio: number;
  /** Of a picture, in device pixels. */
  readonly longestSide: number;
  readonly isDestroyed: boolean;
  /** Takes the fields from the current state. */
  refresh(channels: Channels, rule: DepthRule): Promise<Extremes>;
  /** Takes new places for the same nodes. */
  moveTo(mesh: Mesh): void;
  /** Undefined if the channel was not taken. */
  valueAt(channel: keyof Channels, cell: readonly number[]): Promise<number | undefined>;
  /** The picture is good until the next task. */
  paint(scene: Scene): Promise<OffscreenCanvas>;
  destroy(): void;
}
