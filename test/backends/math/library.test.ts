import { describe, expect, it } from 'vitest';
import { scalarFunction } from '../../../src/backends/javascript/functions.js';
import { isMildExponent } from '../../../src/backends/math/exponential.js';
import { formats } from '../../../src/base/precision.js';
import { SPECIAL, samplesFor } from './samples.js';

/** The largest error in units of the last place. In f64, up to one of them may be that of `Math`. */
const BOUNDS = { exp: 2, log: 2, pow: 3, mildPow: 4, sin: 3, cos: 3, tanh: 4, atan2: 3 };

describe.each(['f32', 'f64'])('in %s', (precision) => {
  const { round, roundoff } = formats[precision];
  const smallestNormal = precision === 'f32' ? 2 ** -126 : 2 ** -1022;

  function errorOf(name, a, b) {
    const [found, exact] = [scalarFunction(name, precision)(a, b), Math[name.replace('mildP', 'p')](a, b)];
    if (Object.is(found, round(exact))) return 0;
    if (exact === 0 || !Number.isFinite(round(exact)) || !Number.isFinite(found)) return Infinity;
    return Math.abs(found - exact) / (2 ** Math.floor(Math.log2(Math.max(Math.abs(exact), smallestNormal))) * roundoff);
  }

  function expectWithinBound(name, pairs) {
    const worst = pairs.map(([a, b]) => ({ a, b, error: errorOf(name, a, b) })).sort((p, q) => q.error - p.error)[0];
    expect(worst.error, `at ${worst.a}, ${worst.b}`).toBeLessThanOrEqual(BOUNDS[name]);
  }

  it.each(Object.keys(BOUNDS))('%s is within a few units in the last place of Math', (name) => {
    expectWithinBound(name, samplesFor(name, precision, 20_000));
  });

  it.each(Object.keys(BOUNDS))('%s has the zeros, infinities and NaNs of Math', (name) => {
    const values = SPECIAL.map(round);
    const seconds = name === 'mildPow' ? values.filter(isMildExponent) : values;
    expectWithinBound(
      name,
      values.flatMap((a) => seconds.map((b) => [a, b])),
    );
  });

  it('sines keep their digits next to multiples of pi / 2', () => {
    const angles = Array.from({ length: 2500 }, (_, quarters) => [round((quarters * Math.PI) / 2), 0]);
    for (const name of ['sin', 'cos']) expectWithinBound(name, angles);
  });

  it('results that need no rounding are exact, so a gas at unit density has unit pressure', () => {
    const [exp, log, pow, mildPow] = ['exp', 'log', 'pow', 'mildPow'].map((name) => scalarFunction(name, precision));
    expect([exp(0), log(1), pow(1, 7.3), pow(-2, 21), mildPow(1, round(0.4)), mildPow(4, 1.5)]).toEqual([
      1,
      0,
      1,
      -(2 ** 21),
      1,
      8,
    ]);
  });
});
