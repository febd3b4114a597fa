import type { FloatArray } from '../../base/precision.js';
import type { Table } from '../kernel/list.js';

/**
 * `running`: the batch is used up. `arrived`: the clock is at the target. `failed`: a step made an inadmissible
 * state. `stalled`: the step size has collapsed. `steady`: the residual is below the tolerance.
 */
export const STATUSES = ['running', 'arrived', 'steady', 'failed', 'stalled'] as const;

/** What a run carries from step to step besides its state. Checkpoints store it. */
export interface Moment {
  readonly steps: number;
  /** The place of the next step in the scheme's cycle. */
  readonly phase: number;
  /** Numbers whose exact sum is the time, the largest first. */
  readonly clock: readonly number[];
  /** The time, as the last step rounded it to fill the ghost cells. */
  readonly ghostTime: number;
  /** The largest Courant number per unit of time in the current state. */
  readonly rate: number;
  /** The length of the step that made the state and its carried planes. Absent or 0 if no step did. */
  readonly lastStep?: number;
  readonly correctedCells: number;
  readonly retriedSteps: number;
}

export const FIRST_MOMENT: Moment = {
  steps: 0,
  phase: 0,
  clock: [0],
  ghostTime: 0,
  rate: 0,
  correctedCells: 0,
  retriedSteps: 0,
};

export interface Progress extends Moment {
  readonly status: (typeof STATUSES)[number];
  readonly time: number;
  /** After a failure: (the fault's code - 1) * the uncut grid's plane + its place in that plane. */
  readonly fault: number;
  /** In a steady run, those of the last steps of the batch. */
  readonly residuals?: readonly number[];
}

/** New values at some indices of the state, in the plan's layout. */
export interface Patch {
  readonly indices: Uint32Array;
  readonly values: FloatArray;
}

/** What the host can replace between steps, with nothing to compile. */
export interface Changes {
  /** The signed distance to the bodies, in the plan's layout. */
  readonly distance?: FloatArray;
  readonly table?: Table;
  readonly patch?: Patch;
  /** New values for the parameters of these names. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** A plan and its state on some back end. Calls must not overlap. */
export interface Engine {
  /** Takes at most `steps` steps, and none past the target time. */
  advance(steps: number, target?: number): Promise<Progress>;
  /** The last good state, in the plan's layout. It is valid until the next step. */
  readState(): Promise<FloatArray>;
  /** The values of the last good state at these indices. */
  readValues(indices: Uint32Array): Promise<FloatArray>;
  /** Ghost cells and the rate are out of date until the next `write`. */
  change(changes: Changes): Promise<void>;
  /**
   * Goes on from this state, in the plan's layout, or else from its own,
   * after filling its ghost cells. With a margin, the moment's rate gives
   * way to that of the preparation times the margin. The status is `failed` if the state is not admissible.
   */
  write(state: FloatArray | undefined, moment: Moment, rateMargin?: number): Promise<Progress>;
  destroy(): void;
}

export interface NamedArray {
  /** A rank among several has only its own rows. */
  readonly data: FloatArray;
  /** That of the whole array. The last axis is the fastest. */
  readonly shape: readonly number[];
}
