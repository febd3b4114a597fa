import { CaseError } from '../../../base/errors.js';

/** As NumPy names them. */
export type NumberType = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'i8' | 'u8' | 'f4' | 'f8';

export type Attribute = string | { readonly type: NumberType; readonly values: readonly number[] };

/** An array of numbers, in either kind of file. One with no dimensions, of any type, serves for its attributes. */
export interface Variable {
  /** With the groups that it is in, as in "survey/depth". */
  readonly name: string;
  readonly type: NumberType;
  /** The last is the fastest. */
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  attribute(name: string): Attribute | undefined;
  /** The values as they are stored. `fixed` has an index for each dimension of which only one layer is wanted. */
  read(fixed?: readonly (number | undefined)[]): Float64Array;
}

/** The variables serve only until `use` returns. */
export type NetCdfFile = <Result>(use: (variables: readonly Variable[]) => Result) => Result;

export function damaged(cause: string): CaseError {
  return new CaseError([], `the NetCDF file is damaged: ${cause}. Get the whole file, or write it again.`);
}

/** Where each of the values that `fixed` chooses lies in an array with these strides. */
export function placesOf(
  shape: readonly number[],
  strides: readonly number[],
  fixed: readonly (number | undefined)[] = [],
): { count: number; placeOf(value: number): number } {
  const free = [...shape.keys()].filter((axis) => fixed[axis] === undefined).reverse();
  const start = strides.reduce((sum, stride, axis) => sum + stride * (fixed[axis] ?? 0), 0);
  return {
    count: free.reduce((count, axis) => count * shape[axis], 1),
    placeOf(value) {
      let [place, rest] = [start, value];
      for (const axis of free) {
        place += (rest % shape[axis]) * strides[axis];
        rest = Math.floor(rest / shape[axis]);
      }
      return place;
    },
  };
}
