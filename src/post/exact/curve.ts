import { cellCentre, type Grid } from '../../mesh/grid/grid.js';
import type { ExactSolution } from './solution.js';

/** More than a picture has pixels, so that a jump is drawn upright. */
const POINTS = 2000;

/** A field of the solution along a 1D grid, for a picture. Undefined if there is no such curve. */
export function exactCurve(
  solution: ExactSolution | undefined,
  grid: Grid,
  field: string,
  time: number,
): Record<'x' | 'y', Float64Array> | undefined {
  if (grid.cells.length > 1 || !solution?.fields.includes(field)) return undefined;
  // A view's box may be wider than a moving mesh.
  const [lower, upper] = grid.edges
    ? [0, -1].map((end) => [grid.edges?.[0].at(end) as number])
    : [grid.lower, grid.upper];
  const line = { lower, upper, cells: [POINTS] };
  const y = solution.sample(line, time)[solution.fields.indexOf(field)];
  return { x: y.map((_, cell) => cellCentre(line, 0, cell)), y };
}
