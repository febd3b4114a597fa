/** Values at the crossings of grid lines, x fastest. NaN is a hole. */
export interface Lattice {
  /** The places of the lines along each axis, ascending. */
  readonly lines: readonly Float64Array[];
  /** How far the data reach, which is half a pixel beyond the outer lines. */
  readonly bounds: readonly (readonly [number, number])[];
  readonly values: Float64Array;
}

/** One axis of a raster: the centre of its first pixel in the file, and the signed step to the next. */
export interface PixelAxis {
  readonly count: number;
  readonly first: number;
  readonly step: number;
}

/** Rasters mostly run from the north down. `pixels` is in the file's order, and is turned in place. */
export function rasterLattice(x: PixelAxis, y: PixelAxis, pixels: Float64Array): Lattice {
  if (y.step < 0) pixels.reverse();
  if (y.step < 0 !== x.step < 0) {
    for (let row = 0; row < y.count; row++) pixels.subarray(row * x.count, (row + 1) * x.count).reverse();
  }
  const lines = [x, y].map(({ count, first, step }) =>
    new Float64Array(count).map((_, place) => first + step * (step < 0 ? count - 1 - place : place)),
  );
  const bounds = [x, y].map(
    ({ count, step }, axis) =>
      [lines[axis][0] - Math.abs(step) / 2, lines[axis][count - 1] + Math.abs(step) / 2] as const,
  );
  return { lines, bounds, values: pixels };
}

/** The place of the last line at or below a coordinate, or 0. */
export function lineBelow(lines: Float64Array, coordinate: number): number {
  let [low, high] = [0, lines.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= coordinate) low = middle;
    else high = middle;
  }
  return low;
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
  const low = lineBelow(lines, position[axis]);
  const weight = low + 1 < lines.length ? (position[axis] - lines[low]) / (lines[low + 1] - lines[low]) : 0;
  const at = (line: number): number => interpolate(lattice, position, fill, axis - 1, row * lines.length + line);
  if (weight < ON_LINE || weight > 1 - ON_LINE) return at(weight < ON_LINE ? low : low + 1);
  const below = at(low);
  return below + weight * (at(low + 1) - below);
}
