import { product } from '../../base/lists.js';
import type { FloatArray } from '../../base/precision.js';
import type { Layout } from './layout.js';

/** A place in an array whose last axis is the fastest. */
export interface Corner {
  readonly data: FloatArray;
  readonly shape: readonly number[];
  readonly start: readonly number[];
}

/** Copies a box of this size from one array to another, a row at a time. */
export function copyBox(from: Corner, to: Corner, size: readonly number[]): void {
  const length = size[size.length - 1];
  const placeOf = ({ shape, start }: Corner, row: number): number => {
    let [place, stride, rest] = [0, 1, row * length];
    for (let axis = size.length - 1; axis >= 0; axis--) {
      place += (start[axis] + (rest % size[axis])) * stride;
      rest = Math.floor(rest / size[axis]);
      stride *= shape[axis];
    }
    return place;
  };
  for (let row = 0, rows = product(size) / length; row < rows; row++) {
    const first = placeOf(from, row);
    to.data.set(from.data.subarray(first, first + length), placeOf(to, row));
  }
}

/** One component's cells in a padded array, and in an array that has no ghost cells. */
function corners(layout: Layout, padded: FloatArray, component: number, bare: FloatArray): [Corner, Corner] {
  const [size, halo] = [layout.interior.size, layout.halo].map((offset) => [...offset].reverse());
  const plane = padded.subarray(component * layout.plane, (component + 1) * layout.plane);
  return [
    { data: plane, shape: size.map((cells, axis) => cells + 2 * halo[axis]), start: halo },
    { data: bare, shape: size, start: [0, 0, 0] },
  ];
}

export function takeInterior(layout: Layout, padded: FloatArray, component: number): FloatArray {
  const cells = new (padded instanceof Float32Array ? Float32Array : Float64Array)(product(layout.interior.size));
  const [inside, bare] = corners(layout, padded, component, cells);
  copyBox(inside, bare, bare.shape);
  return cells;
}

export function putInterior(layout: Layout, padded: FloatArray, component: number, cells: FloatArray): void {
  const [inside, bare] = corners(layout, padded, component, cells);
  copyBox(bare, inside, bare.shape);
}
