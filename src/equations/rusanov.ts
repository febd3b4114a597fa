import { max, mean } from '../expression/functions.js';
import type { State } from '../operators/field.js';
import { fastestAlong, type Equation, type Side } from './equation.js';

type Law = Pick<Equation, 'flux' | 'speeds'>;

/** The local Lax-Friedrichs flux. Up to a Courant number of 1 it keeps a convex set of states invariant. */
export function rusanovFlux(equation: Law, axis: number, left: Side, right: Side): State {
  const sides = [left, right];
  const [fluxLeft, fluxRight] = sides.map(({ state, point }) => equation.flux(axis, state, point));
  const speed = max(...sides.map(({ state, point }) => fastestAlong(axis, equation.speeds(state, point))));
  // Each side's share is formed apart, so that a nearly empty side is not lost in the other's rounding.
  return left.state.map((value, variable) =>
    mean(fluxLeft[variable].plus(value.times(speed)), fluxRight[variable].minus(right.state[variable].times(speed))),
  );
}

/** The equation's jump across a face, at the mean of the two states. */
export function jumpAcross(equation: Equation, axis: number, left: Side, right: Side): State | undefined {
  const middle = left.state.map((value, variable) => mean(value, right.state[variable]));
  return equation.jump?.(axis, middle, left.point, right.point);
}
