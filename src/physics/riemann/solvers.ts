import { max, mean } from '../../ir/expression/functions.js';
import type { State } from '../../ir/fields/field.js';
import { fastestAlong, type Equation, type Side } from '../model/equation.js';
import type { FluxLaw } from './face-flux.js';

/** The flux F(U_L, U_R) through a face normal to the axis, with F(U, U) = F(U). `Law` is what it needs of an equation. */
export type RiemannSolver<Law = Equation> = (equation: Law, axis: number, left: Side, right: Side) => State;

/**
 * Rusanov (1961): F = (F_L + F_R) / 2 - s (U_R - U_L) / 2, where s is the fastest wave speed on either side. Up to a
 * Courant number of 1 it keeps a convex set of states invariant.
 */
export const rusanovFlux: RiemannSolver<FluxLaw> = (equation, axis, left, right) => {
  const sides = [left, right];
  const [fluxLeft, fluxRight] = sides.map(({ state, point }) => equation.flux(axis, state, point));
  const speed = max(...sides.map(({ state, point }) => fastestAlong(axis, equation.speeds(state, point))));
  // Each side's share is formed apart, so that a nearly empty side is not lost in the other's rounding.
  return left.state.map((value, variable) =>
    mean(fluxLeft[variable].plus(value.times(speed)), fluxRight[variable].minus(right.state[variable].times(speed))),
  );
};
