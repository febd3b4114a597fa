import { range } from '../../base/lists.js';
import type { Storage } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { Staggering } from '../../ir/fields/field.js';
import { meanAt } from '../../ir/fields/stencil.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { createGeometry, type Geometry } from '../../mesh/metrics/geometry.js';
import type { Boundaries } from '../../physics/boundaries/boundary.js';
import type { Equation, Point } from '../../physics/model/equation.js';
import type { Immersion } from '../immersed/immerse.js';
import { MovingMesh } from '../moving-mesh/mesh.js';
import type { Problem } from './problem.js';

/** An equation on a grid: what every kernel of a plan shares. */
export interface Space extends Geometry {
  readonly grid: Grid;
  readonly axes: readonly number[];
  readonly equation: Equation;
  readonly boundaries: Boundaries;
  readonly coefficients: Storage;
  /** The names of the planes that follow the conserved variables in the state's buffers. */
  readonly carried: readonly string[];
  /** Only in a case that has, or may get, bodies. */
  readonly immersion?: Immersion;
  /** Only if the grid moves. The grid and the metric are then those of the start. */
  readonly mesh?: MovingMesh;
  pointAt(staggering: Staggering, time: Scalar): Point;
}

export function createSpace({ grid, equation, boundaries, bodies, scheme }: Problem): Space {
  const axes = range(grid.cells.length);
  const geometry = createGeometry(grid, boundaries, equation.coefficients.length, equation.conserved.length);
  const coefficients = geometry.planes.storage;
  const pointAt = (staggering: Staggering, time: Scalar): Point => ({
    position: geometry.metric.position(staggering),
    time,
    coefficients: meanAt(staggering, fieldIn(coefficients)).values.slice(0, equation.coefficients.length),
    gradients: geometry.metric.gradients,
  });
  const immersion = bodies && { distance: { components: 1 }, wall: bodies.wall, viscousWall: bodies.viscousWall };
  return {
    ...geometry,
    grid,
    axes,
    equation,
    boundaries,
    coefficients,
    carried: scheme.carried ?? [],
    immersion,
    mesh: grid.moving ? new MovingMesh(grid, equation.conserved.length) : undefined,
    pointAt,
  };
}

/** A storage for all that a run carries from step to step. */
export function stateStorage({ equation, carried, mesh }: Space): Storage {
  if (mesh) return { components: mesh.components, carried: mesh.components - mesh.massPlane };
  return { components: equation.conserved.length + carried.length, carried: carried.length };
}
