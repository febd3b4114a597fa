import type { Simulation } from 'bowshock';

type Grid = Simulation['grid'];

/** A row or column of cells. */
export interface Cut {
  /** Each cell's place in the arrays that `read` gives, and its centre. */
  readonly places: number[];
  readonly centres: number[][];
  /** The coordinate along the cut; on a mapped grid, the length. */
  readonly abscissa: number[];
  readonly name: string;
}

function centreOf({ cells, lower, upper, edges, nodes }: Grid, cell: readonly number[]): number[] {
  const corner = cell[0] + cell[1] * (cells[0] + 1);
  if (nodes)
    return nodes.map((each) => [0, 1, cells[0] + 1, cells[0] + 2].reduce((sum, by) => sum + each[corner + by] / 4, 0));
  return cell.map((index, axis) =>
    edges
      ? (edges[axis][index] + edges[axis][index + 1]) / 2
      : lower[axis] + ((index + 0.5) / cells[axis]) * (upper[axis] - lower[axis]),
  );
}

/** `shares` place the cut along the other axes. */
export function cutThrough(grid: Grid, axis: number, shares: readonly number[]): Cut {
  const [nx, ny = 1] = grid.cells;
  const through = grid.cells.map((count, other) => Math.min(count - 1, Math.floor(shares[other] * count)));
  const cells = Array.from({ length: grid.cells[axis] }, (_, index) => through.with(axis, index));
  const centres = cells.map((cell) => centreOf(grid, cell));
  let length = 0;
  const lengthTo = (centre: number[], n: number): number =>
    (length += n && Math.hypot(centre[0] - centres[n - 1][0], centre[1] - centres[n - 1][1]));
  return {
    places: cells.map(([i, j = 0, k = 0]) => i + nx * (j + ny * k)),
    centres,
    abscissa: centres.map(grid.nodes ? lengthTo : (centre) => centre[axis]),
    name: grid.nodes ? 'the cut' : 'xy'[axis],
  };
}
