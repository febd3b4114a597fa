import { brief } from '../errors.js';
import { leaf, parameter, type Scalar } from '../expression/scalar.js';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** A box of equal cells. Each list has one entry per axis. */
export interface Grid {
  readonly cells: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export function cellWidth(grid: Grid, axis: number): number {
  return (grid.upper[axis] - grid.lower[axis]) / grid.cells[axis];
}

export function cellCentre(grid: Grid, axis: number, index: number): number {
  return grid.lower[axis] + (index + 0.5) * cellWidth(grid, axis);
}

export function describePosition(position: readonly number[]): string {
  return position.map((value, axis) => `${AXIS_NAMES[axis]} = ${brief(value)}`).join(', ');
}

export function spacing(grid: Grid, axis: number): Scalar {
  return parameter(`d${AXIS_NAMES[axis]}`, cellWidth(grid, axis));
}

export function inverseSpacing(grid: Grid, axis: number): Scalar {
  return parameter(`per_d${AXIS_NAMES[axis]}`, 1 / cellWidth(grid, axis));
}

/** The coordinate of the current cell's centre, or of its upper face. */
export function coordinate(grid: Grid, axis: number, onFace: boolean): Scalar {
  return leaf({ kind: 'index', axis })
    .plus(onFace ? 1 : 0.5)
    .times(spacing(grid, axis))
    .plus(parameter(`${AXIS_NAMES[axis]}_lower`, grid.lower[axis]));
}
