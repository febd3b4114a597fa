import type { Grid } from '../grid/grid.js';
import { cornersOf, edgesOf, signedArea } from '../grid/positions.js';
import type { FloatArray } from '../precision.js';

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
    const area = signedArea(x, y);
    for (let row = Math.ceil(Math.min(...y)); row <= Math.max(...y); row++) {
      for (let column = Math.ceil(Math.min(...x)); column <= Math.max(...x); column++) {
        const isInside = x.every((_, a) => {
          const b = (a + 1) % 4;
          return ((x[b] - x[a]) * (row - y[a]) - (y[b] - y[a]) * (column - x[a])) / area > -1e-9;
        });
        if (isInside) pixels[row * size[0] + column] = value;
      }
    }
  });
  return pixels;
}
