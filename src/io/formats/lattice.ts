import { product } from '../../base/lists.js';
import { lastAtOrBelow } from '../../base/search.js';
import type { Lattice } from '../../mesh/formulas/file-contents.js';

/** One axis of a raster: the centre of its first pixel in the file, and the signed step to the next. */
export interface PixelAxis {
  readonly count: number;
  readonly first: number;
  readonly step: number;
}

/** Lines may run either way. `values` has the first axis fastest, and is turned in place. */
export function latticeOn(given: readonly Float64Array[], values: Float64Array): Lattice {
  const counts = given.map(({ length }) => length);
  const isFalling = given.map((line) => line[0] > line[line.length - 1]);
  // Reversing a block of the first n axes turns all n, so each axis is turned where it differs from the next.
  isFalling.forEach((falls, axis) => {
    if (falls === (isFalling[axis + 1] ?? false)) return;
    const block = product(counts.slice(0, axis + 1));
    for (let start = 0; start < values.length; start += block) values.subarray(start, start + block).reverse();
  });
  const lines = given.map((line, axis) => (isFalling[axis] ? line.toReversed() : line));
  const beyond = (end: number, next: number = end): number => end + (end - next) / 2;
  const bounds = lines.map((line) => [beyond(line[0], line[1]), beyond(line[line.length - 1], line.at(-2))] as const);
  return { lines, bounds, values };
}

/** Rasters mostly run from the north down. `pixels` is in the file's order, and is turned in place. */
export function rasterLattice(x: PixelAxis, y: PixelAxis, pixels: Float64Array): Lattice {
  const centres = [x, y].map(({ count, first, step }) =>
    new Float64Array(count).map((_, place) => first + step * place),
  );
  const { lines, values } = latticeOn(centres, pixels);
  const bounds = [x, y].map(
    ({ count, step }, axis) =>
      [lines[axis][0] - Math.abs(step) / 2, lines[axis][count - 1] + Math.abs(step) / 2] as const,
  );
  return { lines, bounds, values };
}

/** A point this near a line, in spacings, is on it: it takes that line's value exactly, and no hole beside it counts. */
const ON_LINE = 1e-6;

/** Linear along each axis, and level beyond the outer lines. */
export function interpolate(
  lattice: Lattice,
  position: readonly number[],
  fill: number,
  axis = lattice.lines.length - 1,
  row = 0,
): number {
  if (axis < 0) return Number.isNaN(lattice.values[row]) ? fill : lattice.values[row];
  const lines = lattice.lines[axis];
  const low = lastAtOrBelow(lines, position[axis]);
  const weight = low + 1 < lines.length ? (position[axis] - lines[low]) / (lines[low + 1] - lines[low]) : 0;
  const at = (line: number): number => interpolate(lattice, position, fill, axis - 1, row * lines.length + line);
  if (weight < ON_LINE || weight > 1 - ON_LINE) return at(weight < ON_LINE ? low : low + 1);
  const below = at(low);
  return below + weight * (at(low + 1) - below);
}
