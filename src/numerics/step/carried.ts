import type { FloatArray } from '../../base/precision.js';
import { putInterior, takeInterior } from '../../ir/fields/boxes.js';
import { Field, type State } from '../../ir/fields/field.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { NamedArray } from '../../ir/runtime/engine.js';
import type { Grid } from '../../mesh/grid/grid.js';

/** Planes that follow the conserved variables in the state's buffers, from step to step and into checkpoints. */
export interface CarriedPlanes {
  readonly names: readonly string[];
  /** Adds them to a first state that has its conserved variables. By default they are zero. */
  initialise?(layout: Layout, state: FloatArray): void;
  save(layout: Layout, state: FloatArray): [string, NamedArray][];
  /** False if the checkpoint lacks them, so that they start again. */
  restore(layout: Layout, state: FloatArray, arrays: ReadonlyMap<string, NamedArray>): boolean;
  /** Called when the host has replaced these primitive fields. */
  follow?(layout: Layout, state: FloatArray, fields: readonly string[]): void;
  /** Set if they place the cells: the grid of a state, and the gradient on it of a field of the loaded state `u`. */
  readonly geometry?: { gridIn(layout: Layout, state: FloatArray): Grid; gradient(field: Field, u: Field): State };
}

/** Makes planes that start at this component of the state. */
export type Carrier = (grid: Grid, first: number) => CarriedPlanes;

/** Planes with one value for each cell. */
export function cellPlanes(names: readonly string[]): Carrier {
  return ({ cells }, first) => {
    const [shape, keys] = [cells.toReversed(), names.map((name) => `carried/${name}`)];
    return {
      names,
      save: (layout, state) =>
        keys.map((key, place) => [key, { data: takeInterior(layout, state, first + place), shape }]),
      restore: (layout, state, arrays) =>
        keys.every((key, place) => {
          const array = arrays.get(key);
          if (!array || String(array.shape) !== String(shape)) return false;
          putInterior(layout, state, first + place, array.data);
          return true;
        }),
    };
  };
}
