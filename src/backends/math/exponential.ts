import { factorial, type Formulas } from './arithmetic.js';
import { piecesOf } from './constants.js';

/** A head and the rest: a number with half as many digits again as a float has. */
type Pair<Value> = readonly [Value | number, Value | number];

/** The largest |r| after whole powers of two are taken out of e^r, and the largest s^2 in `logParts`. */
const [LARGEST_REST, LARGEST_SQUARE] = [0.35, 0.0295];

/** value 2^n, in two steps so that it underflows and overflows as it should. */
function scaled<V>({ multiply, subtract, floor, twoTo }: Formulas<V>, value: V, n: V): V {
  const half = floor(multiply(n, 0.5));
  return multiply(multiply(value, twoTo(half)), twoTo(subtract(n, half)));
}

/** e^x = 2^n (1 + excess). */
function expParts<V>(f: Formulas<V>, x: V): { n: V; excess: V } {
  const { add, subtract, multiply } = f;
  const n = f.nearest(multiply(x, Math.LOG2E));
  const r = piecesOf('ln 2', f.headDigits, 2).reduce((rest, piece) => subtract(rest, multiply(n, piece)), x);
  const tail = f.series(r, LARGEST_REST, 1 / LARGEST_REST, (k) => 1 / factorial(k + 2));
  return { n, excess: add(r, multiply(multiply(r, r), tail)) };
}

export function exp<V>(f: Formulas<V>, x: V): V {
  const { n, excess } = expParts(f, f.clamp(x, f.bias));
  return scaled(f, f.add(excess, 1), n);
}

/** t / (t + 2), with t = e^(2 |x|) - 1. Beyond 20 it is 1. */
export function tanh<V>(f: Formulas<V>, x: V): V {
  const { add, subtract, multiply } = f;
  const { n, excess } = expParts(f, multiply(f.min(20, f.abs(x)), 2));
  const power = f.twoTo(n);
  const t = add(multiply(power, excess), subtract(power, 1));
  return f.withSign(f.divide(t, add(t, 2)), x);
}

/** x = 2^e m with m between sqrt(1/2) and sqrt(2). Then ln m = 2 atanh s, with s = (m - 1) / (m + 1). */
function logParts<V>(f: Formulas<V>, x: V): { e: V; m: V; above: V; s: V } {
  const { add, subtract, multiply, select, less, fraction } = f;
  const isSubnormal = less(x, 2 ** (1 - f.bias));
  const normal = multiply(x, select(isSubnormal, 2 ** fraction, 1));
  const mantissa = f.mantissa(normal);
  const isHigh = less(Math.SQRT2, mantissa);
  const m = select(isHigh, multiply(mantissa, 0.5), mantissa);
  const e = add(f.exponent(normal), subtract(select(isHigh, 1, 0), select(isSubnormal, fraction, 0)));
  const above = subtract(m, 1);
  return { e, m, above, s: f.divide(above, add(m, 1)) };
}

/** `usual` where x is positive and finite, and NaN where it is negative or NaN. */
function atEnds<V>({ select, less, equal }: Formulas<V>, x: V, usual: V, zero: V | number, infinite: V | number): V {
  const notPositive = select(equal(x, 0), zero, NaN);
  return select(less(0, x), select(less(x, Infinity), usual, infinite), notPositive);
}

export function log<V>(f: Formulas<V>, x: V): V {
  const { add, subtract, multiply } = f;
  const { e, above, s } = logParts(f, x);
  const z = multiply(s, s);
  const tail = multiply(
    z,
    f.series(z, LARGEST_SQUARE, 2 / LARGEST_SQUARE, (k) => 2 / (2 * k + 3)),
  );
  const [head, rest] = piecesOf('ln 2', f.headDigits, 2);
  // 2 s = (m - 1) - s (m - 1), whose first term is exact.
  const small = subtract(multiply(e, rest), multiply(s, subtract(above, tail)));
  return atEnds(f, x, add(multiply(e, head), add(above, small)), -Infinity, Infinity);
}

/** 2^r, for |r| up to a half. */
function exp2Near<V>(f: Formulas<V>, r: V): V {
  const slope = f.series(r, 0.51, 2, (k) => Math.LN2 ** (k + 1) / factorial(k + 1));
  return f.add(f.multiply(r, slope), 1);
}

/** 2^(a + b), where a is exact. */
function exp2<V>(f: Formulas<V>, a: V, b: V): V {
  const { add, subtract } = f;
  const n = f.nearest(f.clamp(add(a, b), 1.5 * f.bias));
  return scaled(f, exp2Near(f, f.clamp(add(subtract(a, n), b), 1)), n);
}

