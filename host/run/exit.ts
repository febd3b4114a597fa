import { messageOf } from '../../src/base/backend-error.js';
import { CaseError } from '../../src/base/errors.js';
import { say } from './report.js';

export const EXIT = { ok: 0, badInput: 2, failed: 3, interrupted: 130 } as const;

/** Tells of the error that ends a command, and returns the exit status. */
export function explain(error: unknown): number {
  say(`Error: ${messageOf(error)}`);
  if (process.env.BOWSHOCK_DEBUG) console.error(error);
  return error instanceof CaseError ? EXIT.badInput : EXIT.failed;
}
