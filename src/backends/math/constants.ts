import { range } from '../../base/lists.js';

/** Binary places: enough to reduce the largest f64 to a quarter turn. */
const PLACES = 1280n;
const ONE = 1n << PLACES;

/** atan(1 / n) if the signs alternate, else atanh(1 / n). */
function arcOfInverse(n: bigint, sign: 1n | -1n): bigint {
  let sum = 0n;
  for (let power = ONE / n, k = 1n; power !== 0n; power /= sign * n * n, k += 2n) sum += power / k;
  return sum;
}

/** Machin's formula. */
const pi = (): bigint => 16n * arcOfInverse(5n, -1n) - 4n * arcOfInverse(239n, -1n);
const ln2 = (): bigint => 2n * arcOfInverse(3n, 1n);

const CONSTANTS = {
  'pi / 2': () => pi() / 2n,
  '1 / (2 pi)': () => (ONE * ONE) / (2n * pi()),
  'ln 2': ln2,
  '2 / (3 ln 2)': () => (2n * ONE * ONE) / (3n * ln2()),
};

/** Numbers that sum to a constant times 2^scale. Each has its next `digits` digits, and the last has all the rest. */
export function piecesOf(name: keyof typeof CONSTANTS, digits: number, count: number, scale = 0): number[] {
  let rest = CONSTANTS[name]();
  const length = rest.toString(2).length;
  return range(count).map((place) => {
    const dropped = length - digits * (place + 1) - (place === count - 1 ? 64 : 0);
    const piece = rest >> BigInt(dropped);
    rest -= piece << BigInt(dropped);
    // In two steps, for the whole power of two may underflow.
    return Number(piece) * 2 ** -128 * 2 ** (dropped - Number(PLACES) + scale + 128);
  });
}
