import { dot, sum } from '../../ir/expression/functions.js';
import { parameter, scalar } from '../../ir/expression/scalar.js';
import type { Place } from '../../mesh/formulas/formula.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { nodesAlong, toleranceOf } from '../../mesh/grid/positions.js';
import type { Boundaries } from '../../physics/boundaries/boundary.js';
import type { Restraint } from './predictor.js';

/** For each axis, the side that a node lies on: 0 for the lower, 1 for the upper, or none. */
export type Sides = readonly (number | undefined)[];

/** A unit normal of a side of the first grid. Undefined if the side is not straight. */
export function normalOf(grid: Grid, axis: number, side: number): number[] | undefined {
  if (!grid.nodes) return grid.cells.map((_, other) => Number(other === axis));
  const [x, y] = grid.nodes.map((values) => nodesAlong(grid, values, axis, side));
  const chord = [x, y].map((values) => (values.at(-1) as number) - values[0]);
  const normal = [chord[1], -chord[0]].map((part) => part / Math.hypot(...chord));
  const offsets = x.map((_, node) => (x[node] - x[0]) * normal[0] + (y[node] - y[0]) * normal[1]);
  if (!offsets.every((offset) => Math.abs(offset) <= toleranceOf(grid))) return undefined;
  // What is left of a zero after sin(pi) would let nodes creep off the side.
  return normal.map((part) => (Math.abs(part) < 1e-12 ? 0 : part));
}

/** The vector from a node to its image one period further along an axis. */
export function periodOf(grid: Grid, axis: number): number[] {
  if (!grid.nodes) return grid.cells.map((_, other) => (other === axis ? grid.upper[axis] - grid.lower[axis] : 0));
  return grid.nodes.map((values) => nodesAlong(grid, values, axis, 1)[0] - values[0]);
}

/** Where two sides with given pressures meet, the node takes their mean. */
export function restraintOf(grid: Grid, boundaries: Boundaries, sides: Sides, place: Place): Restraint {
  const touched = sides.flatMap((side, axis) =>
    side === undefined ? [] : [{ axis, side, ...boundaries[axis][side].onMesh }],
  );
  const rails = touched.flatMap(({ axis, side, velocity }) => {
    if (!velocity) return [];
    const normal = (normalOf(grid, axis, side) as number[]).map((part) =>
      Number.isInteger(part) ? scalar(part) : parameter('normal', part),
    );
    return [{ normal, speed: dot(normal, velocity(place)) }];
  });
  const pressures = touched.flatMap(({ pressure }) => pressure?.(place) ?? []);
  return { rails, pressure: pressures.length > 0 ? sum(pressures).times(1 / pressures.length) : undefined };
}
