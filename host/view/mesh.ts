import { range } from '../../src/base/lists.js';
import type { Grid } from '../../src/mesh/grid/grid.js';
import { edgesOf } from '../../src/mesh/grid/positions.js';
import { createQuadFinder } from './quad-finder.js';

/** The longest side of a 3D field's resampled copy. */
const MOST_TEXELS = 320;

/** A grid in the unit box round it, as the painters need it. */
export interface Mesh {
  readonly cells: readonly number[];
  /** The box in physical space. */
  readonly lower: readonly number[];
  readonly sides: readonly number[];
  /** The sides as shares of the longest. */
  readonly proportions: readonly number[];
  /** Along each axis: strokes in 1D, quads in 2D, texels in 3D. */
  readonly divisions: readonly number[];
  /** In 1D the cells' centres; in 2D the quads' corners, as pairs; in 3D each texel's place in cells, axis by axis. */
  readonly nodes: Float32Array<ArrayBuffer>;
  /** The place in cells, with fractions, of a point of the unit box. Undefined outside the grid. */
  locate(point: readonly number[]): number[] | undefined;
}

/** Where a value lies among ascending edges, with a fraction. */
function placeAmong(edges: readonly number[], value: number): number {
  let [low, high] = [0, edges.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= value) low = middle;
    else high = middle;
  }
  return low + (value - edges[low]) / (edges[high] - edges[low]);
}

export function createMesh(grid: Grid): Mesh {
  const { cells, lower } = grid;
  const sides = grid.upper.map((upper, axis) => upper - lower[axis]);
  const box = { cells, lower, sides, proportions: sides.map((side) => side / Math.max(...sides)) };
  const shareOf = (coordinate: number, axis: number): number => (coordinate - lower[axis]) / sides[axis];
  const isInside = (point: readonly number[]): boolean => point.every((part) => part >= 0 && part < 1);
  const corners = grid.nodes;
  if (corners) {
    const nodes = new Float32Array(2 * corners[0].length).map((_, n) => shareOf(corners[n % 2][n >> 1], n % 2));
    let find: Mesh['locate'] | undefined;
    const locate: Mesh['locate'] = (point) =>
      isInside(point) ? (find ??= createQuadFinder(nodes, cells))(point) : undefined;
    return { ...box, divisions: cells, nodes, locate };
  }

  const edges = cells.map((_, axis) => Array.from(edgesOf(grid, axis), (edge) => shareOf(edge, axis)));
  const finest = edges.map((each) => each.reduce((least, at, n) => (n ? Math.min(least, at - each[n - 1]) : 1), 1));
  const isEven = (axis: number): boolean => finest[axis] * cells[axis] > 1 - 1e-6;
  const locate: Mesh['locate'] = (point) =>
    isInside(point) ? point.map((part, axis) => placeAmong(edges[axis], part)) : undefined;

  if (cells.length === 1) {
    const centres = Float32Array.from({ length: cells[0] }, (_, cell) => (edges[0][cell] + edges[0][cell + 1]) / 2);
    return { ...box, locate, divisions: cells, nodes: centres };
  }
  if (cells.length === 2) {
    const [xs, ys] = edges.map((each, axis) => (isEven(axis) ? [0, 1] : each));
    const nodes = new Float32Array(2 * xs.length * ys.length);
    ys.forEach((y, row) => xs.forEach((x, column) => nodes.set([x, y], 2 * (column + row * xs.length))));
    return { ...box, locate, divisions: [xs.length - 1, ys.length - 1], nodes };
  }
  const divisions = finest.map((width) => Math.min(MOST_TEXELS, Math.round(1 / width)));
  const places = divisions.flatMap((count, axis) =>
    range(count).map((n) => placeAmong(edges[axis], (n + 0.5) / count)),
  );
  return { ...box, locate, divisions, nodes: new Float32Array(places) };
}

/** Corners of fewer quads, spread as evenly over the cells as the old ones allow. */
function thinnedQuads(mesh: Mesh, bytes: number): Mesh {
  const share = Math.sqrt(bytes / mesh.nodes.byteLength);
  if (share >= 1) return mesh;
  const divisions = mesh.divisions.map((count) => Math.max(1, Math.floor((count + 1) * share) - 1));
  const [columns, rows] = divisions.map((count, axis) =>
    range(count + 1).map((node) => Math.round((node * mesh.divisions[axis]) / count)),
  );
  const nodes = new Float32Array(2 * columns.length * rows.length).map((_, place) => {
    const [column, row] = [columns[(place >> 1) % columns.length], rows[Math.floor(place / 2 / columns.length)]];
    return mesh.nodes[2 * (column + row * (mesh.divisions[0] + 1)) + (place % 2)];
  });
  return { ...mesh, divisions, nodes };
}

/** The mesh for drawing a field that has one cell of each block of `every`, with nodes that take at most these bytes. */
export function thinnedMesh(mesh: Mesh, every: number, bytes: number): Mesh {
  const { cells, nodes } = mesh;
  if (cells.length === 2) return thinnedQuads(mesh, bytes);
  if (every === 1) return mesh;
  if (cells.length === 3) return { ...mesh, nodes: nodes.map((place) => place / every) };
  const length = Math.ceil(cells[0] / every);
  const middleOf = (_: unknown, block: number): number => nodes[Math.min(block * every + (every >> 1), cells[0] - 1)];
  return { ...mesh, divisions: [length], nodes: Float32Array.from({ length }, middleOf) };
}

const END_OF_STRIP = 0xffffffff;

/** The order in which strips of triangles, one to a row of quads, visit their corners. */
export function stripIndices([columns, rows]: Mesh['divisions']): Uint32Array<ArrayBuffer> {
  const length = 2 * (columns + 1) + 1;
  return new Uint32Array(rows * length).map((_, place) => {
    const [row, along] = [Math.floor(place / length), place % length];
    return along === length - 1 ? END_OF_STRIP : (along >> 1) + (row + (along % 2)) * (columns + 1);
  });
}
