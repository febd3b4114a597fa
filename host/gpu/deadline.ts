import { BackendError, messageOf } from '../../src/base/backend-error.js';

/** How long a driver or a browser may take to offer a device. A healthy one takes a second or two. */
export const START_SECONDS = 20;

export class DeadlineError extends BackendError {
  constructor(who: string, seconds: number) {
    super(`${who} gave no answer within ${seconds} s.`);
  }
}

/** The work's result, or a `DeadlineError` that names `who`. What comes too late goes to `discard`. */
export function withinDeadline<Result>(
  work: Promise<Result>,
  seconds: number,
  who: string,
  discard?: (late: Result) => void,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new DeadlineError(who, seconds));
      work.then(discard).catch(() => undefined);
    }, 1000 * seconds);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** For `catch`, where there is something else to try. No result shows that a GPU was passed over, so this tells. */
export function passOver(error: unknown): undefined {
  console.warn(`Warning: ${messageOf(error)} Going on without it. A newer graphics driver may help.`);
}
