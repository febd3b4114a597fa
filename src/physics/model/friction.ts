import { abs, hypot, max, min, sqrt } from '../../ir/expression/functions.js';
import { UNDERFLOW, type Scalar } from '../../ir/expression/scalar.js';

/** Its square, times that of any speed, is finite in f32. */
const MOST_RESISTANCE = 1e15;

/**
 * Solves u (1 + resistance hypot(u, across)) = pushed for one component u of a velocity. It takes the root of the
 * quadratic that is exact at u = `guess`, and then a step of Newton's method.
 */
export function againstDrag(pushed: Scalar, resistance: Scalar, guess: Scalar, across: Scalar): Scalar {
  const r = min(resistance, MOST_RESISTANCE);
  const linear = r.times(hypot(guess, across).minus(abs(guess))).plus(1);
  const root = pushed.times(2).over(linear.plus(sqrt(linear.squared().plus(r.times(abs(pushed)).times(4)))));
  const speed = hypot(root, across);
  const bend = r.times(root.squared().over(max(speed, UNDERFLOW)));
  return pushed.plus(bend.times(root)).over(r.times(speed).plus(bend).plus(1));
}
