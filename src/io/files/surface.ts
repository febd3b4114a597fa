import { CaseError } from '../../base/errors.js';
import { describePosition } from '../../mesh/grid/grid.js';

/** A closed surface of triangles. */
export interface Surface {
  /** Nine coordinates for each triangle. Corners that meet have the same bits. */
  readonly corners: Float64Array;
  /** Whether all triangles of each shell turn the same way. */
  readonly isOriented: boolean;
}

/** Corners that differ by less than this share of the size are one: exporters leave rounding noise at seams. */
const WELD = 2 ** -22;

/** Gives each corner the place and the coordinates of the first corner that is the same point. */
function weld(corners: Float64Array): Uint32Array {
  const sizes = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let place = axis; place < corners.length; place += 3) {
      low = Math.min(low, corners[place]);
      high = Math.max(high, corners[place]);
    }
    return high - low;
  });
  const unit = WELD * Math.max(...sizes) || 1;
  const firsts = new Map<string, number>();
  return new Uint32Array(corners.length / 3).map((_, corner) => {
    const key = `${Math.round(corners[3 * corner] / unit)} ${Math.round(corners[3 * corner + 1] / unit)} ${Math.round(corners[3 * corner + 2] / unit)}`;
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, corner);
    else corners.copyWithin(3 * corner, 3 * first, 3 * first + 3);
    return first ?? corner;
  });
}

/** Takes over the array. A surface is closed if an even number of triangles meet at every edge. */
export function closedSurface(corners: Float64Array): Surface {
  const points = weld(corners);
  /** For each edge, how many more triangles run along it one way than the other. */
  const balances = new Map<number, number>();
  let kept = 0;
  for (let first = 0; first < points.length; first += 3) {
    const [a, b, c] = points.subarray(first, first + 3);
    if (a === b || b === c || c === a) continue;
    for (const [from, to] of [
      [a, b],
      [b, c],
      [c, a],
    ]) {
      const edge = Math.min(from, to) * points.length + Math.max(from, to);
      const balance = (balances.get(edge) ?? 0) + Math.sign(to - from);
      if (balance) balances.set(edge, balance);
      else balances.delete(edge);
    }
    kept++;
  }
  if (kept < 4) throw new CaseError([], `it has ${kept} triangle(s) with an area. A closed surface needs four.`);
  const open = [...balances].filter(([, balance]) => balance % 2 !== 0);
  if (open.length > 0) {
    const corner = open[0][0] % points.length;
    const where = describePosition([...corners.subarray(3 * corner, 3 * corner + 3)]);
    const cause = `the surface is open: ${open.length} edges border a hole, one of them at ${where}`;
    throw new CaseError([], `${cause}. Close it in a mesh repair tool, so that it has an inside.`);
  }
  return { corners, isOriented: balances.size === 0 };
}
