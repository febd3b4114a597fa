import type { SurfaceDistance } from '../../mesh/formulas/file-contents.js';
import { buildBoxTree } from './box-tree.js';
import type { Surface } from './surface.js';

/** The squared distance from the origin to a segment. */
function toSegment(ax: number, ay: number, az: number, bx: number, by: number, bz: number): number {
  const dx = bx - ax;
  const dy = by - ay;
  const dz = bz - az;
  const share = Math.max(0, Math.min(1, -(ax * dx + ay * dy + az * dz) / (dx * dx + dy * dy + dz * dz) || 0));
  return (ax + share * dx) ** 2 + (ay + share * dy) ** 2 + (az + share * dz) ** 2;
}

/** The squared distance from the origin to a triangle. */
function toTriangle(t: Float64Array): number {
  const nx = (t[4] - t[1]) * (t[8] - t[2]) - (t[5] - t[2]) * (t[7] - t[1]);
  const ny = (t[5] - t[2]) * (t[6] - t[0]) - (t[3] - t[0]) * (t[8] - t[2]);
  const nz = (t[3] - t[0]) * (t[7] - t[1]) - (t[4] - t[1]) * (t[6] - t[0]);
  let nearest = Infinity;
  for (let a = 0; a < 9; a += 3) {
    const b = (a + 3) % 9;
    const side =
      nx * (t[a + 1] * t[b + 2] - t[a + 2] * t[b + 1]) +
      ny * (t[a + 2] * t[b] - t[a] * t[b + 2]) +
      nz * (t[a] * t[b + 1] - t[a + 1] * t[b]);
    if (side <= 0) nearest = Math.min(nearest, toSegment(t[a], t[a + 1], t[a + 2], t[b], t[b + 1], t[b + 2]));
  }
  return nearest < Infinity ? nearest : (nx * t[0] + ny * t[1] + nz * t[2]) ** 2 / (nx * nx + ny * ny + nz * nz);
}

/**
 * 1 or -1 if the positive x axis goes through a triangle, by the way that it faces. An axis that touches an edge counts
 * as moved a little aside, the same way for every triangle, so that it goes through just one of two neighbours.
 */
function crossing(t: Float64Array): number {
  let [turn, depth] = [0, 0];
  for (let a = 0; a < 9; a += 3) {
    const b = (a + 3) % 9;
    const area = t[a + 1] * t[b + 2] - t[a + 2] * t[b + 1];
    const side = Math.sign(area || t[a + 2] - t[b + 2] || t[b + 1] - t[a + 1]);
    if (side === 0 || side === -turn) return 0;
    turn = side;
    depth += area * t[(a + 6) % 9];
  }
  return depth * turn > 0 ? turn : 0;
}

export function surfaceDistance({ corners, isOriented }: Surface): SurfaceDistance {
  const { boxes, firstLeaf, starts, order } = buildBoxTree(corners);
  const [point, triangle] = [new Float64Array(3), new Float64Array(9)];
  let [nearest, reachSquared] = [0, 0];

  /** A triangle as seen from the point. */
  function seen(place: number): Float64Array {
    for (let k = 0; k < 9; k++) triangle[k] = corners[9 * order[place] + k] - point[k % 3];
    return triangle;
  }
  function gapTo(node: number, axis: number): number {
    return Math.max(0, boxes[6 * node + axis] - point[axis], point[axis] - boxes[6 * node + 3 + axis]);
  }
  const toBox = (node: number): number => gapTo(node, 0) ** 2 + gapTo(node, 1) ** 2 + gapTo(node, 2) ** 2;
  const span = (node: number, axis: number): number => (boxes[6 * node + 3 + axis] - boxes[6 * node + axis]) ** 2;

  function search(node: number, gap: number): void {
    if (gap >= nearest) return;
    if (gap > reachSquared && gap > 4 * (span(node, 0) + span(node, 1) + span(node, 2))) nearest = gap;
    else if (node >= firstLeaf) {
      for (let place = starts[node - firstLeaf]; place < starts[node - firstLeaf + 1]; place++) {
        nearest = Math.min(nearest, toTriangle(seen(place)));
      }
    } else {
      const left = toBox(2 * node);
      const right = toBox(2 * node + 1);
      search(2 * node + Number(right < left), Math.min(left, right));
      search(2 * node + Number(right >= left), Math.max(left, right));
    }
  }

  function winding(node: number): number {
    if (gapTo(node, 1) > 0 || gapTo(node, 2) > 0 || boxes[6 * node + 3] < point[0]) return 0;
    if (node < firstLeaf) return winding(2 * node) + winding(2 * node + 1);
    let sum = 0;
    for (let place = starts[node - firstLeaf]; place < starts[node - firstLeaf + 1]; place++)
      sum += crossing(seen(place));
    return sum;
  }

  return (x, y, z, reach) => {
    point.set([x, y, z]);
    [nearest, reachSquared] = [Infinity, reach * reach];
    search(1, toBox(1));
    // Counting with signs makes shells that overlap one body, but needs triangles that agree on which side is out.
    const isInside = (isOriented ? winding(1) : winding(1) % 2) !== 0;
    return (isInside ? -1 : 1) * Math.sqrt(nearest);
  };
}
