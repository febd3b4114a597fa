import { range } from '../../base/lists.js';
import {
  ORIGIN,
  nodesUnder,
  translate,
  type Offset,
  type ReductionVariable,
  type Reference,
  type Storage,
} from '../expression/node.js';
import { asNumber, leaf, parameter, type Scalar } from '../expression/scalar.js';
import { createSharer } from '../expression/share.js';
import { CENTRES, Field, type State } from '../fields/field.js';
import type { Region } from '../fields/layout.js';
import type { List } from './list.js';

export interface Store<Value = Reference> {
  readonly storage: Storage;
  readonly component: number;
  readonly offset: Offset;
  /** In a line kernel, the index along the line. */
  readonly at?: Reference;
  readonly value: Value;
}

export interface Reduction<Value = Reference> {
  readonly reducer: ReductionVariable;
  /** The cell that `locate` reports, if it is not the current one. */
  readonly offset?: Offset;
  readonly value: Value;
}

/** Values that the kernels after it solve for, and the expressions that they make zero. Analysis reads this. */
export interface Definition {
  readonly storages: readonly Storage[];
  readonly residual: readonly Reference[];
  /** They are zero in a uniform flow. Otherwise each storage is a state. */
  readonly areChanges: boolean;
}

/** A storage that holds the exact derivative, per cell, of some values. Analysis reads this. */
export interface ExactDerivative {
  readonly storage: Storage;
  readonly axis: number;
  readonly of: readonly Reference[];
}

/** What is computed at each cell of a region, in any order. */
export interface Kernel {
  readonly name: string;
  /**
   * `boundary` kernels fill ghost cells. `repair` kernels belong to the guard, and most steps skip them. `line` kernels
   * reach along whole lines of the grid, and have no reductions: see line.ts.
   */
  readonly role: 'stencil' | 'boundary' | 'repair' | 'line';
  readonly lineAxis?: number;
  /** What the line kernels that end with this one have made. */
  readonly derivative?: ExactDerivative;
  readonly region: Region;
  /** In a slab's piece of a kernel: the region in the whole grid, counted like its own. */
  readonly uncut?: Region;
  /** Makes it temporary: see temporary.ts. How far its region extends below and above the grid. */
  readonly margins?: readonly [Offset, Offset];
  readonly stores: readonly Store[];
  readonly reductions: readonly Reduction[];
  /** The kernel runs only if this reducer is above zero, or above the argument `ROUND` if it has that. */
  readonly onlyIf?: ReductionVariable;
  /** It matters only in the cells that raised `onlyIf`, so other processes need not learn of that. */
  readonly isLocal?: boolean;
  /** Parameters that have a value of their own in this copy of a kernel. The copies share their code. */
  readonly arguments?: Readonly<Record<string, number>>;
  readonly defines?: Definition;
  /** It only records what the step has done, so the flow does not depend on it. */
  readonly isPassive?: boolean;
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
    stores: stores.map((store) => ({
      ...store,
      ...(store.at && { at: share(store.at) }),
      value: share(asNumber(store.value)),
    })),
    reductions: reductions.map((reduction) => ({ ...reduction, value: share(asNumber(reduction.value)) })),
  };
}

/** The argument that counts the rounds of an iteration, from 0. */
export const ROUND = 'round';

const argumentName = (name: string): string => `argument ${name}`;

/** A number that differs between the copies of a kernel. */
export function argument(name: string): Scalar {
  return parameter(argumentName(name), 0);
}

export function withArguments(kernel: Kernel, values: Readonly<Record<string, number>>): Kernel {
  const named = Object.entries(values).map(([name, value]) => [argumentName(name), value]);
  return { ...kernel, arguments: { ...kernel.arguments, ...Object.fromEntries(named) } };
}

export function roundOf(kernel: Kernel): number | undefined {
  return kernel.arguments?.[argumentName(ROUND)];
}

/** Kernels with the same key have the same code. Copies must agree on `onlyIf`. */
export function codeKeyOf(kernel: Kernel): object {
  return kernel.arguments ? kernel.stores : kernel;
}

/** One of each set of copies. */
export function distinctKernels(kernels: readonly Kernel[]): Kernel[] {
  return [...new Map(kernels.map((kernel) => [codeKeyOf(kernel), kernel])).values()];
}

export function storesOf(storage: Storage, state: State, offset: Offset = ORIGIN): Store<Scalar>[] {
  return state.map((value, component) => ({ storage, component, offset, value }));
}

export function planeOf(storage: Storage, component: number): Scalar {
  return leaf({ kind: 'load', storage, component }, storage.names?.[component]);
}

function planesIn(storage: Storage, first: number, count: number): Field {
  const loads = range(count).map((place) => planeOf(storage, first + place));
  return new Field(loads, CENTRES);
}

export function fieldIn(storage: Storage): Field {
  return planesIn(storage, 0, storage.components - (storage.carried ?? 0));
}

/** The first planes that a state carries, which are the scheme's. They can be read at the current cell only. */
export function carriedIn(storage: Storage, count: number): Field {
  const { components, carried = 0 } = storage;
  return planesIn(storage, components - carried, count);
}

/** The values of the stores and of the reductions, then the stores' indices. */
export function rootsOf({ stores, reductions }: Kernel): Reference[] {
  return [...[...stores, ...reductions].map(({ value }) => value), ...stores.flatMap(({ at }) => at ?? [])];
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
  const { reducer, value } = reductions[place];
  if (reducer.kind !== 'maximum') return place;
  return reductions.findIndex(
    (other) =>
      other.reducer.kind === 'maximum' &&
      other.value.node === value.node &&
      `${other.value.offset}` === `${value.offset}`,
  );
}

/** A kernel's expressions as they are at the ends of its margins, so that their reach counts from the grid's cells. */
export function outermostRoots(kernel: Kernel): Reference[] {
  const roots = rootsOf(kernel);
  return kernel.margins?.flatMap((margin) => roots.map((root) => translate(root, margin))) ?? roots;
}
