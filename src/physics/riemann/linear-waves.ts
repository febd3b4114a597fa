import type { Scalar } from '../../ir/expression/scalar.js';
import type { Wave } from '../model/equation.js';

/** The two waves, down and up an axis, of a velocity and a pressure that drive each other. */
export function wavePair(speed: Scalar): Wave[] {
  return [{ speed: speed.negated() }, { speed }];
}

/** A wave of strength 1 is a velocity of 1, and a pressure of the impedance times the wave's direction. */
export function pairStrengths(velocity: Scalar, pressure: Scalar, impedance: Scalar): Scalar[] {
  const driven = pressure.over(impedance);
  return [velocity.minus(driven).times(0.5), velocity.plus(driven).times(0.5)];
}
