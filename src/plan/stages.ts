import { nodesUnder, type Register, type Storage } from '../expression/node.js';
import { outermostRoots } from './interim.js';
import { rootsOf, storagesRead, storagesWritten, type Kernel } from './kernel.js';
import { fillsEnds } from './piece.js';
import type { Phase, Plan } from './plan.js';
import { reachOf } from './reach.js';
import type { Cut } from './rows.js';
import { controlRegisters } from './time-control.js';

/** A kernel in one slab. `slab` counts the slabs of this process. */
export interface Piece {
  readonly slab: number;
  readonly kernel: Kernel;
  readonly phase: Phase;
}

interface Condition {
  /** Needed only if this register is not zero. By then it is the same in all slabs. */
  readonly onlyIf?: Register;
  /** Needed only among the guard's kernels. */
  readonly isRepair: boolean;
}

/** Every slab gets the rows within `depth` of its own, for the first components of a buffer. */
export interface Exchange extends Condition {
  readonly kind: 'exchange';
  readonly buffer: number;
  readonly components: number;
  readonly depth: number;
}

/** The registers become those of the whole grid. The slabs of one process share theirs, and have nothing to do. */
export interface Reduce extends Condition {
  readonly kind: 'reduce';
  readonly registers: readonly Register[];
}

/** One stage of a step over slabs. It ends in all of them before the next begins. */
export type Stage =
  { readonly kind: 'kernel'; readonly kernel: Kernel; readonly pieces: readonly Piece[] } | Exchange | Reduce;

/** What decides a step's fate. Counts stay with each process, as their sum may not fit a register. */
const SETTLING = Object.values(controlRegisters).filter(({ kind }) => kind !== 'count');

/** What was written under one condition has to be passed on only under that condition. */
function conditionOf(writers: readonly Kernel[], unreduced: ReadonlyMap<Register, unknown>): Condition {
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

function registersRead(kernel: Kernel): Register[] {
  const read = nodesUnder(rootsOf(kernel)).flatMap((node) => (node.kind === 'register' ? [node.register] : []));
  return [...new Set(kernel.onlyIf ? [kernel.onlyIf, ...read] : read)];
}

/**
 * A phase's kernels, with an exchange wherever one reads rows that another slab has written, and a reduction wherever
 * one reads a register. It ends with the exchange of the new state and the reduction that time control needs.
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
  const unreduced = new Map<Register, Kernel[]>();
  const stages: Stage[] = [];

  kernels.forEach((kernel, position) => {
    const registers = registersRead(kernel).filter((register) => unreduced.has(register));
    if (registers.length > 0) {
      const { onlyIf } = conditionOf(
        registers.flatMap((register) => unreduced.get(register) ?? []),
        unreduced,
      );
      const isRepair = kernel.role === 'repair' && registers.every((register) => register === kernel.onlyIf);
      stages.push({ kind: 'reduce', registers, onlyIf, isRepair });
      for (const register of registers) unreduced.delete(register);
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
    for (const { register } of kernel.reductions) unreduced.set(register, [...(unreduced.get(register) ?? []), kernel]);
  });

  const buffer = isPreparation
    ? phase.current
    : plan.phases[(plan.phases.indexOf(phase) + 1) % plan.phases.length].current;
  const written = kernels.flatMap(storagesWritten);
  const result = written.findLast((storage) => buffers.get(storage) === buffer) as Storage;
  return [
    ...stages,
    { kind: 'exchange', buffer, components: withHalos(result), depth: cut.whole.halo[cut.axis], isRepair: false },
    { kind: 'reduce', registers: SETTLING, isRepair: false },
  ];
}
