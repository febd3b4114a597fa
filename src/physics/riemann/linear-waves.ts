import type { Scalar } from '../../ir/expression/scalar.js';
import type { Wave } from '../model/equation.js';

/** The two waves, down and up an axis, of a velocity and a pressure that drive each other. */
export function wavePair(speed: Scalar): Wave[] {
  return [{ speed: speed.negated() }, { speed }];
}

/** alpha = (du -+ dp / Z) / 2, for the eigenvectors (u, p) = (1, -+Z) at the impedance Z. */
export function pairStrengths(velocity: Scalar, pressure: Scalar, impedance: Scalar): Scalar[] {
  const driven = pressure.over(impedance);
  return [velocity.minus(driven).times(0.5), velocity.plus(driven).times(0.5)];
}
