import { product, range } from '../../base/lists.js';
import { lastAtOrBelow } from '../../base/search.js';
import type { Rows } from '../../ir/plan/rows.js';
import { cellCentre, cellWidth, type Grid } from './grid.js';
import { cellArea } from './sphere.js';

/** Whether the cells are equal boxes. */
export function isUniform(grid: Grid): boolean {
  return !grid.edges && !grid.nodes;
}

/** Coordinates that differ by less than this are the same. */
export function toleranceOf({ lower, upper }: Grid): number {
  return 1e-10 * Math.max(...upper.map((end, axis) => end - lower[axis]));
}

/** The coordinates of the faces across an axis, on any grid that is not mapped. */
export function edgesOf(grid: Grid, axis: number): Float64Array {
  const even = (_: unknown, face: number): number => grid.lower[axis] + face * cellWidth(grid, axis);
  return grid.edges?.[axis] ?? Float64Array.from({ length: grid.cells[axis] + 1 }, even);
}

/** Whether the cells of a grid that is not mapped are equally wide along an axis, up to rounding. */
export function isEvenAlong(grid: Grid, axis: number): boolean {
  const isMean = (width: number): boolean => Math.abs(width / cellWidth(grid, axis) - 1) < 1e-10;
  return grid.edges?.[axis].every((edge, face, edges) => face === 0 || isMean(edge - edges[face - 1])) ?? true;
}

/** The width of the cell that holds a coordinate, or of the nearest. */
export function widthAt(edges: Float64Array, coordinate: number): number {
  const cell = Math.min(lastAtOrBelow(edges, coordinate), edges.length - 2);
  return edges[cell + 1] - edges[cell];
}

/** A cell's index along each axis, from its place in an array with x fastest. */
export function indicesOf(cells: readonly number[], place: number): number[] {
  return cells.map((count, axis) => Math.floor(place / product(cells.slice(0, axis))) % count);
}

/** For each coordinate, its values at the corners of all cells, x fastest. */
export function nodesOf(grid: Grid): readonly Float64Array[] {
  const counts = grid.cells.map((count) => count + 1);
  const along = (_: unknown, axis: number): Float64Array => {
    const [edges, stride] = [edgesOf(grid, axis), product(counts.slice(0, axis))];
    return new Float64Array(product(counts)).map((_, node) => edges[Math.floor(node / stride) % edges.length]);
  };
  return grid.nodes ?? counts.map(along);
}

/** One coordinate of the nodes along a side of a mapped grid. */
export function nodesAlong({ cells }: Grid, values: Float64Array, axis: number, side: number): number[] {
  const strides = [1, cells[0] + 1];
  return range(cells[1 - axis] + 1).map(
    (node) => values[side * cells[axis] * strides[axis] + node * strides[1 - axis]],
  );
}

/** One coordinate of a mapped cell's corners, in order round it. A ghost cell has those of the nearest cell. */
export function cornersOf({ cells }: Grid, coordinates: Float64Array, cell: readonly number[]): number[] {
  const [i, j] = cells.map((count, axis) => Math.min(Math.max(cell[axis], 0), count - 1));
  const [first, row] = [i + j * (cells[0] + 1), cells[0] + 1];
  return [coordinates[first], coordinates[first + 1], coordinates[first + row + 1], coordinates[first + row]];
}

/** Positive if the corners run anticlockwise. */
export function signedArea(x: readonly number[], y: readonly number[]): number {
  return ((x[2] - x[0]) * (y[3] - y[1]) - (x[3] - x[1]) * (y[2] - y[0])) / 2;
}

/** The centre of a cell, on any grid. */
export function cellPosition(grid: Grid, cell: readonly number[]): number[] {
  if (!grid.nodes) return grid.cells.map((_, axis) => cellCentre(grid, axis, cell[axis]));
  return grid.nodes.map((coordinates) => cornersOf(grid, coordinates, cell).reduce((a, b) => a + b) / 4);
}

/** The cells of some rows, or of all, as places in an array of the whole grid. */
export function placesOf({ cells }: Grid, rows?: Rows): { readonly first: number; readonly length: number } {
  const row = product(cells.slice(0, -1));
  return rows ? { first: row * rows.first, length: row * rows.count } : { first: 0, length: product(cells) };
}

/** For each coordinate, its values at the centres of the cells, x fastest. */
export function cellPositions(grid: Grid, rows?: Rows): Float64Array[] {
  const { first, length } = placesOf(grid, rows);
  const columns = grid.cells.map(() => new Float64Array(length));
  for (let place = 0; place < length; place++) {
    cellPosition(grid, indicesOf(grid.cells, first + place)).forEach((value, axis) => (columns[axis][place] = value));
  }
  return columns;
}

/** The length, area or volume of each cell as it lies in the grid's own dimensions, x fastest. */
export function cellSizes(grid: Grid, rows?: Rows): Float64Array {
  const { cells, nodes } = grid;
  const edges = nodes ? [] : range(cells.length).map((axis) => edgesOf(grid, axis));
  const { first, length } = placesOf(grid, rows);
  return Float64Array.from({ length }, (_, place) => {
    const cell = indicesOf(cells, first + place);
    if (nodes) return Math.abs(signedArea(cornersOf(grid, nodes[0], cell), cornersOf(grid, nodes[1], cell)));
    return product(cell.map((index, axis) => edges[axis][index + 1] - edges[axis][index]));
  });
}

/** The weights under which totals are conserved, x fastest. An axisymmetric cell is a whole ring. */
export function cellVolumes(grid: Grid, rows?: Rows): Float64Array {
  const { area, geometry, sphere, cells } = grid;
  const { first } = placesOf(grid, rows);
  return cellSizes(grid, rows).map((size, own) => {
    const place = first + own;
    if (sphere) return cellArea(grid, sphere.radius, indicesOf(cells, place)[1]);
    if (area) return (size * (area[place] + area[place + 1])) / 2;
    return geometry ? size * 2 * Math.PI * cellPosition(grid, indicesOf(cells, place))[1] : size;
  });
}
