import { remember } from '../../base/lists.js';
import type { Kernel, Store } from '../../ir/kernel/kernel.js';
import type { Pipeline, RowStage } from './stages.js';
import { NARROW_BYTES, type Vectors } from './vectors.js';

/** A plane that a kernel goes through, and a place in it. */
export type Stream = Pick<Store, 'storage' | 'component' | 'offset'>;

/**
 * What each stage asks the cache for. The short rows of wide vectors defeat the processor's own prefetching, and only a
 * row's first and last stages touch the state. So all of them share the job of asking for the next row.
 */
export function prefetchesOf(kernel: Kernel, { stages }: Pipeline, { width }: Vectors): Map<RowStage, Stream[]> {
  const shares = new Map<RowStage, Stream[]>();
  if (width === NARROW_BYTES || kernel.role !== 'stencil' || kernel.region.size[1] === 1) return shares;
  const used = new Set(
    stages.flatMap(({ values }) => values.flatMap(({ operands }) => operands.map(({ value }) => value))),
  );
  const loads = [...used].flatMap(({ node, front }) => (node.kind === 'load' ? [{ ...node, offset: front }] : []));
  const turns = stages.filter(({ runsOnce }) => !runsOnce);
  [...loads, ...kernel.stores].forEach(({ storage, component, offset: [, y, z] }, place, { length }) => {
    const stage = turns[Math.floor(((place + 0.5) * turns.length) / length)];
    remember(shares, stage, () => []).push({ storage, component, offset: [0, y + 1, z] });
  });
  return shares;
}
