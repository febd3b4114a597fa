import type { FloatArray } from '../../base/precision.js';
import type { Storage } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import { putInterior, takeInterior } from '../../ir/fields/boxes.js';
import { Field, type State } from '../../ir/fields/field.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { Kernel, Store } from '../../ir/kernel/kernel.js';
import type { NamedArray } from '../../ir/runtime/engine.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Update } from './scheme.js';

/** What carried planes add to the kernels that store one update. */
export interface Posting {
  /** The stores of the update's state, changed or with more. The guard asks again for the repaired update. */
  amend(update: Update, stores: readonly Store<Scalar>[]): readonly Store<Scalar>[];
  /** The stores that go with a source's new state, for a later kernel that replaces it in some cells. */
  revise(isReplaced: Scalar, state: State): Store<Scalar>[];
}

/** What a conserved variable has gained so far, in the cells of one process. */
export interface Flows {
  readonly name: string;
  readonly sources: number;
  /** Through each side that is open, as `x_lower`. */
  readonly sides: Readonly<Record<string, number>>;
  /** Names the planes and the sides of the sums. Where these differ, a checkpoint's sums do not go on. */
  readonly planes: string;
}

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
  /** Sees each update of a step that goes into this storage. */
  posting?(storage: Storage): Posting;
  /** The kernels that write the planes once a step has made its state, if the integrator does not. */
  closing?(current: Storage, next: Storage): Kernel[];
  /** Fields that can be read, each from a stored state. */
  readonly fields?: ReadonlyMap<string, (state: Storage) => Scalar>;
  flows?(layout: Layout, state: FloatArray): Flows[];
  /** Set if they place the cells: the grid of a state, and the gradient on it of a field of the loaded state `u`. */
  readonly geometry?: { gridIn(layout: Layout, state: FloatArray): Grid; gradient(field: Field, u: Field): State };
}

export function postingInto(storage: Storage, carried: readonly CarriedPlanes[]): Posting {
  const all = carried.flatMap((planes) => planes.posting?.(storage) ?? []);
  return {
    amend: (update, stores) => all.reduce((amended, each) => each.amend(update, amended), stores),
    revise: (isReplaced, state) => all.flatMap((each) => each.revise(isReplaced, state)),
  };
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
