import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { findLaunch } from '../mpi/launcher.js';

/** One Ctrl-C arrives twice where a wrapper such as npx passes it on. */
const ECHO_MILLISECONDS = 500;

/**
 * Carries out a task that a signal asks to stop. A later SIGINT or SIGTERM kills a process that is alone. A rank may
 * get one signal from both the scheduler and the launcher, and a hang-up comes from both the terminal and the shell.
 */
export async function untilSignal<Result>(
  isAlone: boolean,
  task: (interrupt: AbortSignal) => Promise<Result>,
): Promise<Result> {
  // mpirun passes SIGUSR2 on as it is, but follows the others with a kill.
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP', ...(findLaunch() ? ['SIGUSR2'] : [])];
  const interrupt = new AbortController();
  const stopListening = (names: readonly string[]): void => names.forEach((name) => process.off(name, abort));
  function abort(): void {
    if (isAlone) setTimeout(stopListening, ECHO_MILLISECONDS, ['SIGINT', 'SIGTERM']).unref();
    interrupt.abort();
  }
  for (const name of signals) process.on(name, abort);
  try {
    return await task(interrupt.signal);
  } finally {
    if (interrupt.signal.aborted) setTimeout(stopListening, ECHO_MILLISECONDS, signals).unref();
    else stopListening(signals);
  }
}

/** Ctrl-C ends the `tee` of a pipeline first, and a hang-up takes the terminal. The results must still be written. */
export function outliveClosedOutputs(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  // At its exit, Node aborts if it cannot restore a terminal that has gone.
  const terminals = [0, 1, 2].filter(isatty);
  process.on('exit', () => terminals.filter((descriptor) => !isatty(descriptor)).forEach(closeSync));
}
