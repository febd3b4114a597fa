import { hostname } from 'node:os';
import { messageOf } from '../../src/base/backend-error.js';
import { CaseError } from '../../src/base/errors.js';

/** Only the message survives a way through the browser. */
const ABANDONED = 'Another rank has failed.';

/** What a rank throws when it waits for one that has failed. */
export class Abandoned extends Error {
  override readonly name = 'Abandoned';
  override readonly message = ABANDONED;
}

/** An error as plain data. */
export interface Complaint {
  readonly name: string;
  readonly message: string;
  readonly host: string;
}

export function complaintOf(error: unknown): Complaint | undefined {
  if (error === undefined || messageOf(error).includes(ABANDONED)) return undefined;
  return { name: error instanceof Error ? error.name : 'Error', message: messageOf(error), host: hostname() };
}

export function blame(rank: number, { name, message, host }: Complaint): Error {
  const text = `on rank ${rank} (${host}): ${message}`;
  return name === 'CaseError' ? new CaseError([], text) : new Error(text);
}

/** The one error that all ranks end with. It names a rank unless all had it. */
export function verdictOf(complaints: readonly (Complaint | undefined)[], own: unknown): unknown {
  const rank = complaints.findIndex(Boolean);
  const first = complaints[rank];
  return !first || complaints.every((each) => each?.message === first.message) ? own : blame(rank, first);
}
