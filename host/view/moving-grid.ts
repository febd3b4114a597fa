import type { Grid } from '../../src/mesh/grid/grid.js';
import { nodesOf } from '../../src/mesh/grid/positions.js';

/** The box shows at most this many times the mesh's size. Beyond that it travels with the mesh. */
const WIDEST_BOX = 1.5;

/** A grid as a view shows it. A moving one has all its nodes, and a box that also holds the place where it started. */
export function gridToShow(first: Grid, now = first): Grid {
  if (!now.moving) return now;
  const reach = now.cells.map(
    (_, axis) => WIDEST_BOX * Math.max(...[first, now].map(({ lower, upper }) => upper[axis] - lower[axis])),
  );
  return {
    ...now,
    lower: now.lower.map((own, axis) => Math.max(Math.min(own, first.lower[axis]), now.upper[axis] - reach[axis])),
    upper: now.upper.map((own, axis) => Math.min(Math.max(own, first.upper[axis]), now.lower[axis] + reach[axis])),
    ...(now.cells.length > 1 && { nodes: nodesOf(now) }),
  };
}
