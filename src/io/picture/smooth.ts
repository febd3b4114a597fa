import { cellWidth, type Grid } from '../../mesh/grid/grid.js';
import { widthAt } from '../../mesh/grid/positions.js';
import type { Size } from './resample.js';

/** For each pixel along an axis, half the width of its cell in pixels. On a mapped grid, that of a mean cell. */
function halfWidths(grid: Grid, axis: number, count: number): Float64Array {
  const pixel = (grid.upper[axis] - grid.lower[axis]) / count;
  const edges = grid.nodes ? undefined : grid.edges?.[axis];
  return new Float64Array(count).map((_, place) => {
    const width = edges ? widthAt(edges, grid.lower[axis] + (place + 0.5) * pixel) : cellWidth(grid, axis);
    return Math.max(1, width / pixel) / 2;
  });
}

function meanAlong(axis: number, pixels: Float64Array, size: Size, reaches: Float64Array): Float64Array {
  const [count, stride, lineStride] = axis === 0 ? [size[0], 1, size[0]] : [size[1], size[0], 1];
  const [sums, weights] = [new Float64Array(count + 2), new Float64Array(count + 2)];
  const upTo = (totals: Float64Array, end: number): number => {
    const held = Math.min(count, Math.max(0, end));
    const whole = Math.floor(held);
    return totals[whole] + (held - whole) * (totals[whole + 1] - totals[whole]);
  };
  const means = new Float64Array(pixels.length);
  for (let line = 0; line < size[1 - axis]; line++) {
    for (let place = 0; place < count; place++) {
      const value = pixels[line * lineStride + place * stride];
      sums[place + 1] = sums[place] + (Number.isNaN(value) ? 0 : value);
      weights[place + 1] = weights[place] + (Number.isNaN(value) ? 0 : 1);
    }
    for (let place = 0; place < count; place++) {
      const [from, to] = [place + 0.5 - reaches[place], place + 0.5 + reaches[place]];
      means[line * lineStride + place * stride] =
        (upTo(sums, to) - upTo(sums, from)) / (upTo(weights, to) - upTo(weights, from));
    }
  }
  return means;
}

/** A mean over one cell's width, which turns the steps between a grid's cells into slopes. NaN is left out of it. */
export function smoothed(grid: Grid, pixels: Float64Array, size: Size): Float64Array {
  return [0, 1].reduce((each, axis) => meanAlong(axis, each, size, halfWidths(grid, axis, size[axis])), pixels);
}
