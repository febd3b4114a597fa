import { abs, max, mean } from '../../ir/expression/functions.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { fastestAlong, type Equation, type FaceFluxes, type Fan, type Side, type Wave } from '../model/equation.js';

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
export function productAcross(equation: Equation, axis: number, left: Side, right: Side): State | undefined {
  const middle = left.state.map((value, variable) => mean(value, right.state[variable]));
  return equation.nonConservativeProduct?.(axis, middle, left.point, right.point);
}

/** The mean of the sides' fluxes, less half of a damping term. */
export function dampedMeanFlux(
  equation: Pick<Law, 'flux'>,
  axis: number,
  sides: readonly Side[],
  damping: State,
): State {
  const [left, right] = sides.map(({ state, point }) => equation.flux(axis, state, point));
  return left.map((value, variable) => value.plus(right[variable]).minus(damping[variable]).times(0.5));
}

/** A flux, and a jump of which each cell loses half. */
export function faceFluxesOf(flux: State, jump?: State): FaceFluxes {
  const share = (part: number): State =>
    jump ? flux.map((value, index) => value.plus(jump[index].times(part))) : flux;
  return { left: share(0.5), right: share(-0.5) };
}

/** Harten and Hyman (1983): a wave that spreads across zero speed is damped by its spread, not by its mean speed. */
export function entropyFix(speed: Scalar, onLeft: Scalar, onRight: Scalar): Scalar {
  return max(max(speed.minus(onLeft), onRight.minus(speed)).minus(abs(speed)), 0);
}

export function differenceOf(left: State, right: State): State {
  return right.map((value, variable) => value.minus(left[variable]));
}

/** The one wave of a scalar law. */
export function scalarFan(wave: Wave, left: Scalar, right: Scalar): Fan {
  return { waves: [wave], difference: [right.minus(left)], split: (values) => values, join: (values) => values };
}
