import { isDrawable } from './range.js';

export type Size = readonly [number, number];

/**
 * Resizes a row-major field: the nearest cell where a pixel is smaller than a cell, and the mean of the cells in a
 * pixel where it is larger. Cells without a value are left out, and a pixel with none is NaN.
 */
export function resample(data: Float32Array | Float64Array, cells: Size, size: Size): Float64Array {
  const [sums, counts] = pixelSums(data, cells, size);
  return sums.map((sum, pixel) => sum / counts[pixel]);
}

/** What the rows in `data`, which start at `first`, add to each pixel's mean. */
export function pixelSums(
  data: Float32Array | Float64Array,
  [nx, ny]: Size,
  [width, height]: Size,
  first = 0,
): [sums: Float64Array, counts: Float64Array] {
  const columns = cellSpans(nx, width);
  const [sums, counts] = [new Float64Array(width * height), new Float64Array(width * height)];
  cellSpans(ny, height).forEach(([firstRow, endRow], y) => {
    const [from, to] = [Math.max(0, firstRow - first), Math.min(data.length / nx, endRow - first)];
    columns.forEach(([firstColumn, endColumn], x) => {
      for (let j = from; j < to; j++) {
        for (let i = firstColumn; i < endColumn; i++) {
          const value = data[j * nx + i];
          if (!isDrawable(value)) continue;
          sums[y * width + x] += value;
          counts[y * width + x]++;
        }
      }
    });
  });
  return [sums, counts];
}

/** For each pixel, its first cell and the one after its last. */
function cellSpans(cells: number, pixels: number): [number, number][] {
  return Array.from({ length: pixels }, (_, pixel) => {
    if (cells > pixels) return [Math.round((pixel * cells) / pixels), Math.round(((pixel + 1) * cells) / pixels)];
    const nearest = Math.floor(((pixel + 0.5) * cells) / pixels);
    return [nearest, nearest + 1];
  });
}
