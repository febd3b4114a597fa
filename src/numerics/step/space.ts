import type { Storage } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { Staggering } from '../../ir/fields/field.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Geometry } from '../../mesh/metrics/geometry.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import type { Boundaries } from '../../physics/boundaries/boundary.js';
import type { Equation, Point } from '../../physics/model/equation.js';
import type { Advice } from './advice.js';
import type { CarriedPlanes } from './carried.js';
import type { StepExtras } from './extras.js';
import type { Term } from './term.js';

/** What kernels know of bodies: not where they are, so that they can move. */
export interface Immersion {
  /** The signed distance to the nearest body. */
  readonly distance: Storage;
  readonly wall: WallRule;
}

/** An equation on a grid: what every kernel of a plan shares. A moving grid is as it starts. */
export interface Space extends Geometry {
  readonly extras?: StepExtras;
  readonly grid: Grid;
  readonly axes: readonly number[];
  readonly equation: Equation;
  readonly boundaries: Boundaries;
  readonly coefficients: Storage;
  readonly carried: readonly CarriedPlanes[];
  /** The outermost first. */
  readonly terms: readonly Term[];
  readonly advice: Advice;
  /** Only in a case that has, or may get, bodies. */
  readonly immersion?: Immersion;
  pointAt(staggering: Staggering, time: Scalar): Point;
}

/** A storage for all that a run carries from step to step. */
export function stateStorage({ equation, carried }: Space): Storage {
  const count = carried.flatMap(({ names }) => names).length;
  return { components: equation.conserved.length + count, carried: count, holds: 'state', names: equation.conserved };
}

/** Undefined if the grid is fixed. */
export function movingGeometry({ carried }: Space): CarriedPlanes['geometry'] {
  return carried.find(({ geometry }) => geometry)?.geometry;
}
