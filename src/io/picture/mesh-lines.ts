import { range } from '../../base/lists.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { edgesOf } from '../../mesh/grid/positions.js';
import type { Box, Point } from './raster.js';

/** Lines that lie closer than this on average, in pixels, would hide the field. */
const LEAST_SPACING = 3.5;
/** Of the marks at the nodes of a 1D grid, in pixels. */
const MARK_LENGTH = 7;

/** The distance of a point from the line through two others. */
function gap([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  return Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / Math.hypot(x1 - x0, y1 - y0);
}

/** Every line, or every second, fourth and so on, and the last. `gapAt` is the distance from a line to the next. */
function thinned(cells: number, gapAt: (line: number) => number): number[] {
  const length = range(cells).reduce((total, line) => total + gapAt(line), 0);
  const stride = Math.min(cells, 2 ** Math.max(0, Math.ceil(Math.log2((LEAST_SPACING * cells) / length))));
  return [...range(Math.ceil(cells / stride)).map((line) => line * stride), cells];
}

/** The runs of a path that may cross the window. */
function visibleRuns(path: readonly Point[], { left, top, width, height }: Box): Point[][] {
  const runs: Point[][] = [];
  for (let place = 1; place < path.length; place++) {
    const [from, to] = [path[place - 1], path[place]];
    const isBeside = Math.max(from[0], to[0]) < left - 1 || Math.min(from[0], to[0]) > left + width + 1;
    if (isBeside || Math.max(from[1], to[1]) < top - 1 || Math.min(from[1], to[1]) > top + height + 1) continue;
    if (runs.at(-1)?.at(-1) === from) runs.at(-1)?.push(to);
    else runs.push([from, to]);
  }
  return runs;
}

/** The lines of a 2D grid as paths of pixels. For a 1D grid, a mark for each node at the foot of the window. */
export function meshLines(grid: Grid, pixelOf: (x: number, y: number) => Point, window: Box): Point[][] {
  const { cells, nodes } = grid;
  const edges = nodes ? [] : cells.map((_, axis) => edgesOf(grid, axis));
  const at = (i: number, j: number): Point => {
    const node = i + j * (cells[0] + 1);
    return nodes ? pixelOf(nodes[0][node], nodes[1][node]) : pixelOf(edges[0][i], edges[1]?.[j] ?? 0);
  };
  if (cells.length === 1) {
    const foot = window.top + window.height;
    return thinned(cells[0], (i) => at(i + 1, 0)[0] - at(i, 0)[0]).flatMap((i) =>
      visibleRuns(
        [foot - MARK_LENGTH, foot].map((y) => [at(i, 0)[0], y]),
        window,
      ),
    );
  }
  const [column, row] = cells.map((count) => count >> 1);
  const columns = thinned(cells[0], (i) => gap(at(i + 1, row), at(i, row), at(i, row + 1)));
  const rows = thinned(cells[1], (j) => gap(at(column, j + 1), at(column, j), at(column + 1, j)));
  return [
    ...columns.flatMap((i) =>
      visibleRuns(
        rows.map((j) => at(i, j)),
        window,
      ),
    ),
    ...rows.flatMap((j) =>
      visibleRuns(
        columns.map((i) => at(i, j)),
        window,
      ),
    ),
  ];
}
