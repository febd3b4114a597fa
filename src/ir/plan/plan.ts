import type { ReductionVariable, Storage } from '../expression/node.js';
import type { Layout } from '../fields/layout.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Peers } from './link.js';
import type { Cut, Rows } from './rows.js';
import type { TimeControl } from './time-control.js';

/** The kernels of one step, and where their storages and reducers lie. */
export interface Phase {
  readonly kernels: readonly Kernel[];
  readonly buffers: ReadonlyMap<Storage, number>;
  readonly reducers: ReadonlyMap<ReductionVariable, number>;
  /** The buffer that holds the state before the step. The step never writes it. */
  readonly current: number;
}

/** What a problem lowers to. Back ends run it, and know no scheme or equation. */
export interface Plan {
  readonly layout: Layout;
  /** The number of components in each buffer. */
  readonly buffers: readonly number[];
  /** In a case with bodies, the buffer of the signed distance to them. */
  readonly distanceBuffer?: number;
  readonly reducerCount: number;
  /** Fills the ghost cells of the initial state, and finds its Courant rate. */
  readonly preparation: Phase;
  /** Step n runs phase n modulo their number. */
  readonly phases: readonly Phase[];
  readonly control: TimeControl;
  /** Set if the grid is cut into slabs. Engines then run its stages, and the layout is that of the host's arrays. */
  readonly split?: Split;
}

/** The buffer of the initial state, and that of the coefficient fields, which may have no components. */
export const INITIAL_BUFFER = 0;
export const COEFFICIENT_BUFFER = 2;

/** A plan in slabs, as one process runs it. */
export interface Split {
  readonly cut: Cut;
  /** Those of all processes, in order. */
  readonly slabs: readonly Rows[];
  /** The places in that list of this process's slabs, which follow each other. */
  readonly own: readonly number[];
  /** For each own slab: its layout, and its pieces of the kernels. */
  readonly plans: readonly Plan[];
  /** For each own slab, the slot in which it locates faults. The usual slot is for those of other processes. */
  readonly faultSlots: readonly number[];
  /** For the preparation and each phase of the whole plan. All processes have the same kinds in the same order. */
  readonly stages: ReadonlyMap<Phase, readonly Stage[]>;
  /** Only if other processes have some of the slabs. */
  readonly peers?: Peers;
}

/** An uncut plan is one slab. */
export function slabPlansOf(plan: Plan): readonly Plan[] {
  return plan.split?.plans ?? [plan];
}

export function stagesIn({ split }: Plan, phase: Phase): readonly Stage[] {
  const whole = (kernel: Kernel): Stage => ({ kind: 'kernel', kernel, pieces: [{ slab: 0, kernel, phase }] });
  return split?.stages.get(phase) ?? phase.kernels.map(whole);
}

/** A kernel in one slab. `slab` counts the slabs of this process. */
export interface Piece {
  readonly slab: number;
  readonly kernel: Kernel;
  readonly phase: Phase;
}

export interface Condition {
  /** Needed only if this reducer is not zero. By then it is the same in all slabs. */
  readonly onlyIf?: ReductionVariable;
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

/** The reducers become those of the whole grid. The slabs of one process share theirs, and have nothing to do. */
export interface Reduce extends Condition {
  readonly kind: 'reduce';
  readonly reducers: readonly ReductionVariable[];
}

/** One stage of a step over slabs. It ends in all of them before the next begins. */
export type Stage =
  { readonly kind: 'kernel'; readonly kernel: Kernel; readonly pieces: readonly Piece[] } | Exchange | Reduce;
