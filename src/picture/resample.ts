import { isDrawable } from './range.js';

/**
 * Resizes a row-major field: the nearest cell where a pixel is smaller than a cell, and the mean of the cells in a
 * pixel where it is larger. Cells without a value are left out, and a pixel with none is NaN.
 */
export function resample(
  data: Float32Array | Float64Array,
  [nx, ny]: readonly [number, number],
  [width, height]: readonly [number, number],
): Float64Array {
  const columns = cellSpans(nx, width);
  const pixels = new Float64Array(width * height);
  cellSpans(ny, height).forEach(([firstRow, endRow], y) => {
    columns.forEach(([firstColumn, endColumn], x) => {
      let sum = 0;
      let count = 0;
      for (let j = firstRow; j < endRow; j++) {
        for (let i = firstColumn; i < endColumn; i++) {
          const value = data[j * nx + i];
          if (!isDrawable(value)) continue;
          sum += value;
          count++;
        }
      }
      pixels[y * width + x] = sum / count;
    });
  });
  return pixels;
}

/** For each pixel, its first cell and the one after its last. */
function cellSpans(cells: number, pixels: number): [number, number][] {
  return Array.from({ length: pixels }, (_, pixel) => {
    if (cells > pixels) return [Math.round((pixel * cells) / pixels), Math.round(((pixel + 1) * cells) / pixels)];
    const nearest = Math.floor(((pixel + 0.5) * cells) / pixels);
    return [nearest, nearest + 1];
  });
}
