import { nodesUnder, type ReductionVariable, type Storage } from '../../ir/expression/node.js';
import { outermostRoots, rootsOf, storagesRead, storagesWritten, type Kernel } from '../../ir/kernel/kernel.js';
import { reachOf } from '../../ir/kernel/reach.js';
import type { Condition, Phase, Piece, Plan, Stage } from '../../ir/plan/plan.js';
import type { Cut } from '../../ir/plan/rows.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { fillsEnds } from './piece.js';

/** What decides a step's fate. Counts stay with each process, as their sum may not fit a reducer. */
const SETTLING = Object.values(controlReducers).filter(({ kind }) => kind !== 'count');

/** What was written under one condition has to be passed on only under that condition. */
function conditionOf(writers: readonly Kernel[], unreduced: ReadonlyMap<ReductionVariable, unknown>): Condition {
  const onlyIf = writers[0]?.onlyIf;
  const isShared = onlyIf && !unreduced.has(onlyIf) && writers.every((writer) => writer.onlyIf === onlyIf);
  return isShared ? { onlyIf, isRepair: writers[0].role === 'repair' } : { isRepair: false };
}

/** For each storage, how many rows beyond a slab's own the kernel reads. */
function depthsOf(kernel: Kernel, { axis, depth }: Cut): Map<Storage, number> {
  if (kernel.list) return new Map(storagesRead(kernel).map((storage) => [storage, depth]));
  if (fillsEnds(kernel, axis)) return new Map();
  return new Map([...reachOf(outermostRoots(kernel))].map(([storage, reach]) => [storage, reach[axis]]));
}

function withHalos({ components, carried = 0 }: Storage): number {
  return components - carried;
}

function reducersRead(kernel: Kernel): ReductionVariable[] {
  const read = nodesUnder(rootsOf(kernel)).flatMap((node) => (node.kind === 'reducer' ? [node.reducer] : []));
  return [...new Set(kernel.onlyIf && !kernel.isLocal ? [kernel.onlyIf, ...read] : read)];
}

/**
 * A phase's kernels, with an exchange wherever one reads rows that another slab has written, and a reduction wherever
 * one reads a reducer. It ends with the exchange of the new state and the reduction that time control needs.
 */
export function stagesOf(plan: Plan, phase: Phase, cut: Cut, piecesOf: (kernel: Kernel) => Piece[]): Stage[] {
  const { kernels, buffers } = phase;
  const isPreparation = phase === plan.preparation;
  const depths = kernels.map((kernel) => depthsOf(kernel, cut));
  /** The depth of a storage's last exchange, and the kernels that have written it since. Untouched ones are whole. */
  const halos = new Map<Storage, { depth: number; writers: Kernel[] }>();
  for (const [storage, buffer] of buffers) {
    if (isPreparation && buffer === phase.current) halos.set(storage, { depth: 0, writers: [] });
  }
  const unreduced = new Map<ReductionVariable, Kernel[]>();
  const stages: Stage[] = [];

  kernels.forEach((kernel, position) => {
    const reducers = reducersRead(kernel).filter((reducer) => unreduced.has(reducer));
    if (reducers.length > 0) {
      const { onlyIf } = conditionOf(
        reducers.flatMap((reducer) => unreduced.get(reducer) ?? []),
        unreduced,
      );
      const isRepair = kernel.role === 'repair' && reducers.every((reducer) => reducer === kernel.onlyIf);
      stages.push({ kind: 'reduce', reducers, onlyIf, isRepair });
      for (const reducer of reducers) unreduced.delete(reducer);
    }
    for (const [storage, needed] of depths[position]) {
      const halo = halos.get(storage);
      if (!halo || needed <= (halo.writers.length > 0 ? 0 : halo.depth)) continue;
      // Deep enough for the stencils that follow, so that one exchange serves them all.
      const later = depths.map((each, other) => (other > position && !kernels[other].list && each.get(storage)) || 0);
      const depth = Math.max(needed, ...later);
      const buffer = buffers.get(storage) as number;
      stages.push({
        kind: 'exchange',
        buffer,
        components: withHalos(storage),
        depth,
        ...conditionOf(depth <= halo.depth ? halo.writers : [], unreduced),
      });
      halos.set(storage, { depth, writers: [] });
    }
    stages.push({ kind: 'kernel', kernel, pieces: piecesOf(kernel) });
    for (const storage of kernel.margins ? [] : storagesWritten(kernel)) {
      const { depth = Infinity, writers = [] } = halos.get(storage) ?? {};
      halos.set(storage, { depth, writers: [...writers, kernel] });
    }
    for (const { reducer } of kernel.reductions) unreduced.set(reducer, [...(unreduced.get(reducer) ?? []), kernel]);
  });

  const buffer = isPreparation
    ? phase.current
    : plan.phases[(plan.phases.indexOf(phase) + 1) % plan.phases.length].current;
  const written = kernels.flatMap(storagesWritten);
  const result = written.findLast((storage) => buffers.get(storage) === buffer) as Storage;
  return [
    ...stages,
    { kind: 'exchange', buffer, components: withHalos(result), depth: cut.whole.halo[cut.axis], isRepair: false },
    { kind: 'reduce', reducers: SETTLING, isRepair: false },
  ];
}
