import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';

/** The potentials at a point, and how they change there. */
export interface Slopes {
  readonly values: State;
  /** For each coordinate, the derivative of each potential along it. */
  readonly gradients: readonly State[];
  /** On an axisymmetric grid: the hoop strain rate v / r. */
  readonly hoop?: Scalar;
}

/** The viscous terms of U_t + div(F(U) + G(U, grad U)) = S. */
export interface Diffusion {
  /** The names of the potentials: the quantities whose gradients drive G. A fluid's start with its velocity. */
  readonly names: readonly string[];
  potentials(state: State): State;
  /** G along a coordinate. It is linear in the gradients, and points down them. */
  flux(axis: number, slopes: Slopes): State;
  /** On an axisymmetric grid: the stress tau_theta,theta. */
  hoopStress?(slopes: Slopes): Scalar;
  /** The largest diffusivity that a cell in this state feels through a face with these potentials. */
  diffusivity(values: State, state: State): Scalar;
}
