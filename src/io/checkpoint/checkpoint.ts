import type { Moment, NamedArray } from '../../ir/runtime/engine.js';

/** All that a run needs to go on, with nothing of the back end that made it. docs/checkpoints.md has the format. */
export interface Checkpoint {
  /** As plain data. Sections that were given as code are absent. */
  readonly case: Readonly<Record<string, unknown>>;
  /** The files that the case refers to, by the names that it gives them. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly moment: Moment;
  /** `state/<variable>` for each conserved variable. */
  readonly arrays: ReadonlyMap<string, NamedArray>;
  /** Plain data of the program that runs the simulation, such as the frames that it has written. */
  readonly notes: Readonly<Record<string, unknown>>;
}
