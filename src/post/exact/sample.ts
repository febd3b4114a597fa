import { ORIGIN, along, offsetOf } from '../../ir/expression/node.js';
import { STEP_TIME } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { layoutFor } from '../../ir/fields/layout.js';
import { evaluateRuns } from '../../ir/interpreter/evaluate.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import type { Rows } from '../../ir/plan/rows.js';
import { coordinate, type Grid } from '../../mesh/grid/grid.js';
import { cellPosition, cellPositions, indicesOf, isUniform } from '../../mesh/grid/positions.js';
import type { Equation, Point } from '../../physics/model/equation.js';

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

/** Expressions of place and time at the centres of a grid's cells, or of those in some rows, x fastest. */
export function sampleOn(
  grid: Grid,
  equation: Equation,
  time: number,
  build: (point: Point) => State,
  rows?: Rows,
): Float64Array[] {
  const rootsAt = (position: State): State => {
    const place = { position, time: STEP_TIME };
    return build({ ...place, coefficients: equation.coefficients.map(({ formula }) => formula.at(place)) });
  };
  if (!isUniform(grid)) return tabulate(cellPositions(grid, rows), rootsAt, time);
  const roots = rootsAt(grid.cells.map((_, axis) => coordinate(grid, axis, false)));
  const slowest = grid.cells.length - 1;
  const size = offsetOf((axis) => (rows && axis === slowest ? rows.count : (grid.cells[axis] ?? 1)));
  const layout = layoutFor(size, ORIGIN, along(slowest, rows?.first ?? 0));
  const arrays = roots.map(() => new Float64Array(layout.plane));
  let filled = 0;
  evaluateRuns(roots, layout.interior, { layout, arrays: new Map(), time, precision: 'f64' }, (runs, _, count) => {
    runs.forEach((run, root) => arrays[root].set(run.subarray(0, count), filled));
    filled += count;
  });
  return arrays;
}
