import { CaseError } from '../base/errors.js';
import { range } from '../base/lists.js';
import type { Grid } from '../mesh/grid/grid.js';
import { nodesAlong } from '../mesh/grid/positions.js';
import { wallNumbers } from '../physics/boundaries/wall-values.js';
import { VELOCITY_NAMES } from '../physics/model/equation.js';
import type { CheckedCase } from './problem.js';

/** Along each axis of a side. */
const SAMPLES = 33;

function pointsOn(grid: Grid, axis: number, side: number): number[][] {
  const { cells, lower, upper, nodes } = grid;
  if (nodes) {
    const [xs, ys] = nodes.map((values) => nodesAlong(grid, values, axis, side));
    return xs.map((x, node) => [x, ys[node]]);
  }
  return cells.reduce<number[][]>(
    (points, _, other) => {
      const shares = other === axis ? [side] : range(SAMPLES).map((n) => (n + 0.5) / SAMPLES);
      return points.flatMap((point) =>
        shares.map((share) => [...point, (1 - share) * lower[other] + share * upper[other]]),
      );
    },
    [[]],
  );
}

/** Refuses what the viscous terms have no meaning with, and walls that hold what they cannot. */
export function requireViscousSuitable(problem: CheckedCase): CheckedCase {
  const { grid, equation, boundaries, scheme } = problem;
  if (!equation.diffusion) return problem;
  if (grid.area) {
    const cause = "a duct has no viscous form, as its walls' friction is not in the grid";
    throw new CaseError(['grid', 'area'], `${cause}. Use an axisymmetric grid, or an inviscid equation with a source.`);
  }
  if (scheme.smoothsEachStep) {
    const cause = `${scheme.name} smooths by a fixed amount in each step, which rivals the viscosity on every grid`;
    throw new CaseError(['scheme'], `${cause}. Use the default scheme, or rusanov.`);
  }
  boundaries.forEach((sides, axis) =>
    sides.forEach(({ held }, side) => {
      if (!held) return;
      const values = pointsOn(grid, axis, side).map(wallNumbers(held, grid.cells.length));
      if (grid.nodes || values.every((numbers) => numbers[axis] === 0)) return;
      const cause = 'a wall slides along itself, and this velocity goes through it';
      throw new CaseError([...held.path, VELOCITY_NAMES[axis]], `${cause}. Remove it, or use inflow.`);
    }),
  );
  return problem;
}