/** Such an exponent does not magnify the rounding of log2 m, and has no result for a negative base. */
export function isMildExponent(y: number): boolean {
  return Math.abs(y) < 2 && Math.abs(y) > 2 ** -20 && !Number.isInteger(Math.fround(y));
}

/** y log2 x = y e + y log2 m, as an exact part and the rest. */
function mildLog2<V>(f: Formulas<V>, y: V, { e, s }: { e: V; s: V }): [V, V] {
  const { add, subtract, multiply } = f;
  const ratio = f.series(multiply(s, s), LARGEST_SQUARE, 3, (k) => (2 * Math.LOG2E) / (2 * k + 1));
  const head = f.head(y);
  return [multiply(head, e), add(multiply(subtract(y, head), e), multiply(multiply(y, s), ratio))];
}

/** x^y for a mild y, such as that of a gas law. Where x is of ordinary size, nothing can underflow or overflow. */
export function mildPow<V>(f: Formulas<V>, x: V, y: V): V {
  const { add, subtract, multiply, select } = f;
  const e = f.exponent(multiply(x, Math.SQRT2));
  const unit = f.twoTo(e);
  const [exact, rest] = mildLog2(f, y, { e, s: f.divide(subtract(x, unit), add(x, unit)) });
  const n = f.nearest(add(exact, rest));
  const usual = multiply(exp2Near(f, add(subtract(exact, n), rest)), f.twoTo(n));
  // The exponent of a negative number, or of NaN, reads as a huge one.
  return f.rarely(f.less(0.49 * f.bias, f.abs(e)), usual, () => {
    const isRising = f.less(0, y);
    const base = select(f.equal(x, -Infinity), Infinity, x);
    const power = exp2(f, ...mildLog2(f, y, logParts(f, x)));
    return atEnds(f, base, power, select(isRising, 0, Infinity), select(isRising, Infinity, 0));
  });
}

/** log2 x as a pair, from ln m = 2/3 s (3 + s^2 + 3/5 s^4 + ...). */
function preciseLog2<V>(f: Formulas<V>, x: V): Pair<V> {
  const { add, subtract, multiply, head } = f;
  const sum = (large: V | number, [a, b]: Pair<V>): Pair<V> => {
    const leading = head(add(large, add(a, b)));
    return [leading, add(add(subtract(large, leading), a), b)];
  };
  const times = ([a, aRest]: Pair<V>, [b, bRest]: Pair<V>): Pair<V> =>
    sum(multiply(a, b), [multiply(a, bRest), multiply(aRest, add(b, bRest))]);

  const { e, m, above, s } = logParts(f, x);
  const [sHead, below] = [head(s), head(add(m, 1))];
  const remainder = subtract(subtract(above, multiply(sHead, below)), multiply(sHead, subtract(m, subtract(below, 1))));
  const ratio: Pair<V> = [sHead, f.divide(remainder, add(m, 1))];
  const square = times(ratio, ratio);
  const z = add(...square);
  const tail = multiply(
    multiply(z, z),
    f.series(z, LARGEST_SQUARE, 1, (k) => 3 / (2 * k + 5)),
  );
  const [factor, factorRest] = piecesOf('2 / (3 ln 2)', f.headDigits, 2);
  return sum(e, times(times(ratio, sum(3, [square[0], add(square[1], tail)])), [factor, factorRest]));
}

/** Special values are those of JavaScript. */
export function pow<V>(f: Formulas<V>, x: V, y: V): V {
  const { add, subtract, multiply, select, less, equal, floor, and, or } = f;
  const size = f.abs(x);
  const [logarithm, rest] = preciseLog2(f, size);
  // From here on, every base but 1 overflows or underflows.
  const bounded = f.clamp(y, 2 ** (f.fraction + 14));
  const head = f.head(bounded);
  const small = add(multiply(subtract(bounded, head), logarithm), multiply(bounded, rest));
  const [isRising, isFalling] = [less(0, y), less(y, 0)];
  const atEnd = (rising: number, falling: number): V => select(isRising, rising, select(isFalling, falling, NaN));
  const power = atEnds(f, size, exp2(f, multiply(head, logarithm), small), atEnd(0, Infinity), atEnd(Infinity, 0));

  const isWhole = equal(floor(y), y);
  const half = multiply(y, 0.5);
  const signed = select(and(isWhole, less(floor(half), half)), f.withSign(power, x), power);
  const isRoot = and(less(floor(y), y), and(less(x, 0), less(-Infinity, x)));
  const isUndefined = or(isRoot, and(equal(size, 1), equal(f.abs(y), Infinity)));
  return select(equal(y, 0), 1, select(isUndefined, NaN, signed));
}
