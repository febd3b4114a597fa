import { product, range } from '../../base/lists.js';
import { offsetOf, type Offset } from '../../ir/expression/node.js';
import { fluidSharesAt } from '../../mesh/immersed/images.js';
import type { Lattice, Share } from '../../mesh/immersed/lattice.js';
import { distanceAt, isSolid, type Placement } from '../../mesh/immersed/placement.js';
import { moved, normalAt, vectorOf, type Vector } from '../../mesh/shapes/shape.js';

/** The piece of a body's surface that lies between a fluid cell and its neighbour in the body. */
export interface Patch {
  readonly body: number;
  readonly position: Vector;
  readonly normal: Vector;
  /** The force of a unit pressure. Over a closed body these cancel exactly, as they are the faces of cells. */
  readonly push: Vector;
  /** The face's area times its normal out of the body. Round an axis it is a ring's. */
  readonly face: Vector;
  readonly shares: readonly Share[];
}

/** `side` is -1 for the cell's lower face along the axis, and 1 for its upper. */
function faceArea(lattice: Lattice, cell: Offset, axis: number, side: number, isAxisymmetric: boolean): number {
  const area = product(lattice.widthsOf(cell).filter((_, other) => other !== axis && other < lattice.dimensions));
  if (!isAxisymmetric) return area;
  const radius = lattice.centre(1, cell[1]) + (axis === 1 ? (side * lattice.width(1, cell[1])) / 2 : 0);
  return 2 * Math.PI * radius * area;
}

/** Body by body: in 2D from the tail along the lower side to the nose and back, and otherwise along x. */
export function inOrder<Spot extends Pick<Patch, 'body' | 'position'>>(
  patches: readonly Spot[],
  dimensions: number,
): Spot[] {
  const sums = new Map<number, Vector>();
  for (const { body, position } of patches) {
    sums.set(body, moved(sums.get(body) ?? [0, 0, 0], [position[0], position[1], 1], 1));
  }
  const keyOf = ({ body, position: [x, y] }: Spot): number => {
    const [sumX, sumY, count] = sums.get(body) as Vector;
    return dimensions === 2 ? Math.atan2(y - sumY / count, sumX / count - x) : x;
  };
  return patches
    .map((patch) => ({ patch, key: keyOf(patch) }))
    .sort((a, b) => a.patch.body - b.patch.body || a.key - b.key)
    .map(({ patch }) => patch);
}

/** Those of this process. If there are others, they are put in order only when they are joined. */
export function patchesOf(placement: Placement, isAxisymmetric: boolean): Patch[] {
  const { lattice, shapes } = placement;
  const { dimensions } = lattice;
  const patches: Patch[] = [];
  for (const [place, body] of placement.rim) {
    const cell = lattice.cellAt(place);
    for (const [axis, side] of range(dimensions).flatMap((each) => [-1, 1].map((by) => [each, by]))) {
      const other = offsetOf((each) => cell[each] + (each === axis ? side : 0));
      const fluid = lattice.placeOf(...other);
      if (fluid < 0 || isSolid(placement, fluid)) continue;
      const [inside, outside] = [lattice.centreOf(cell), lattice.centreOf(other)];
      const share = distanceAt(placement, place) / (distanceAt(placement, place) - distanceAt(placement, fluid));
      const position = moved(inside, moved(outside, inside, -1), share);
      const outward = vectorOf((each) => (each === axis ? side : 0));
      const face = moved([0, 0, 0], outward, faceArea(lattice, cell, axis, side, isAxisymmetric));
      patches.push({
        body,
        position,
        normal: normalAt(shapes[body], position, 1e-3 * lattice.width(axis, cell[axis]), dimensions) ?? outward,
        // About an axis, the radial faces push in every direction alike.
        push: moved([0, 0, 0], face, isAxisymmetric && axis === 1 ? 0 : -1),
        face,
        shares: fluidSharesAt(placement, position) ?? [{ place: fluid, position: outside, weight: 1 }],
      });
    }
  }
  return lattice.subdomain ? patches : inOrder(patches, dimensions);
}

/** The area of the bodies' shadow along x. A row of cells at its edge counts in part. */
export function frontalArea({ lattice, distance }: Placement, isAxisymmetric: boolean): number {
  const { corner, interior } = lattice.subdomain?.layout ?? lattice.layout;
  const [nx, ny, nz] = interior.size;
  let area = 0;
  for (let k = corner[2]; k < corner[2] + nz; k++) {
    for (let j = corner[1]; j < corner[1] + ny; j++) {
      const first = lattice.heldAt(lattice.placeOf(corner[0], j, k));
      const least = [...distance.subarray(first, first + nx)].reduce((a, b) => Math.min(a, b));
      const cover = Math.max(0, Math.min(1, 0.5 - least / lattice.width(1, j) || 0));
      area += cover * faceArea(lattice, [0, j, k], 0, 1, isAxisymmetric);
    }
  }
  const areas = [...(lattice.subdomain?.link.gatherNumbers(Float64Array.of(area)) ?? [area])];
  // On a line, the ranks stand in each other's shadow.
  return lattice.dimensions === 1 ? Math.max(...areas) : areas.reduce((a, b) => a + b);
}
