import { bytesOf } from '../../src/io/formats/bytes.js';
import type { Link } from '../../src/ir/plan/link.js';

/** The processes of a command. Once one has concluded with an error, those that wait for it throw, and conclude too. */
export interface Communicator extends Link {
  barrier(): void;
  /** Like `gather`, for rank 0 alone. The others get an empty list. */
  collect<Value>(value: Value): Value[];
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
