import type { Layout } from '../../ir/fields/layout.js';
import { cellWidth, type Grid } from '../grid/grid.js';
import { norm, vectorOf } from '../shapes/shape.js';

/** The width of the narrowest or the widest cell along an axis. */
function extremeWidth(grid: Grid, axis: number, pick: (a: number, b: number) => number): number {
  const edges = grid.edges?.[axis];
  if (!edges) return axis < grid.cells.length ? cellWidth(grid, axis) : 0;
  return edges.subarray(1).reduce((best, edge, cell) => pick(best, edge - edges[cell]), edges[1] - edges[0]);
}

/**
 * How far along an axis, in cells, a ghost cell in a body can read. It lies within the halo's diagonal of the wall, its
 * image as far beyond, and the cells round the image one further.
 */
export function rowsReached({ grid }: { readonly grid: Grid }, { halo }: Layout, axis: number): number {
  const diagonal = norm(...vectorOf((other) => halo[other] * extremeWidth(grid, other, Math.max)));
  return Math.floor((2 * diagonal * (1 + 1e-9)) / extremeWidth(grid, axis, Math.min)) + 1;
}
