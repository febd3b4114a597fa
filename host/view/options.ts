import * as z from 'zod';
import { VOLUME_MODES } from '../../shaders/view/scene.js';
import { keys, read } from '../../src/case/schema.js';
import { colormaps, type Colormap } from './colormaps.js';

export type Context2D = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** How a view draws. docs/embedding.md has the defaults. */
export interface ViewOptions {
  /** One of the simulation's `fields`. */
  readonly field?: string;
  readonly colormap?: Colormap;
  /** The values at the ends of the colour bar. Without it, they follow the flow. */
  readonly range?: readonly [number, number];
  /** Brightens the colours where the first primitive variable is steep. */
  readonly schlieren?: boolean;
  /** The number of contour lines. */
  readonly contours?: number;
  /** Marks where the Mach or Froude number is 1. */
  readonly sonicLine?: boolean;
  /** In 2D, adds the mirror image across the lower edge. */
  readonly mirror?: boolean;
  /** Draws the lines of a 2D grid, or marks the nodes of a 1D one. By default, only a moving mesh has them. */
  readonly mesh?: boolean;
  /** False leaves out axes, colour bar and clock. */
  readonly axes?: boolean;
  /** How a 3D grid is shown. */
  readonly mode?: (typeof VOLUME_MODES)[number];
  /** Where the three slices meet, as shares of the box's sides. */
  readonly slice?: readonly [number, number, number];
  /** The isosurface's value, as a share of the range. */
  readonly level?: number;
  /** False leaves pointer, wheel and keys to the page. */
  readonly interactive?: boolean;
  /** Draws a simulation that runs on the CPU. One that runs on a GPU is drawn by its own device. */
  readonly device?: GPUDevice;
  /** Called last in each frame, to draw over the picture in CSS pixels. */
  readonly overlay?: (context: Context2D) => void;
}

const share = z.number().min(0).max(1);
const schema = keys({
  field: z.string().optional(),
  colormap: z.enum(colormaps).optional(),
  range: z
    .tuple([z.number(), z.number()])
    .refine(([low, high]) => low < high, 'the ends are in the wrong order. Give the lower value first.')
    .optional(),
  schlieren: z.boolean().default(false),
  contours: z.number().int().min(0).max(200).default(0),
  sonicLine: z.boolean().default(false),
  mirror: z.boolean().default(false),
  mesh: z.boolean().optional(),
  axes: z.boolean().default(true),
  mode: z.enum(VOLUME_MODES).default('volume'),
  slice: z.tuple([share, share, share]).default([0.5, 0.5, 0.5]),
  level: share.default(0.5),
  interactive: z.boolean().default(true),
  device: z.custom<GPUDevice>().optional(),
  overlay: z.custom<(context: Context2D) => void>().optional(),
});

export type Settings = z.output<typeof schema>;

export function readSettings(options: ViewOptions): Settings {
  return read(schema, options, ['view']);
}
