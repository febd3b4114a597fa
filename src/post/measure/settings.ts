import * as z from 'zod/mini';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { isMapping, keys, listOf, read } from '../../base/schema.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { checkName } from '../../mesh/formulas/formula.js';
import { AXIS_NAMES, type Grid } from '../../mesh/grid/grid.js';
import { readVector, vectorOf, type Vector } from '../../mesh/shapes/shape.js';
import type { Tracking } from '../../numerics/step/problem.js';
import { readStatistics, statisticKeys } from './statistics.js';

/** What a case asks to have measured. */
export interface Measure extends Tracking {
  /** Steps between the rows of the history. */
  readonly every?: number;
  /** The area that force coefficients refer to. */
  readonly area?: number;
  readonly points: ReadonlyMap<string, Vector>;
  readonly lines: ReadonlyMap<string, readonly Vector[]>;
}

const MOST_POINTS = 100_000;
const MOST_PROBES = 1000;
const coordinates = listOf(number());
export const measureSchema = keys({
  every: z.optional(number(z.int().check(z.gte(1)))),
  area: z.optional(positive),
  balance: z.optional(z.boolean()),
  ...statisticKeys,
  probes: z._default(z.record(z.string(), z.unknown()), {}),
});
const lineSchema = keys({
  from: coordinates,
  to: coordinates,
  points: z.optional(number(z.int().check(z.gte(2), z.lte(MOST_POINTS)))),
});

export function readPoint(value: unknown, grid: Grid, path: Path): Vector {
  if (grid.nodes || grid.moving) {
    const kind = grid.moving ? 'a moving mesh' : 'a mapped grid';
    throw new CaseError(path, `${kind} takes no probes. Read whole fields, with x.npy and y.npy.`);
  }
  const point = readVector(read(coordinates, value, path), grid.cells.length, path);
  const axis = grid.cells.findIndex((_, each) => point[each] < grid.lower[each] || point[each] > grid.upper[each]);
  if (axis < 0) return point;
  const remedy = `Keep it from ${brief(grid.lower[axis])} to ${brief(grid.upper[axis])}.`;
  throw new CaseError(path, `${AXIS_NAMES[axis]} = ${brief(point[axis])} is off the grid. ${remedy}`);
}

/** By default, about a point for each cell on the way. */
function readLine(value: unknown, grid: Grid, path: Path): Vector[] {
  const line = read(lineSchema, value, path);
  const [from, to] = (['from', 'to'] as const).map((end) => readPoint(line[end], grid, [...path, end]));
  const spans = grid.cells.map(
    (cells, axis) => (cells * (to[axis] - from[axis])) / (grid.upper[axis] - grid.lower[axis]),
  );
  const count = line.points ?? Math.min(MOST_POINTS, Math.max(2, Math.round(Math.hypot(...spans)) + 1));
  return range(count).map((index) => vectorOf((axis) => from[axis] + ((to[axis] - from[axis]) * index) / (count - 1)));
}

export function readMeasure(value: unknown, grid: Grid, fieldNames: readonly string[]): Measure {
  const { every, area, probes, balance, ...kept } = read(measureSchema, value ?? {}, ['measure']);
  const [points, lines] = [new Map<string, Vector>(), new Map<string, Vector[]>()];
  const names = Object.keys(probes);
  if (names.length > MOST_PROBES) {
    throw new CaseError(['measure', 'probes'], `${names.length} probes. Give at most ${MOST_PROBES}, or use lines.`);
  }
  for (const name of names) {
    const path = ['measure', 'probes', name];
    // It becomes the name of a file.
    checkName(name, [], path);
    if (isMapping(probes[name])) lines.set(name, readLine(probes[name], grid, path));
    else points.set(name, readPoint(probes[name], grid, path));
  }
  return { every, area, points, lines, balance, statistics: readStatistics(kept, fieldNames) };
}
