import type { GhostCell } from './images.js';
import { isSolid, type Placement } from './placement.js';

/**
 * The cells that a change of bodies lays bare, each as a copy of the nearest cell that was fluid before. That one
 * may itself be covered now, and still holds its state.
 */
export function uncoveredCells(before: Placement, after: Placement): GhostCell[] {
  const { lattice } = before;
  const neighboursOf = (place: number): number[] => {
    const [i, j, k] = lattice.cellAt(place);
    return [-1, 1]
      .flatMap((by) => [lattice.placeOf(i + by, j, k), lattice.placeOf(i, j + by, k), lattice.placeOf(i, j, k + by)])
      .filter((other) => other >= 0);
  };
  const bare = new Set<number>();
  const [nx, ny, nz] = lattice.cells;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let place = lattice.placeOf(0, j, k), end = place + nx; place < end; place++) {
        if (before.distance[place] < 0 && after.distance[place] >= 0) bare.add(place);
      }
    }
  }

  // A search outwards from the old fluid. A map's iterator also visits what is added on the way.
  const sources = new Map<number, number>();
  for (const place of before.rim.keys()) {
    const source = neighboursOf(place).find((other) => !isSolid(before, other));
    if (source !== undefined && isSolid(before, place)) sources.set(place, source);
  }
  const cells: GhostCell[] = [];
  for (const [place, source] of sources) {
    if (cells.length === bare.size) break;
    if (bare.has(place)) cells.push({ place, shares: [{ place: source, weight: 1 }], normal: [0, 0, 0], ratio: 0 });
    for (const other of neighboursOf(place)) {
      if (isSolid(before, other) && !sources.has(other)) sources.set(other, source);
    }
  }
  return cells;
}
