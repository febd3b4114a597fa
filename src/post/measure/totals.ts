import { product, range } from '../../base/lists.js';
import type { FloatArray } from '../../base/precision.js';
import type { Layout } from '../../ir/fields/layout.js';
import { rowsOf } from '../../ir/plan/rows.js';
import { cellWidth, type Grid } from '../../mesh/grid/grid.js';
import { cellVolumes, isUniform } from '../../mesh/grid/positions.js';

const knownVolumes = new WeakMap<Layout, Float64Array>();

function volumesOf(grid: Grid, layout: Layout): Float64Array | undefined {
  if (isUniform(grid) && !grid.area && !grid.geometry && !grid.sphere) return undefined;
  if (grid.moving) return cellVolumes(grid);
  const rows = rowsOf({ axis: grid.cells.length - 1 }, layout);
  if (!knownVolumes.has(layout)) knownVolumes.set(layout, cellVolumes(grid, rows));
  return knownVolumes.get(layout);
}

/** The integral of each component of a padded state, over the cells that are not solid. */
export function totalsOf(grid: Grid, layout: Layout, state: FloatArray, solid?: FloatArray): number[] {
  const volumes = volumesOf(grid, layout);
  const even = product(grid.cells.map((_, axis) => cellWidth(grid, axis)));
  const [nx, ny, nz] = layout.interior.size;
  return range(state.length / layout.plane).map((component) => {
    let total = 0;
    for (let row = 0, cell = 0; row < ny * nz; row++) {
      const first =
        component * layout.plane +
        layout.origin +
        (row % ny) * layout.strides[1] +
        Math.floor(row / ny) * layout.strides[2];
      for (let i = 0; i < nx; i++, cell++) {
        if (!solid?.[cell]) total += state[first + i] * (volumes ? volumes[cell] : even);
      }
    }
    return total;
  });
}
