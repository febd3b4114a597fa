import { brief } from '../../base/errors.js';
import { farOrigin } from '../../ir/expression/origin.js';
import { leaf, parameter, type Scalar } from '../../ir/expression/scalar.js';
import type { Georeference } from './reference-system.js';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** A box of cells, which are equal unless `edges` or `nodes` place them. Each list has one entry per axis. */
export interface Grid {
  readonly cells: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The cells are rings round the x axis, and y is their radius. */
  readonly geometry?: 'axisymmetric';
  /** The cells lie on a sphere: x is their longitude and y their latitude, in degrees. */
  readonly sphere?: { readonly radius: number; readonly filtersPoles: boolean };
  /** On a stretched grid: the coordinates of the faces. */
  readonly edges?: readonly Float64Array[];
  /** On a mapped grid: x and y at the (nx + 1) (ny + 1) corners, the first index fastest. The box then bounds them. */
  readonly nodes?: readonly Float64Array[];
  /** In a duct: its area at the faces. */
  readonly area?: Float64Array;
  readonly georeference?: Georeference;
  /** The nodes move with the gas. */
  readonly moving?: boolean;
}

/** For each axis, how the grid goes on beyond its lower and its upper side. */
export type Topology = readonly (readonly { readonly kind: 'prescribed' | 'continued' | 'mirror' | 'periodic' }[])[];

/** On a stretched grid, the mean. */
export function cellWidth(grid: Grid, axis: number): number {
  return (grid.upper[axis] - grid.lower[axis]) / grid.cells[axis];
}

/** On any grid that is not mapped. Beyond its ends, cells are as wide as the last. */
export function cellCentre(grid: Grid, axis: number, index: number): number {
  const edges = grid.edges?.[axis];
  if (!edges) return grid.lower[axis] + (index + 0.5) * cellWidth(grid, axis);
  const nearest = Math.min(Math.max(index, 0), grid.cells[axis] - 1);
  return edges[nearest] + (index - nearest + 0.5) * (edges[nearest + 1] - edges[nearest]);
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

/** What stored coordinates count from: the lower corner if the grid is further from 0 than it is wide, or else 0. */
export function originOf({ lower, upper }: Grid, axis: number): number {
  return Math.max(lower[axis], -upper[axis]) > upper[axis] - lower[axis] ? lower[axis] : 0;
}

/** A coordinate from its distance to the grid's lower corner. */
export function fromCorner(grid: Grid, axis: number, distance: Scalar): Scalar {
  return distance.plus((originOf(grid, axis) ? farOrigin : parameter)(`${AXIS_NAMES[axis]}_lower`, grid.lower[axis]));
}

/** A coordinate from its distance to `originOf`. */
export function fromOrigin(grid: Grid, axis: number, distance: Scalar): Scalar {
  return originOf(grid, axis) ? fromCorner(grid, axis, distance) : distance;
}

/** The coordinate of the current cell's centre, or of its upper face. */
export function coordinate(grid: Grid, axis: number, onFace: boolean): Scalar {
  const cells = leaf({ kind: 'index', axis }).plus(onFace ? 1 : 0.5);
  return fromCorner(grid, axis, cells.times(spacing(grid, axis)));
}
