import type { FloatArray } from '../../base/precision.js';
import { offsetOf } from '../../ir/expression/node.js';
import { takeInterior } from '../../ir/fields/boxes.js';
import type { Layout, Region } from '../../ir/fields/layout.js';
import { rowsOf } from '../../ir/plan/rows.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { cellVolumes, isUniform } from '../../mesh/grid/positions.js';

/** The cells of a region of the grid that a layout has, as places among the layout's cells, x fastest. */
export function* cellsOf({ corner, interior: { size: counts } }: Layout, { start, size }: Region): Generator<number> {
  const first = offsetOf((axis) => Math.max(start[axis] - corner[axis], 0));
  const end = offsetOf((axis) => Math.min(start[axis] + size[axis] - corner[axis], counts[axis]));
  for (let z = first[2]; z < end[2]; z++) {
    for (let y = first[1]; y < end[1]; y++) {
      for (let x = first[0]; x < end[0]; x++) yield x + counts[0] * (y + counts[1] * z);
    }
  }
}

/** The integral over a region of a compensated sum, whose remainder is in the next plane. */
export function totalOver(grid: Grid, layout: Layout, state: FloatArray, component: number, region: Region): number {
  const volumes = volumesOf(grid, layout);
  const [sums, remainders] = [0, 1].map((part) => takeInterior(layout, state, component + part));
  let total = 0;
  for (const cell of cellsOf(layout, region)) total += (sums[cell] + remainders[cell]) * volumes(cell);
  return total;
}

function volumesOf(grid: Grid, layout: Layout): (cell: number) => number {
  const isEven = isUniform(grid) && !grid.area && !grid.geometry && !grid.sphere;
  const volumes = cellVolumes(grid, isEven ? { first: 0, count: 1 } : rowsOf({ axis: grid.cells.length - 1 }, layout));
  return (cell) => volumes[isEven ? 0 : cell];
}
