import { abs, max, mean } from '../../ir/expression/functions.js';
import { labelEach, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation, FaceFluxes, Fan, Side, Wave } from '../model/equation.js';

export type FluxLaw = Pick<Equation, 'flux' | 'speeds'> & Partial<Pick<Equation, 'conserved'>>;

/** The non-conservative product across a face, at the mean of the two states. */
export function productAcross(equation: Equation, axis: number, left: Side, right: Side): State | undefined {
  const middle = left.state.map((value, variable) => mean(value, right.state[variable]));
  return equation.nonConservativeProduct?.(axis, middle, left.point, right.point);
}

/** (F_L + F_R - D) / 2. With the damping D = |A| (U_R - U_L) this is Roe's flux. */
export function dampedMeanFlux(law: FluxLaw, axis: number, sides: readonly Side[], damping: State): State {
  const [left, right] = sides.map((at) => labelEach('FGH'[axis], law.flux(axis, at.state, at.point), law.conserved));
  return left.map((value, variable) => value.plus(right[variable]).minus(damping[variable]).times(0.5));
}

/** Left and right fluxes F + P / 2 and F - P / 2: each cell takes half of the non-conservative product P. */
export function faceFluxesOf(flux: State, product?: State): FaceFluxes {
  const share = (part: number): State =>
    product ? flux.map((value, index) => value.plus(product[index].times(part))) : flux;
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
