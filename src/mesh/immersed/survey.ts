import { product } from '../../base/lists.js';
import { offsetOf, type Offset } from '../../ir/expression/node.js';
import { norm, vectorOf, type Shape } from '../shapes/shape.js';
import type { Lattice } from './lattice.js';

/** A box of cells, from its first cell up to but without its end. */
export type Block = readonly [first: Offset, end: Offset];

/** Where a shape lies on a grid. */
export interface Survey {
  /** The cells near its surface, and their distances. */
  readonly places: number[];
  readonly distances: number[];
  /** The cells further inside. */
  readonly core: Block[];
}

/** Blocks of this many cells are not worth cutting. */
const SMALL_BLOCK = 8;

/** Halves the grid until each block is clear of the surface or small, so the work goes with the shape's area. */
export function survey(shape: Shape, lattice: Lattice, band: number): Survey {
  const found: Survey = { places: [], distances: [], core: [] };
  const visit = (first: Offset, end: Offset): void => {
    const [from, to] = [lattice.centreOf(first), lattice.centreOf([end[0] - 1, end[1] - 1, end[2] - 1])];
    const size = offsetOf((axis) => end[axis] - first[axis]);
    if (!shape.isRough && product(size) > SMALL_BLOCK) {
      const distance = shape.distance(...vectorOf((axis) => (from[axis] + to[axis]) / 2));
      const reach = band + norm(...vectorOf((axis) => to[axis] - from[axis])) / 2;
      if (distance < -reach) found.core.push([first, end]);
      if (Math.abs(distance) > reach) return;
      const longest = size.indexOf(Math.max(...size));
      const cut = (corner: Offset): Offset =>
        offsetOf((axis) => (axis === longest ? first[axis] + (size[axis] >> 1) : corner[axis]));
      visit(first, cut(end));
      visit(cut(first), end);
      return;
    }
    for (let k = first[2]; k < end[2]; k++) {
      for (let j = first[1]; j < end[1]; j++) {
        for (let i = first[0]; i < end[0]; i++) {
          const distance = shape.distance(lattice.centre(0, i), lattice.centre(1, j), lattice.centre(2, k));
          if (distance > band) continue;
          found.places.push(lattice.placeOf(i, j, k));
          found.distances.push(distance);
        }
      }
    }
  };
  visit([0, 0, 0], lattice.cells);
  return found;
}
