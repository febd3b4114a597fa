import * as z from 'zod/mini';
import { VOLUME_MODES } from '../../shaders/view/scene.js';
import { keys, read } from '../../src/base/schema.js';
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

const share = z.number().check(z.gte(0), z.lte(1));
const schema = keys({
  field: z.optional(z.string()),
  colormap: z.optional(z.enum(colormaps)),
  range: z.optional(
    z
      .tuple([z.number(), z.number()])
      .check(z.refine(([low, high]) => low < high, 'the ends are in the wrong order. Give the lower value first.')),
  ),
  schlieren: z._default(z.boolean(), false),
  contours: z._default(z.int().check(z.gte(0), z.lte(200)), 0),
  sonicLine: z._default(z.boolean(), false),
  mirror: z._default(z.boolean(), false),
  mesh: z.optional(z.boolean()),
  axes: z._default(z.boolean(), true),
  mode: z._default(z.enum(VOLUME_MODES), 'volume'),
  slice: z._default(z.tuple([share, share, share]), [0.5, 0.5, 0.5]),
  level: z._default(share, 0.5),
  interactive: z._default(z.boolean(), true),
  device: z.optional(z.custom<GPUDevice>()),
  overlay: z.optional(z.custom<(context: Context2D) => void>()),
});

export type Settings = z.output<typeof schema>;

export function readSettings(options: ViewOptions): Settings {
  return read(schema, options, ['view']);
}
