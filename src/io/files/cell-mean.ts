/** The mean of a raster over a cell that is larger than its pixels. Holes that have no `fill` are left out of it. */
import { lastAtOrBelow } from '../../base/search.js';
import type { Lattice } from '../../mesh/formulas/file-contents.js';
import { interpolate } from '../formats/lattice.js';

/** Lengths within this share of each other are equal: headers round the size of a pixel. */
const SLACK = 1e-3;
/** A smaller share of a pixel is rounding. */
const SLIVER = 1e-6;

/** A line of pixels, its weight, and how far the middle of its part in the cell is from its own. */
interface Tap {
  readonly line: number;
  readonly weight: number;
  readonly shift: number;
}

/** Pixels meet halfway between their lines. */
function edgeOf({ lines, bounds }: Lattice, axis: number, edge: number): number {
  if (edge === 0 || edge === lines[axis].length) return bounds[axis][edge && 1];
  return (lines[axis][edge - 1] + lines[axis][edge]) / 2;
}

function pixelAt(lattice: Lattice, axis: number, coordinate: number): number {
  const line = lastAtOrBelow(lattice.lines[axis], coordinate);
  return line + Number(line + 1 < lattice.lines[axis].length && coordinate > edgeOf(lattice, axis, line + 1));
}

function pixelWidth(lattice: Lattice, axis: number, coordinate: number): number {
  const pixel = pixelAt(lattice, axis, coordinate);
  return edgeOf(lattice, axis, pixel + 1) - edgeOf(lattice, axis, pixel);
}

/** Undefined if the cell is no wider than the pixels, or is one of them. */
function overlapsOf(lattice: Lattice, axis: number, centre: number, width: number): Tap[] | undefined {
  const [lines, [low, high]] = [lattice.lines[axis], lattice.bounds[axis]];
  const [from, to] = [Math.max(low, centre - width / 2), Math.min(high, centre + width / 2)];
  if (to - from <= (1 + SLACK) * pixelWidth(lattice, axis, centre) || low === high) return undefined;
  const own = pixelAt(lattice, axis, centre);
  const isAlone = !(lines[own - 1] >= from) && !(lines[own + 1] <= to);
  if (isAlone && Math.abs(lines[own] - centre) < SLIVER * width) return undefined;
  const taps: Tap[] = [];
  for (let line = pixelAt(lattice, axis, from), last = pixelAt(lattice, axis, to); line <= last; line++) {
    const [start, end] = [edgeOf(lattice, axis, line), edgeOf(lattice, axis, line + 1)];
    const [first, second] = [Math.max(from, start), Math.min(to, end)];
    const [weight, shift] = [second - first, (first + second) / 2 - lines[line]];
    const least = SLIVER * (end - start);
    if (weight > least) taps.push({ line, weight, shift: Math.abs(shift) > least ? shift : 0 });
  }
  return taps;
}

/** Linear interpolation. */
function neighboursOf(lines: Float64Array, coordinate: number): Tap[] {
  const line = lastAtOrBelow(lines, coordinate);
  const share = line + 1 < lines.length ? Math.max(0, coordinate - lines[line]) / (lines[line + 1] - lines[line]) : 0;
  return [1 - share, share].flatMap((weight, step) =>
    weight > SLIVER ? [{ line: line + step, weight, shift: 0 }] : [],
  );
}

/**
 * A pixel that a cell's side cuts has the lesser of the slopes to its neighbours, so a plane stays a plane, and no mean
 * leaves the range of the data.
 */
function limitedSlope(lines: Float64Array, line: number, valueAt: (line: number) => number): number {
  const [below, above] = [-1, 1].map((step) =>
    line + step in lines ? (valueAt(line + step) - valueAt(line)) / (lines[line + step] - lines[line]) : NaN,
  );
  return below * above > 0 ? Math.sign(below) * Math.min(Math.abs(below), Math.abs(above)) : 0;
}

/** The mean over the taps of the first axes, and the weight that has data. */
function meanOver(lattice: Lattice, taps: readonly Tap[][], fill: number, axis: number, row: number): [number, number] {
  const lines = lattice.lines[axis];
  const partAt = (line: number): [number, number] => meanOver(lattice, taps, fill, axis - 1, row * lines.length + line);
  const valueAt = (line: number): number => {
    const value = axis > 0 ? partAt(line)[0] : lattice.values[row * lines.length + line];
    return Number.isNaN(value) ? fill : value;
  };
  let [sum, total] = [0, 0];
  for (const { line, weight, shift } of taps[axis]) {
    const part = axis > 0 ? partAt(line) : undefined;
    const value = part ? part[0] : valueAt(line);
    if (Number.isNaN(value)) continue;
    const share = weight * (part ? part[1] : 1);
    sum += share * (shift ? value + shift * limitedSlope(lines, line, valueAt) : value);
    total += share;
  }
  return [sum / total, total];
}

/** Over a box along the raster's axes, each pixel by its area in it. Axes with coarser pixels are interpolated. */
export function meanOverBox(
  lattice: Lattice,
  centre: readonly number[],
  widths: readonly number[],
  fill: number,
): number {
  const overlaps = lattice.lines.map((_, axis) => overlapsOf(lattice, axis, centre[axis], widths[axis]));
  if (!overlaps.some(Boolean)) return interpolate(lattice, centre, fill);
  const taps = overlaps.map((each, axis) => each ?? neighboursOf(lattice.lines[axis], centre[axis]));
  return meanOver(lattice, taps, fill, taps.length - 1, 0)[0];
}

/** Over a parallelogram with these two sides, from at least one point to a pixel. */
export function meanOverParallelogram(
  lattice: Lattice,
  centre: readonly number[],
  sides: readonly (readonly number[])[],
  fill: number,
): number {
  const pixel = [0, 1].map((axis) => pixelWidth(lattice, axis, centre[axis]) || Infinity);
  const counts = sides.map(([x, y], side) =>
    Math.min(4 * lattice.lines[side].length, Math.ceil(Math.hypot(x / pixel[0], y / pixel[1]) - SLACK) || 1),
  );
  let [sum, total] = [0, 0];
  for (let j = 0; j < counts[1]; j++) {
    for (let i = 0; i < counts[0]; i++) {
      const [along, across] = [(i + 0.5) / counts[0] - 0.5, (j + 0.5) / counts[1] - 0.5];
      const point = [0, 1].map((axis) => centre[axis] + along * sides[0][axis] + across * sides[1][axis]);
      const value = interpolate(lattice, point, fill);
      if (!Number.isNaN(value)) [sum, total] = [sum + value, total + 1];
    }
  }
  return sum / total;
}
