import { abs, clamp, max, min, minmod, select } from '../../../ir/expression/functions.js';
import type { Scalar } from '../../../ir/expression/scalar.js';

/** A limited difference from two neighbouring ones. None divides by a difference or multiplies two, so any scale works. */
export type Limiter = (a: Scalar, b: Scalar) => Scalar;

export const limiters = {
  // minmod(2a, 2b, (a + b) / 2), in fewer operations.
  mc: (a, b) => clamp(a.plus(b).times(0.25), min(max(a, b), 0), max(min(a, b), 0)).times(2),
  minmod,
  'van-leer'(a, b) {
    const [smaller, span] = [minmod(a, b), abs(a).plus(abs(b))];
    return smaller.times(2).times(max(abs(a), abs(b)).over(select(span.above(0), span, 1)));
  },
  superbee(a, b) {
    const [doubled, larger] = [minmod(a, b).times(2), max(abs(a), abs(b))];
    return min(max(doubled, larger.negated()), larger);
  },
} satisfies Record<string, Limiter>;
