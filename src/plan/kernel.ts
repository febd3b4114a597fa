import { ORIGIN, nodesUnder, type Offset, type Reference, type Register, type Storage } from '../expression/node.js';
import { asNumber, leaf, type Scalar } from '../expression/scalar.js';
import { createSharer } from '../expression/share.js';
import type { Region } from '../grid/layout.js';
import { range } from '../lists.js';
import { CENTRES, Field, type State } from '../operators/field.js';
import type { List } from './list.js';

export interface Store<Value = Reference> {
  readonly storage: Storage;
  readonly component: number;
  readonly offset: Offset;
  readonly value: Value;
}

export interface Reduction<Value = Reference> {
  readonly register: Register;
  /** The cell that `locate` reports, if it is not the current one. */
  readonly offset?: Offset;
  readonly value: Value;
}

/** What is computed at each cell of a region, in any order. */
export interface Kernel {
  readonly name: string;
  /** `boundary` kernels fill ghost cells. `repair` kernels belong to the guard, and most steps skip them. */
  readonly role: 'stencil' | 'boundary' | 'repair';
  readonly region: Region;
  readonly stores: readonly Store[];
  readonly reductions: readonly Reduction[];
  /** The kernel runs only if this register is not zero. */
  readonly onlyIf?: Register;
  /** Makes it sparse: see `List`. Its role is `boundary`, its region one cell, and it has no reductions. */
  readonly list?: List;
}

type Draft = Omit<Kernel, 'stores' | 'reductions'> & {
  readonly stores?: readonly Store<Scalar>[];
  readonly reductions?: readonly Reduction<Scalar>[];
};

/** A kernel in which equal subexpressions are one node. */
export function createKernel({ stores = [], reductions = [], ...rest }: Draft): Kernel {
  const share = createSharer();
  return {
    ...rest,
    stores: stores.map((store) => ({ ...store, value: share(asNumber(store.value)) })),
    reductions: reductions.map((reduction) => ({ ...reduction, value: share(asNumber(reduction.value)) })),
  };
}

export function storesOf(storage: Storage, state: State, offset: Offset = ORIGIN): Store<Scalar>[] {
  return state.map((value, component) => ({ storage, component, offset, value }));
}

export function fieldIn(storage: Storage): Field {
  const loads = range(storage.components).map((component) => leaf({ kind: 'load', storage, component }));
  return new Field(loads, CENTRES);
}

export function rootsOf(kernel: Kernel): Reference[] {
  return [...kernel.stores, ...kernel.reductions].map(({ value }) => value);
}

export function storagesRead(kernel: Kernel): Storage[] {
  const loaded = nodesUnder(rootsOf(kernel)).flatMap((node) => (node.kind === 'load' ? [node.storage] : []));
  return [...new Set(loaded)].filter((storage) => storage !== kernel.list);
}

export function storagesWritten(kernel: Kernel): Storage[] {
  return [...new Set(kernel.stores.map(({ storage }) => storage))];
}

/** The place of the kernel's first maximum of the same value as this reduction. The two can share a partial result. */
export function twinOf({ reductions }: Kernel, place: number): number {
  const { register, value } = reductions[place];
  if (register.kind !== 'maximum') return place;
  return reductions.findIndex(
    (other) =>
      other.register.kind === 'maximum' &&
      other.value.node === value.node &&
      `${other.value.offset}` === `${value.offset}`,
  );
}
