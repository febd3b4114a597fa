import type { FloatArray } from '../../base/precision.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { cornersOf, edgesOf, signedArea } from '../../mesh/grid/positions.js';

/** For each cell of a layer, its corners' x and y in order round it. */
function outlines(grid: Grid): (i: number, j: number) => number[][] {
  const { nodes } = grid;
  if (nodes) return (i, j) => nodes.map((coordinates) => cornersOf(grid, coordinates, [i, j]));
  const [x, y] = [edgesOf(grid, 0), edgesOf(grid, 1)];
  return (i, j) => [
    [x[i], x[i + 1], x[i + 1], x[i]],
    [y[j], y[j], y[j + 1], y[j + 1]],
  ];
}

function areaOf(x: readonly number[], y: readonly number[], [a, b, c]: readonly number[]): number {
  return signedArea([x[a], x[b], x[c], x[c]], [y[a], y[b], y[c], y[c]]);
}

/** Two triangles that make up a quadrilateral. If it is dented, as cells of a moving mesh can be, they meet at the dent. */
function trianglesOf(x: readonly number[], y: readonly number[]): number[][] {
  const from = (first: number): number[][] => [0, 2].map((turn) => [0, 1, 2].map((step) => (first + turn + step) % 4));
  const [one, other] = from(0).map((corners) => areaOf(x, y, corners));
  return from(one * other > 0 ? 0 : 1);
}

/**
 * One layer of a stretched or mapped grid as pixels over its bounding box, row 0 lowest. Those outside it are NaN.
 * The data may be some of its rows, from `first` on.
 */
export function paintCells(grid: Grid, data: FloatArray, size: readonly [number, number], first = 0): Float64Array {
  const { cells, lower, upper } = grid;
  const pixels = new Float64Array(size[0] * size[1]).fill(NaN);
  const outlineOf = outlines(grid);
  data.forEach((value, cell) => {
    // In pixels, whose centres are whole numbers.
    const [x, y] = outlineOf(cell % cells[0], first + Math.floor(cell / cells[0])).map((corners, axis) =>
      corners.map((place) => ((place - lower[axis]) / (upper[axis] - lower[axis])) * size[axis] - 0.5),
    );
    for (const corners of trianglesOf(x, y)) {
      const [xs, ys] = [x, y].map((values) => corners.map((corner) => values[corner]));
      const area = areaOf(xs, ys, [0, 1, 2]);
      for (let row = Math.ceil(Math.min(...ys)); row <= Math.max(...ys); row++) {
        for (let column = Math.ceil(Math.min(...xs)); column <= Math.max(...xs); column++) {
          const isInside = xs.every((_, a) => {
            const b = (a + 1) % 3;
            return ((xs[b] - xs[a]) * (row - ys[a]) - (ys[b] - ys[a]) * (column - xs[a])) / area > -1e-9;
          });
          if (isInside) pixels[row * size[0] + column] = value;
        }
      }
    }
  });
  return pixels;
}
