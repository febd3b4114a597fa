import { formats } from '../../../src/base/precision.js';

const SIZES = [0, 5e-324, 1e-310, 1e-42, 1e-20, 0.3, 0.5, 1, 1.4, 2, 2.5, 3, 7, 89, 104, 710, 746, 2 ** 24 - 1, 1e30];
export const SPECIAL = [...[...SIZES, 3.4e38, Number.MAX_VALUE, Infinity].flatMap((size) => [size, -size]), NaN];

/** Seeded pairs of operands: ordinary ones, and ones over the whole range that the function has results for. */
export function samplesFor(name: string, precision: string, count: number) {
  let seed = 1;
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const within = (bound) => bound * (2 * (next() + next() * 2 ** -31) - 1);
  const largest = precision === 'f32' ? 127 : 1023;
  const positive = () => 2 ** within([1, 12, largest][Math.floor(3 * next())]);
  const signed = () => positive() * Math.sign(within(1));
  const draws = {
    exp: () => [within(next() < 0.5 ? 2 : 0.8 * largest), 0],
    log: () => [positive(), 0],
    mildPow: () => [positive(), within(1.99)],
    pow: (base = positive()) => [base, within(next() < 0.5 ? 4 : 1.1 * largest) / Math.log2(base)],
  };
  const draw = draws[name] ?? (() => [signed(), signed()]);
  return Array.from({ length: count }, () => draw().map(formats[precision].round));
}
