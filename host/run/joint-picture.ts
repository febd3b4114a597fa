import type { FloatArray } from '../../src/base/precision.js';
import { drawLayer, drawProfile, layerToDraw, maskedPerLayer, type Curve } from '../../src/io/picture/field-picture.js';
import { boxOf, drawPixels, mapSize } from '../../src/io/picture/heat-map.js';
import { paintCells } from '../../src/io/picture/quadrilaterals.js';
import { displayRange, extremesOf } from '../../src/io/picture/range.js';
import { pixelSums } from '../../src/io/picture/resample.js';
import { endOf } from '../../src/ir/plan/rows.js';
import { cellCentre, type Grid } from '../../src/mesh/grid/grid.js';
import { isUniform } from '../../src/mesh/grid/positions.js';
import type { Part } from '../mpi/part.js';

/** A longer line is thinned. It is still many cells to a pixel. */
const MOST_POINTS = 2 ** 16;

/** The type decides what a picture takes for rounding. */
function typedLike(model: FloatArray, values: readonly number[]): FloatArray {
  return (model instanceof Float32Array ? Float32Array : Float64Array).from(values);
}

function profile({ ranks, rows }: Part, grid: Grid, data: FloatArray): Curve {
  const stride = Math.ceil(grid.cells[0] / MOST_POINTS);
  const own = data.filter((_, cell) => (rows.first + cell) % stride === 0);
  const y = typedLike(
    data,
    ranks.collect(own).flatMap((values) => [...values]),
  );
  return { x: Float64Array.from(y, (_, point) => cellCentre(grid, 0, point * stride)), y };
}

/** Each rank adds its cells to the pixels that they fall in. */
function pixelsOf({ ranks, rows }: Part, grid: Grid, data: FloatArray, size: [number, number]): Float64Array {
  const [nx, ny] = grid.cells;
  const painted = isUniform(grid) ? undefined : paintCells(grid, data, size, rows.first);
  const [sums, counts] = painted ? pixelSums(painted, size, size) : pixelSums(data, [nx, ny], size, rows.first);
  for (const values of [sums, counts]) ranks.reduce(values, 'sum');
  return sums.map((sum, pixel) => sum / counts[pixel]);
}

/** The picture that `drawField` makes of the whole grid, from this rank's rows. One rank gets it. */
export function drawJointly(
  part: Part,
  grid: Grid,
  data: FloatArray,
  label: string,
  title: string,
  exact?: Curve,
): Uint8Array | undefined {
  const { ranks, rows } = part;
  const [nx, ny, nz] = grid.cells;
  if (ny === undefined) {
    const curve = profile(part, grid, data);
    return ranks.rank === 0 ? drawProfile(curve, label, title, exact) : undefined;
  }
  if (nz !== undefined) {
    const layer = layerToDraw(ranks.gather(maskedPerLayer(data, nx * ny)).flat());
    if (layer < rows.first || layer >= endOf(rows)) return undefined;
    return drawLayer(grid, data.subarray((layer - rows.first) * nx * ny).subarray(0, nx * ny), label, title, layer);
  }
  const box = boxOf(grid);
  const pixels = pixelsOf(part, grid, data, mapSize(box));
  const extremes = typedLike(data, ranks.gather(extremesOf([data])).flat());
  if (ranks.rank > 0) return undefined;
  return drawPixels(pixels, displayRange([extremes]), { ...box, label, title });
}
