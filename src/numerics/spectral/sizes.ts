import { CaseError, type Path } from '../../base/errors.js';

/** Factors that are transformed in one pass each. The largest come first, as a pass costs a trip through memory. */
export const BUTTERFLIES = [8, 4, 2, 3, 5, 7];
/** Any other factor costs work in proportion to itself. */
const LARGEST_PRIME = 127;
/** Beyond this, a GPU's division may put an item in the wrong block. */
const LONGEST = 2 ** 21;

/** Numbers whose product is the length: butterflies, then primes in rising order. */
export function radicesOf(length: number): number[] {
  const butterfly = BUTTERFLIES.find((radix) => length % radix === 0);
  if (butterfly) return [butterfly, ...radicesOf(length / butterfly)];
  for (let prime = 11; prime * prime <= length; prime += 2) {
    if (length % prime === 0) return [prime, ...radicesOf(length / prime)];
  }
  return length > 1 ? [length] : [];
}

function nearestFast(length: number, way: 1 | -1): number {
  const isFast = (count: number): boolean =>
    count % 2 === 0 && radicesOf(count).every((radix) => BUTTERFLIES.includes(radix));
  let count = length;
  while (!isFast(count)) count += way;
  return count;
}

/** Refuses a line of cells that the transform cannot take. `what` needs it. */
export function requireTransformable(what: string, length: number, path: Path): void {
  if (length > LONGEST) throw new CaseError(path, `${what} takes at most ${LONGEST} cells along an axis. Use fewer.`);
  const prime = radicesOf(length).find((radix) => radix > LARGEST_PRIME);
  if (!prime) return;
  const cause = `${length} has the prime factor ${prime}, and ${what} takes none over ${LARGEST_PRIME}`;
  throw new CaseError(path, `${cause}. Use ${nearestFast(length, -1)} or ${nearestFast(length, 1)} cells.`);
}
