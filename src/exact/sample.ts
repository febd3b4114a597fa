import type { Equation, Point } from '../equations/equation.js';
import { evaluateRuns } from '../expression/evaluate.js';
import { ORIGIN } from '../expression/node.js';
import { STEP_TIME } from '../expression/scalar.js';
import { cellCentre, coordinate, type Grid } from '../grid/grid.js';
import { createLayout } from '../grid/layout.js';
import { product } from '../lists.js';
import type { State } from '../operators/field.js';

/** The most cells per axis, by dimension, at which a case is inspected before its size has been checked. */
const PROBE_CELLS = [2 ** 20, 2 ** 10, 2 ** 7];

export function probeOf(grid: Grid): Grid {
  return { ...grid, cells: grid.cells.map((count) => Math.min(count, PROBE_CELLS[grid.cells.length - 1])) };
}

/** A cell's index along each axis, from its place in an array with x fastest. */
export function indicesOf(cells: readonly number[], place: number): number[] {
  return cells.map((count, axis) => Math.floor(place / product(cells.slice(0, axis))) % count);
}

export function positionOf(grid: Grid, place: number): number[] {
  return indicesOf(grid.cells, place).map((index, axis) => cellCentre(grid, axis, index));
}

/** Expressions of place and time at the centres of a grid's cells, x fastest. */
export function sampleOn(grid: Grid, equation: Equation, time: number, build: (point: Point) => State): Float64Array[] {
  const place = { position: grid.cells.map((_, axis) => coordinate(grid, axis, false)), time: STEP_TIME };
  const roots = build({ ...place, coefficients: equation.coefficients.map(({ formula }) => formula.at(place)) });
  const layout = createLayout(grid, ORIGIN);
  const arrays = roots.map(() => new Float64Array(layout.plane));
  let filled = 0;
  evaluateRuns(roots, layout.interior, { layout, arrays: new Map(), time, precision: 'f64' }, (rows, _, count) => {
    rows.forEach((row, root) => arrays[root].set(row.subarray(0, count), filled));
    filled += count;
  });
  return arrays;
}
