import type { Equation, Point } from '../equations/equation.js';
import { evaluateRuns } from '../expression/evaluate.js';
import { ORIGIN } from '../expression/node.js';
import { STEP_TIME } from '../expression/scalar.js';
import { tabulate } from '../expression/tabulate.js';
import { coordinate, type Grid } from '../grid/grid.js';
import { createLayout } from '../grid/layout.js';
import { cellPosition, cellPositions, indicesOf, isUniform } from '../grid/positions.js';
import type { State } from '../operators/field.js';

/** The most cells per axis, by dimension, at which a case is inspected before its size has been checked. */
const PROBE_CELLS = [2 ** 20, 2 ** 10, 2 ** 7];

export function probeOf(grid: Grid): Grid {
  const { cells, lower, upper, nodes } = grid;
  // The box round a mapped grid holds places where the case need not make sense.
  return nodes ? grid : { lower, upper, cells: cells.map((count) => Math.min(count, PROBE_CELLS[cells.length - 1])) };
}

export function positionOf(grid: Grid, place: number): number[] {
  return cellPosition(grid, indicesOf(grid.cells, place));
}

/** Expressions of place and time at the centres of a grid's cells, x fastest. */
export function sampleOn(grid: Grid, equation: Equation, time: number, build: (point: Point) => State): Float64Array[] {
  const rootsAt = (position: State): State => {
    const place = { position, time: STEP_TIME };
    return build({ ...place, coefficients: equation.coefficients.map(({ formula }) => formula.at(place)) });
  };
  if (!isUniform(grid)) return tabulate(cellPositions(grid), rootsAt, time);
  const roots = rootsAt(grid.cells.map((_, axis) => coordinate(grid, axis, false)));
  const layout = createLayout(grid, ORIGIN);
  const arrays = roots.map(() => new Float64Array(layout.plane));
  let filled = 0;
  evaluateRuns(roots, layout.interior, { layout, arrays: new Map(), time, precision: 'f64' }, (rows, _, count) => {
    rows.forEach((row, root) => arrays[root].set(row.subarray(0, count), filled));
    filled += count;
  });
  return arrays;
}
