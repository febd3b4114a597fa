import type { FloatArray } from '../precision.js';

/**
 * `running`: the batch is used up. `arrived`: the clock is at the target. `failed`: a step made an inadmissible
 * state. `stalled`: the step size has collapsed.
 */
export const STATUSES = ['running', 'arrived', 'failed', 'stalled'] as const;

export interface Progress {
  readonly status: (typeof STATUSES)[number];
  readonly steps: number;
  readonly time: number;
  /** The largest Courant number per unit of time in the current state. */
  readonly rate: number;
  /** After a failure: (the fault's code - 1) * the layout's plane + its place in the plane. */
  readonly fault: number;
  readonly correctedCells: number;
  readonly retriedSteps: number;
}

/** A plan and its state on some back end. Calls must not overlap. */
export interface Engine {
  /** Takes at most `steps` steps, and none past the target time. */
  advance(steps: number, target?: number): Promise<Progress>;
  /** The last good state, in the plan's layout. It is valid until the next step. */
  readState(): Promise<FloatArray>;
  destroy(): void;
}
