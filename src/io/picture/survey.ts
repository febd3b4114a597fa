import type { FloatArray } from '../../base/precision.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { isUniform } from '../../mesh/grid/positions.js';
import { paintCells } from './quadrilaterals.js';
import { extremesOf } from './range.js';
import { resample, type Size } from './resample.js';

/** What a map needs of a whole 2D field, from a process that may hold only some of its rows. All ask together. */
export interface Survey {
  /** The first row that is held. */
  readonly first: number;
  /** Over the grid's bounding box, row 0 lowest. */
  pixelsOf(data: FloatArray, size: Size): Float64Array;
  /** Some values, among which are the least and the greatest. */
  extremesOf(data: FloatArray): FloatArray;
  /** The rows just below and above those that are held, where the grid has them. */
  rowsBeside(data: FloatArray): readonly (ArrayLike<number> | undefined)[];
}

/** The type decides what a picture takes for rounding. */
export function typedLike(model: FloatArray, values: readonly number[]): FloatArray {
  return (model instanceof Float32Array ? Float32Array : Float64Array).from(values);
}

export function wholeSurvey(grid: Grid): Survey {
  const [nx, ny] = grid.cells;
  return {
    first: 0,
    pixelsOf(data, size) {
      if (data.length !== nx * ny) throw new RangeError(`${nx} by ${ny} cells cannot hold ${data.length} values.`);
      return isUniform(grid) ? resample(data, [nx, ny], size) : paintCells(grid, data, size);
    },
    extremesOf: (data) => typedLike(data, extremesOf([data])),
    rowsBeside: () => [],
  };
}
