import type { Scalar } from '../expression/scalar.js';
import type { Wave } from './equation.js';

/**
 * The two waves, down and up an axis, of a velocity and a pressure that drive each other. A wave of strength 1 is a
 * velocity of 1, and a pressure of the impedance times the wave's direction.
 */
export function wavePair(velocityJump: Scalar, pressureJump: Scalar, speed: Scalar, impedance: Scalar): Wave[] {
  const driven = pressureJump.over(impedance);
  return [
    { speed: speed.negated(), strength: velocityJump.minus(driven).times(0.5) },
    { speed, strength: velocityJump.plus(driven).times(0.5) },
  ];
}
