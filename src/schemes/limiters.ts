import { abs, max, min, minmod, select } from '../expression/functions.js';
import type { Scalar } from '../expression/scalar.js';

/** A limited difference from two neighbouring ones. None divides by a difference or multiplies two, so any scale works. */
export type Limiter = (a: Scalar, b: Scalar) => Scalar;

export const limiters = {
  mc: (a, b) => minmod(minmod(a, b).times(2), a.plus(b).times(0.5)),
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
