import type { FloatArray } from '../../base/precision.js';
import { cellCentre, type Grid } from '../../mesh/grid/grid.js';
import { cellPosition } from '../../mesh/grid/positions.js';
import { landColor } from './color.js';
import { extremesOf, fractionOf } from './range.js';
import type { Size } from './resample.js';
import { smoothed } from './smooth.js';
import type { Survey } from './survey.js';

/** Towards the sun: north-west and 45 degrees up, as on maps. */
const SUN = [-0.5, 0.5, Math.SQRT1_2];
/** Heights are scaled until the root mean square of the slope is this, so that a flood plain shows as well as a gorge. */
const SHOWN_SLOPE = 0.4;
/** The share of the light that a slope in shadow still gets. */
const AMBIENT = 0.55;

/** The bed's slopes along x and y in each cell that is held, by differences between its neighbours. */
function slopesOf(grid: Grid, bed: FloatArray, survey: Survey): Float32Array[] {
  const [nx, ny] = grid.cells;
  const [below, above] = survey.rowsBeside(bed);
  const heightAt = (i: number, j: number): number =>
    bed[i + nx * (j - survey.first)] ?? (j < survey.first ? below : above)?.[i];
  const placeOf = (axis: number, i: number, j: number): number =>
    grid.nodes ? cellPosition(grid, [i, j])[axis] : cellCentre(grid, axis, axis ? j : i);
  const slopes = [new Float32Array(bed.length), new Float32Array(bed.length)];
  for (let cell = 0; cell < bed.length; cell++) {
    const [i, j] = [cell % nx, survey.first + Math.floor(cell / nx)];
    const [west, east] = [Math.max(0, i - 1), Math.min(nx - 1, i + 1)];
    const [south, north] = [Math.max(0, j - 1), Math.min(ny - 1, j + 1)];
    const [xi, yi] = [placeOf(0, east, j) - placeOf(0, west, j), placeOf(1, east, j) - placeOf(1, west, j)];
    const [xj, yj] = [placeOf(0, i, north) - placeOf(0, i, south), placeOf(1, i, north) - placeOf(1, i, south)];
    const [zi, zj] = [heightAt(east, j) - heightAt(west, j), heightAt(i, north) - heightAt(i, south)];
    slopes[0][cell] = (zi * yj - zj * yi) / (xi * yj - xj * yi) || 0;
    slopes[1][cell] = (zj * xi - zi * xj) / (xi * yj - xj * yi) || 0;
  }
  return slopes;
}

/** A 2D bed, tinted by height and lit from one side: red, green, blue and alpha for each pixel, the top row first. */
export function shadedRelief(grid: Grid, bed: FloatArray, size: Size, survey: Survey): Uint8ClampedArray<ArrayBuffer> {
  const inCells = [bed, ...slopesOf(grid, bed, survey)].map((data) => survey.pixelsOf(data, size));
  const [heights, east, north] = inCells.map((pixels) => smoothed(grid, pixels, size));
  const [lowest, highest] = extremesOf([heights]);
  // Where the bed crosses 0, that is mostly the sea's level, and the tints go to the land above it.
  const tinted = [highest > 0 ? Math.max(0, lowest) : lowest, highest] as const;
  const squares = east.map((slope, pixel) => slope ** 2 + north[pixel] ** 2);
  const ofLand = squares.filter((square, pixel) => square >= 0 && heights[pixel] >= tinted[0]);
  const scale = SHOWN_SLOPE / (Math.sqrt(ofLand.reduce((sum, square) => sum + square, 0) / ofLand.length) || 1);

  const image = new Uint8ClampedArray(4 * heights.length);
  heights.forEach((height, pixel) => {
    if (Number.isNaN(inCells[0][pixel])) return;
    const facing = SUN[2] - scale * (SUN[0] * east[pixel] + SUN[1] * north[pixel]);
    const direct = Math.max(0, facing / Math.sqrt(1 + scale ** 2 * squares[pixel])) / SUN[2];
    const light = AMBIENT + (1 - AMBIENT) * direct;
    const color = landColor(fractionOf(height, tinted) || 0);
    const start = 4 * ((pixel % size[0]) + size[0] * (size[1] - 1 - Math.floor(pixel / size[0])));
    for (let part = 0; part < 3; part++) image[start + part] = light * color[part];
    image[start + 3] = 255;
  });
  return image;
}
