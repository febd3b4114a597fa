import type { ReductionVariable, Series } from '../expression/node.js';
import type { Kernel } from '../kernel/kernel.js';

/** The reducers that time control reads, in the order in which they lie first in every phase. */
export const controlReducers = {
  /** The largest Courant number per unit of time in the new state. */
  rate: { kind: 'maximum' },
  /** The new state's fault, if it has one. */
  fault: { kind: 'locate' },
  /** Set if the guard has work to do. */
  trouble: { kind: 'maximum' },
  /** Cells whose faces the guard changed. */
  corrected: { kind: 'count' },
  /** In a steady run, the largest relative change of the step. */
  residual: { kind: 'maximum' },
  /** Time control sets it, before a step that does not follow one of its own length. */
  fresh: { kind: 'maximum' },
} as const satisfies Record<string, ReductionVariable>;

export const SLOTS = { rate: 0, fault: 1, trouble: 2, corrected: 3, residual: 4, fresh: 5 } as const;

/** The series that a plan's kernels read. */
export interface TimeSeries {
  readonly tables: readonly Series[];
  /** No step crosses one of these times, unless its size is fixed. */
  readonly stops: readonly number[];
}

/** How the size of each step is chosen. src/backends/javascript/clock.ts and shaders/time-control.ts both follow it. */
export interface TimeControl {
  /** The Courant number to run at. */
  readonly courant: number;
  /** A step size that overrides the Courant number, or 0. */
  readonly fixedStep: number;
  /** No step is longer. */
  readonly longestStep: number;
  /** The step when no wave moves and there is no time to reach. */
  readonly idleStep: number;
  /** A step is rejected if the state that it makes has a greater Courant number than this. */
  readonly largestCourant: number;
  /** How often a rejected step is tried again, at half the size each time. */
  readonly retries: number;
  /** In a steady run, the residual below which it stops: a step's relative change per unit of Courant number. */
  readonly tolerance?: number;
  /** The scheme has older time levels, which need equal steps. So the rate is held while it will do: see `heldRate`. */
  readonly holdsRate?: boolean;
  /** A step whose phase is a multiple of this is `fresh` whatever its length. */
  readonly restartEvery?: number;
  readonly series?: TimeSeries;
}

/** Steps that differ by no more than this share are equal. */
export const SAME_STEP = 2 ** -20;
/** A held rate is chosen this share above the state's, and kept until it is below it, or twice as far above. */
export const RATE_RESERVE = 2 ** -5;
/** What rounding may add to a rate that has not changed. */
export const RATE_NOISE = 2 ** -16;

export function restartsAt({ restartEvery }: TimeControl, phase: number): boolean {
  return restartEvery ? phase % restartEvery === 0 : false;
}

export function heldRate(held: number, rate: number): number {
  const willDo = rate <= held * (1 + RATE_NOISE) && held <= rate * (1 + 2 * RATE_RESERVE);
  return willDo ? held : rate * (1 + RATE_RESERVE);
}

/** A step may grow by this factor to reach its target, in place of leaving a sliver of rounding error. */
export const LANDING_STRETCH = 1 + 2 ** -16;
/** A step this small a part of the elapsed time will never reach an end. */
export const STALLING_STEP = 2 ** -40;
/** A relative change is at most 1, so over a greater Courant number than this any step would look like a steady one. */
export const RESIDUAL_COURANT = 100;
/** An engine remembers the residuals of this many steps. */
export const RESIDUALS_KEPT = 256;
/** Stands for "no bound", and is finite in f32. */
export const UNBOUNDED = 1e38;

export function isStartUp({ onlyIf }: Kernel): boolean {
  return onlyIf === controlReducers.fresh;
}
