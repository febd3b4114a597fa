import { range } from '../../base/lists.js';
import { Complex } from '../../ir/expression/complex.js';

/** The cosine of a share of a whole turn. It is exact at the quarters, and has the circle's symmetries. */
export function cosineOfTurn(part: number, whole: number): number {
  const wrapped = ((part % whole) + whole) % whole;
  const quarters = whole - 4 * Math.min(wrapped, whole - wrapped);
  return Math.sin((Math.PI * quarters) / (2 * whole));
}

export function sineOfTurn(part: number, whole: number): number {
  return cosineOfTurn(4 * part - whole, 4 * whole);
}

/** The discrete Fourier transform of a few values, written out. */
export function smallTransform(values: readonly Complex[]): Complex[] {
  const count = values.length;
  if (count % 2 === 0) {
    const [even, odd] = [0, 1].map((parity) => smallTransform(values.filter((_, place) => place % 2 === parity)));
    const turned = odd.map((value, k) => value.times(new Complex(cosineOfTurn(k, count), sineOfTurn(-k, count))));
    return [...even.map((value, k) => value.plus(turned[k])), ...even.map((value, k) => value.minus(turned[k]))];
  }
  // Values at opposite places share their cosines and sines, and so do modes.
  const pairs = range((count - 1) / 2).map((place) => place + 1);
  const sums = pairs.map((j) => values[j].plus(values[count - j]));
  const differences = pairs.map((j) => values[j].minus(values[count - j]));
  const weighed = (terms: readonly Complex[], k: number, weight: typeof sineOfTurn, start: Complex): Complex =>
    pairs.reduce((total, j) => total.plus(terms[j - 1].scaled(weight(j * k, count))), start);
  const cosines = [0, ...pairs].map((k) => weighed(sums, k, cosineOfTurn, values[0]));
  const sines = pairs.map((k) => weighed(differences, k, sineOfTurn, new Complex(0, 0)).timesI());
  return [
    cosines[0],
    ...pairs.map((k) => cosines[k].minus(sines[k - 1])),
    ...pairs.toReversed().map((k) => cosines[k].plus(sines[k - 1])),
  ];
}
