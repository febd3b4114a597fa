import { select } from '../expression/functions.js';
import type { Storage } from '../expression/node.js';
import { leaf, type Scalar } from '../expression/scalar.js';
import { interiorOf } from '../grid/layout.js';
import type { Field, State } from '../operators/field.js';
import type { Pass } from './ghost-fill.js';
import { createKernel, storesOf, type Kernel, type Reduction } from './kernel.js';
import type { Space } from './space.js';
import { controlRegisters } from './time-control.js';

/** How an update is made in a step whose carried planes do not hold: the passes that it needs, and its state. */
export interface Afresh {
  readonly passes: readonly Pass[];
  readonly state: Field;
}

/** Like the guard's, these kernels reach a GPU only in the batches that need them. */
function onlyIfFresh(pass: Pass): Pass {
  const traits = { role: 'repair', onlyIf: controlRegisters.fresh } as const;
  if (!('region' in pass)) return { ...pass, traits: { ...pass.traits, ...traits } };
  return { ...pass, ...traits, role: pass.role === 'line' ? 'line' : traits.role };
}

export function startsAfresh({ onlyIf }: Kernel): boolean {
  return onlyIf === controlRegisters.fresh;
}

/** The reductions of a usual update. In a fresh step they count for nothing, and call for the kernels that replace it. */
export function unlessFresh(reductions: readonly Reduction<Scalar>[]): Reduction<Scalar>[] {
  const isFresh = leaf({ kind: 'register', register: controlRegisters.fresh }).above(0);
  return [
    ...reductions.map(({ register, value }) => ({ register, value: select(isFresh, 0, value) })),
    { register: controlRegisters.trouble, value: isFresh },
  ];
}

/** The passes that write over a usual update in a fresh step. */
export function freshPasses(
  { grid }: Space,
  name: string,
  { passes, state: { values } }: Afresh,
  storage: Storage,
  observe: (state: State) => Reduction<Scalar>[],
): Pass[] {
  const parts = { region: interiorOf(grid), stores: storesOf(storage, values), reductions: observe(values) };
  return [...passes, createKernel({ name: `${name}, start`, role: 'stencil', ...parts })].map(onlyIfFresh);
}
