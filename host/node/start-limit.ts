import { BackendError } from '../../src/base/backend-error.js';
import { START_SECONDS } from '../gpu/deadline.js';

export const LIMIT_REMEDY = 'If this machine is only slow, raise BOWSHOCK_START_SECONDS.';
const A_DAY = 86_400;

/** The seconds that one attempt to open a device may take. */
export function startSeconds(): number {
  const given = process.env.BOWSHOCK_START_SECONDS;
  if (!given) return START_SECONDS;
  if (Number(given) > 0) return Math.min(Number(given), A_DAY);
  throw new BackendError(`BOWSHOCK_START_SECONDS is "${given}". Give a positive number, or unset it.`);
}
