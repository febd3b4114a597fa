import { CaseError, brief } from '../../base/errors.js';
import type { Rows } from '../../ir/plan/rows.js';
import { describePosition, type Grid } from '../../mesh/grid/grid.js';
import { placesOf } from '../../mesh/grid/positions.js';
import { positionOf } from './sample.js';
import type { ExactSolution } from './solution.js';

/** The size of a field's error, over the centres of the cells. On a moving mesh, each counts by its volume. */
export interface ErrorNorms {
  /** The mean absolute error. */
  readonly l1: number;
  /** The root mean square. */
  readonly l2: number;
  readonly max: number;
}

export const NORM_NAMES = ['l1', 'l2', 'max'] as const;

export function errorNorms(values: ArrayLike<number>, exact: ArrayLike<number>, weights?: Float64Array): ErrorNorms {
  let [sum, squares, max] = [0, 0, 0];
  for (let cell = 0; cell < values.length; cell++) max = Math.max(max, Math.abs(values[cell] - exact[cell]));
  // In units of the largest error, no square overflows or underflows.
  for (let cell = 0; cell < values.length && max > 0; cell++) {
    const share = Math.abs(values[cell] - exact[cell]) / max;
    const weight = weights?.[cell] ?? 1;
    sum += weight * share;
    squares += weight * share * share;
  }
  const whole = weights?.reduce((a, b) => a + b) ?? values.length;
  return { l1: (max * sum) / whole, l2: max * Math.sqrt(squares / whole), max };
}

/** The norms over all cells, from those over parts of them. */
export function joinNorms(parts: readonly (ErrorNorms & { readonly cells: number })[]): ErrorNorms {
  const filled = parts.filter(({ cells }) => cells > 0);
  const cells = filled.reduce((sum, part) => sum + part.cells, 0);
  return {
    l1: filled.reduce((sum, part) => sum + part.l1 * (part.cells / cells), 0),
    l2: Math.hypot(...filled.map((part) => part.l2 * Math.sqrt(part.cells / cells))),
    max: Math.max(...filled.map(({ max }) => max)),
  };
}

/** `solid` marks cells in which the solution need have no value. */
export function sampleFinite(
  solution: ExactSolution,
  grid: Grid,
  time: number,
  solid?: ArrayLike<number>,
  rows?: Rows,
): Float64Array[] {
  const arrays = solution.sample(grid, time, rows);
  arrays.forEach((array, field) => {
    const bad = array.findIndex((value, cell) => !Number.isFinite(value) && !solid?.[cell]);
    if (bad < 0) return;
    throw new CaseError(
      ['exact', solution.fields[field]],
      `the value is ${array[bad]} at ${describePosition(positionOf(grid, placesOf(grid, rows).first + bad))}, t = ${brief(time)}. ` +
        'Look for a division by zero, or the root or logarithm of a negative number.',
    );
  });
  return arrays;
}
