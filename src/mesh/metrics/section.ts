import { range } from '../../base/lists.js';
import { CENTRES, type Field } from '../../ir/fields/field.js';
import type { Grid, Topology } from '../grid/grid.js';
import { cornersOf, edgesOf } from '../grid/positions.js';
import { originalOf, type Planes } from './planes.js';

/** The cross-section A in U_t + div(A F) / A = S: a duct's area, or 2 pi r on an axisymmetric grid. */
export interface Section {
  /** The coordinate that it depends on. */
  readonly direction: number;
  /** delta(A) / mu(A) across each cell, for each axis along which A changes. */
  readonly growth: readonly (Field | undefined)[];
}

export function createSection(grid: Grid, boundaries: Topology, planes: Planes): Section | undefined {
  const { cells, nodes, area, geometry } = grid;
  if (!area && !geometry) return undefined;
  const direction = area ? 0 : 1;
  const line = nodes ? [] : (area ?? edgesOf(grid, direction));

  function onFaces(axis: number, cell: readonly number[]): number[] {
    if (!nodes) return [line[cell[axis]], line[cell[axis] + 1]];
    const [a, b, c, d] = cornersOf(grid, nodes[direction], cell);
    return axis === 0 ? [a + d, b + c] : [a + b, d + c];
  }
  function growthAt(axis: number, cell: readonly number[]): number {
    const originals = cells.map((count, other) => originalOf(cell[other], count, boundaries[other]));
    const [below, above] = onFaces(
      axis,
      originals.map(([index]) => index),
    );
    // Beyond an open side the section goes on growing. Beyond a wall it is the mirror image, and nothing leaks.
    const isMirrored = originals[axis][1] && boundaries[axis][cell[axis] < 0 ? 0 : 1].kind === 'mirror';
    return ((isMirrored ? -2 : 2) * (above - below)) / (above + below);
  }
  const growth = range(cells.length).map((axis) =>
    nodes || axis === direction ? planes.add(CENTRES, (cell) => growthAt(axis, cell)) : undefined,
  );
  return { direction, growth };
}
