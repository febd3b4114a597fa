import { bytesOf } from '../src/formats/bytes.js';

/** Bytes on their way to or from a rank. Between two ranks, parcels arrive in the order in which they are listed. */
export interface Parcel {
  readonly rank: number;
  readonly data: ArrayBufferView;
}

/**
 * The processes of a run. Calls block, and all ranks must make the same ones in the same order. Once a rank has
 * concluded with an error, those that wait for it throw, so that they conclude too.
 */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  barrier(): void;
  /** Replaces each value by its sum or its maximum over the ranks. */
  reduce(values: Float64Array, operation: 'sum' | 'max'): void;
  /** Every rank's plain data or typed arrays, in order of rank. */
  gather<Value>(value: Value): Value[];
  /** The same for rank 0 alone. The others get an empty list. */
  collect<Value>(value: Value): Value[];
  /** Every rank's array, end to end. They have one length, so this is quicker than `gather`. */
  gatherNumbers(values: Float64Array): Float64Array;
  /** Sends and receives at once. Only the ranks that are named take part. */
  exchange(sends: readonly Parcel[], receives: readonly Parcel[]): void;
  /** Ends the talk. Gives all ranks the error of the first that has one. A later call returns its own argument. */
  conclude(error?: unknown): unknown;
  /** Kills all ranks at once. */
  abort(status: number): never;
}

/** A process that has no others. */
export const ALONE: Communicator = {
  rank: 0,
  size: 1,
  barrier: () => undefined,
  reduce: () => undefined,
  gather: (value) => [value],
  collect: (value) => [value],
  gatherNumbers: (values) => values.slice(),
  exchange: (sends, receives) => receives.forEach(({ data }, place) => bytesOf(data).set(bytesOf(sends[place].data))),
  conclude: (error) => error,
  abort(status) {
    throw new Error(`The run was aborted with status ${status}.`);
  },
};
