import type { FloatArray } from '../../base/precision.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { statisticName, type Problem } from '../../numerics/step/problem.js';
import type { Equation } from '../../physics/model/equation.js';
import { NO_DATA, mixed, rampColor, waterColor, type Color } from './color.js';
import type { MapColors } from './heat-map.js';
import { extremesOf, fractionOf, type Range } from './range.js';
import type { Size } from './resample.js';
import { smoothed } from './smooth.js';
import type { Survey } from './survey.js';

/** Water is too thin to draw under this share of the deepest, unless it has the depth beside it. Rain leaves such films. */
export const FILM = { share: 0.01, depth: 0.05 };

/** What a picture of water is drawn over. */
export interface Terrain {
  /** In 1D. */
  readonly bed?: FloatArray;
  /** In 2D, what `shadedRelief` makes of the bed at the size of a map. */
  readonly relief?: Uint8ClampedArray;
}

/** A field that tells the depth is the depth, or the bed under a level, or a time of arrival that is negative for none. */
export const DEPTH_RULES = ['depth', 'bed', 'arrival'] as const;
export type DepthRule = (typeof DEPTH_RULES)[number];

/** How a field of water stands to the land. */
export interface Wetting {
  /** The field that says where it has a meaning. */
  readonly by: string;
  readonly rule: DepthRule;
  readonly kind: 'depth' | 'level' | 'flow';
}

/** A field of water on terrain. */
export interface Flood extends Terrain {
  readonly depth: FloatArray;
  readonly kind: Wetting['kind'];
}

/** The deepest water that pictures show as dry land. */
export function filmDepth(deepest: number): number {
  return Math.min(FILM.share * deepest, FILM.depth);
}

/** What `wettingOf` needs of a case. */
type Setting = Pick<Problem, 'equation' | 'grid' | 'measure'>;

export function hasTerrain({ shallowWater, coefficients }: Equation): boolean {
  return shallowWater !== undefined && coefficients[0].formula.variesInSpace;
}

export function isArrival({ measure }: Setting, field: string): boolean {
  return measure?.statistics.some((each) => each.kind === 'arrival' && statisticName(each) === field) ?? false;
}

/** Undefined if a field is drawn everywhere: it is not of water, the bed is flat, or it is a line that is 0 on land. */
export function wettingOf(setting: Setting, field: string): Wetting | undefined {
  const { equation, grid, measure } = setting;
  if (isArrival(setting, field))
    return grid.cells.length === 2 ? { by: field, rule: 'arrival', kind: 'flow' } : undefined;
  const fixed = ['solid', 'distance', ...equation.coefficients.map(({ name }) => name)];
  if (!hasTerrain(equation) || fixed.includes(field)) return undefined;
  const kept = new Map(measure?.statistics.map((each) => [statisticName(each), each.field]));
  const origin = kept.get(field) ?? field;
  const kind = origin === 'h' ? 'depth' : origin === 'surface' ? 'level' : 'flow';
  if (grid.cells.length === 1 && kind !== 'level') return undefined;
  if (!kept.has(field)) return { by: 'h', rule: 'depth', kind };
  if (kind === 'level') return { by: 'bed', rule: 'bed', kind };
  const by = kind === 'depth' ? field : 'max_h';
  return kept.has(by) ? { by, rule: 'depth', kind } : undefined;
}

/** From a field's value, and that of the field `by`. Whatever has arrived counts as deep. */
export function depthBy(rule: DepthRule, value: number, by: number): number {
  return rule === 'depth' ? by : rule === 'bed' ? value - by : Number(by >= 0);
}

export function depthsBy(rule: DepthRule, values: FloatArray, by: FloatArray): FloatArray {
  return rule === 'depth' ? by : by.map((each, cell) => depthBy(rule, values[cell], each));
}

/** A field with NaN on dry land. `extremes` are those of the depth on the whole grid. */
export function withoutLand(data: FloatArray, depth: FloatArray, extremes: FloatArray = depth): FloatArray {
  const film = filmDepth(extremesOf([extremes])[1]);
  return data.map((value, cell) => (depth[cell] > film ? value : NaN));
}

/**
 * Water over the relief. Each wet cell keeps its own colour, and the shore runs smoothly between wet and dry centres.
 * `data` has NaN in bodies, and `wet` on land too.
 */
export function floodColors(
  grid: Grid,
  [data, wet]: readonly FloatArray[],
  range: Range,
  { relief, kind }: Flood,
  { size, survey }: { readonly size: Size; readonly survey: Survey },
): MapColors {
  const wetness = data.map((value, cell) => (Number.isNaN(value) ? NaN : Number(!Number.isNaN(wet[cell]))));
  const [values, shares] = [wet, wetness].map((field) => survey.pixelsOf(field, size));
  const [nearby, smooth] = [values, shares].map((pixels) => smoothed(grid, pixels, size));
  // How fast the share changes from pixel to pixel at a shore.
  const sharpness = Math.max(1, Math.min(size[0] / grid.cells[0], size[1] / grid.cells[1]));
  const ramp = kind === 'depth' ? waterColor : rampColor;
  return {
    ramp,
    colorAt(column, row): Color {
      const [pixel, start] = [(size[1] - 1 - row) * size[0] + column, 4 * (row * size[0] + column)];
      if (Number.isNaN(shares[pixel])) return NO_DATA;
      const land: Color = relief ? [relief[start], relief[start + 1], relief[start + 2]] : NO_DATA;
      const value = Number.isNaN(values[pixel]) ? nearby[pixel] : values[pixel];
      const cover = Math.min(1, 0.5 + sharpness * (smooth[pixel] - 0.5));
      return cover > 0 && !Number.isNaN(value) ? mixed(land, ramp(fractionOf(value, range)), cover) : land;
    },
  };
}
