import { CaseError } from '../base/errors.js';
import { range } from '../base/lists.js';
import type { FormulaReader } from '../mesh/formulas/formula.js';
import { AXIS_NAMES, type Grid } from '../mesh/grid/grid.js';
import { edgesOf, nodesAlong, toleranceOf } from '../mesh/grid/positions.js';
import { normalOf } from '../numerics/moving-mesh/sides.js';
import { wall } from '../physics/boundaries/basic.js';
import type { Boundaries, Boundary } from '../physics/boundaries/boundary.js';
import { wallNumbers } from '../physics/boundaries/wall-values.js';
import { VELOCITY_NAMES } from '../physics/model/equation.js';
import type { CheckedCase } from './problem.js';

/** How far a side is from the axis, or from where a duct closes, in widths of the cells beside it. */
function cellsFromAxis(grid: Grid, axis: number, side: number): number {
  const { area, geometry, nodes, cells } = grid;
  const inCells = (own: number, next: number): number => (next > own ? own / (next - own) : Infinity);
  if (area) return side ? inCells(area[cells[0]], area[cells[0] - 1]) : inCells(area[0], area[1]);
  if (!geometry) return Infinity;
  if (!nodes) return axis === 1 && side === 0 ? inCells(grid.lower[1], edgesOf(grid, 1)[1]) : Infinity;
  const inwards = (side ? -1 : 1) * (axis ? cells[0] + 1 : 1);
  const places = nodesAlong(
    grid,
    nodes[1].map((_, place) => place),
    axis,
    side,
  );
  const distances = places.map((place) => {
    const radius = Math.abs(nodes[1][place]);
    return radius <= toleranceOf(grid) ? 0 : inCells(radius, nodes[1][place + inwards]);
  });
  return distances.reduce((a, b) => Math.max(a, b));
}

/** A side so near is on the axis. Up to a whole cell from it, a hole is too narrow for the grid to let anything out. */
const ON_AXIS = 0.01;

/** Whether the case names this one side, as in `boundaries.y[0]`, and not a whole axis or all sides. */
export function isSingledOut({ path }: Boundary): boolean {
  return path?.length === 3;
}

/** A side where the section closes is a plane of symmetry. */
export function withAxis(problem: CheckedCase, formula: FormulaReader): CheckedCase {
  const { grid } = problem;
  const boundaries: Boundaries = problem.boundaries.map((sides, axis) => {
    const name = AXIS_NAMES[axis];
    const [lower, upper] = sides.map((boundary, side) => {
      const distance = cellsFromAxis(grid, axis, side);
      const isHole = grid.geometry && distance < 1 && boundary.kind === 'continued' && !isSingledOut(boundary);
      // A side that gives values may be meant for a thin wire or a small source.
      const isOnAxis = distance === 0 || (distance < ON_AXIS && boundary.kind === 'continued');
      if (!(isOnAxis || isHole) || (boundary.kind === 'mirror' && !boundary.held)) return boundary;
      const path = isSingledOut(boundary) ? ['boundaries', name, side] : ['boundaries'];
      if (!isSingledOut(boundary) && boundary.kind !== 'periodic')
        return wall.create({}, { ...problem, formula, axis }, path);
      throw new CaseError(path, `the ${side ? 'upper' : 'lower'} side along ${name} lies on the axis. Make it "wall".`);
    });
    return [lower, upper];
  });
  return { ...problem, boundaries };
}

export function requireMatchingEnds({ grid, boundaries }: CheckedCase): void {
  const differ = (a: number, b: number): boolean => Math.abs(a - b) > toleranceOf(grid);
  const matches = (axis: number): boolean => {
    if (grid.area) return Math.abs(grid.area[0] / grid.area[grid.cells[0]] - 1) < 1e-10;
    if (!grid.nodes) return !grid.geometry || axis === 0;
    return grid.nodes.every((values, part) => {
      const [first, last] = [0, 1].map((side) => nodesAlong(grid, values, axis, side));
      const shift = grid.geometry && part === 1 ? 0 : last[0] - first[0];
      return !first.some((value, node) => differ(value + shift, last[node]));
    });
  };
  const bad = boundaries.findIndex(([{ kind }], axis) => kind === 'periodic' && !matches(axis));
  if (bad < 0) return;
  const cause = `the two sides along ${AXIS_NAMES[bad]} differ in shape or size, so they cannot be periodic`;
  throw new CaseError(['boundaries'], `${cause}. Make them match, or use another boundary.`);
}

/** The points along each axis of a side at which a wall's velocity is checked. */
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

export function requireSlidingWalls({ grid, boundaries }: CheckedCase): void {
  boundaries.forEach((sides, axis) =>
    sides.forEach(({ held }, side) => {
      if (!held) return;
      const values = pointsOn(grid, axis, side).map(wallNumbers(held, grid.cells.length));
      if (grid.nodes || values.every((numbers) => numbers[axis] === 0)) return;
      const cause = 'a wall slides along itself, and this velocity goes through it';
      throw new CaseError([...held.path, VELOCITY_NAMES[axis]], `${cause}. Remove it, or use inflow.`);
    }),
  );
}

/** Walls that meet at less than this angle, in radians, leave their corner no definite motion. */
const LEAST_ANGLE = 1e-3;

export function requireMovableSides({ grid, boundaries }: CheckedCase): void {
  const rails = boundaries.map((sides, axis) =>
    sides.flatMap(({ kind, onMesh }, side) => {
      const refusal = (text: string): CaseError =>
        new CaseError(['boundaries'], `the ${side ? 'upper' : 'lower'} side along ${AXIS_NAMES[axis]} ${text}`);
      if (!onMesh && kind !== 'periodic') {
        throw refusal('has no form for a moving mesh. Use wall, symmetry, piston, pressure, outflow or periodic.');
      }
      if (!onMesh?.velocity) return [];
      const normal = normalOf(grid, axis, side);
      if (normal) return [normal];
      throw refusal('is curved, and the nodes of a moving mesh slide along straight walls only. Use "pressure" there.');
    }),
  );
  if (rails[0].some((a) => rails[1]?.some((b) => Math.abs(a[0] * b[1] - a[1] * b[0]) < LEAST_ANGLE))) {
    throw new CaseError(['boundaries'], 'two walls or pistons meet in a straight line. Make one of them "pressure".');
  }
}
