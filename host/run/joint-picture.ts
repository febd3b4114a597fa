import type { FloatArray } from '../../src/base/precision.js';
import {
  drawLayer,
  layerToDraw,
  mapOf,
  maskedPerLayer,
  profileOf,
  type Subject,
} from '../../src/io/picture/field-picture.js';
import { paintCells } from '../../src/io/picture/quadrilaterals.js';
import { extremesOf } from '../../src/io/picture/range.js';
import { pixelSums } from '../../src/io/picture/resample.js';
import { typedLike, type Survey } from '../../src/io/picture/survey.js';
import { endOf } from '../../src/ir/plan/rows.js';
import type { Grid } from '../../src/mesh/grid/grid.js';
import { isUniform } from '../../src/mesh/grid/positions.js';
import type { Part } from '../mpi/part.js';

/** A longer line is thinned. It is still many cells to a pixel. */
const MOST_POINTS = 2 ** 16;

export function jointSurvey({ ranks, rows }: Part, grid: Grid): Survey {
  const [nx, ny] = grid.cells;
  return {
    first: rows.first,
    // Each rank adds its cells to the pixels that they fall in.
    pixelsOf(data, size) {
      const painted = isUniform(grid) ? undefined : paintCells(grid, data, size, rows.first);
      const [sums, counts] = painted ? pixelSums(painted, size, size) : pixelSums(data, [nx, ny], size, rows.first);
      for (const values of [sums, counts]) ranks.reduce(values, 'sum');
      return sums.map((sum, pixel) => sum / counts[pixel]);
    },
    extremesOf: (data) => typedLike(data, ranks.gather(extremesOf([data])).flat()),
    rowsBeside(data) {
      const ends = ranks.gather([data.slice(0, nx), data.slice(-nx)]);
      return [ends[ranks.rank - 1]?.[1], ends[ranks.rank + 1]?.[0]];
    },
  };
}

/** The picture that `drawField` makes of the whole grid, from this rank's rows. One rank gets it. */
export function drawJointly(part: Part, subject: Subject): Uint8Array | undefined {
  const { ranks, rows } = part;
  const [nx, ny, nz] = subject.grid.cells;
  if (nz !== undefined) {
    const layer = layerToDraw(ranks.gather(maskedPerLayer(subject.data, nx * ny)).flat());
    return layer < rows.first || layer >= endOf(rows) ? undefined : drawLayer(subject, layer, rows.first);
  }
  const stride = Math.ceil(nx / MOST_POINTS);
  const thin = (data: FloatArray): FloatArray => {
    const parts = ranks.collect(data.filter((_, cell) => (rows.first + cell) % stride === 0));
    return typedLike(
      data,
      parts.flatMap((values) => [...values]),
    );
  };
  const draw = ny === undefined ? profileOf(subject, thin, stride) : mapOf(subject, jointSurvey(part, subject.grid));
  return ranks.rank === 0 ? draw() : undefined;
}
