import { select } from '../../ir/expression/functions.js';
import type { Storage } from '../../ir/expression/node.js';
import { leaf, type Scalar } from '../../ir/expression/scalar.js';
import type { Field, State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { createKernel, storesOf, type Reduction } from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { isKernel, type Pass } from './ghost-fill.js';
import type { Space } from './space.js';

/** The start-up of a multistep scheme, for a step that has no older level to use: the passes that it needs, and its state. */
export interface StartUp {
  readonly passes: readonly Pass[];
  readonly state: Field;
}

/** Like the guard's, these kernels reach a GPU only in the batches that need them. */
function onlyIfFresh(pass: Pass): Pass {
  const traits = { role: 'repair', onlyIf: controlReducers.fresh } as const;
  if (!isKernel(pass)) return { ...pass, traits: { ...pass.traits, ...traits } };
  return { ...pass, ...traits, role: pass.role === 'line' ? 'line' : traits.role };
}

/** The reductions of a usual update. In a fresh step they count for nothing, and call for the kernels that replace it. */
export function unlessFresh(reductions: readonly Reduction<Scalar>[]): Reduction<Scalar>[] {
  const isFresh = leaf({ kind: 'reducer', reducer: controlReducers.fresh }).above(0);
  return [
    ...reductions.map(({ reducer, value }) => ({ reducer, value: select(isFresh, 0, value) })),
    { reducer: controlReducers.trouble, value: isFresh },
  ];
}

/** The passes that write over a usual update in a fresh step. */
export function freshPasses(
  { grid }: Space,
  name: string,
  { passes, state: { values } }: StartUp,
  storage: Storage,
  observe: (state: State) => Reduction<Scalar>[],
): Pass[] {
  const parts = { region: interiorOf(grid), stores: storesOf(storage, values), reductions: observe(values) };
  return [...passes, createKernel({ name: `${name}, start`, role: 'stencil', ...parts })].map(onlyIfFresh);
}
