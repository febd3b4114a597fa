import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { CaseError, RunError, brief } from '../../src/base/errors.js';
import { product } from '../../src/base/lists.js';
import { resolveCase } from '../../src/case/resolve.js';
import type { Simulation } from '../api/simulation.js';
import { VERSION } from '../node/package-root.js';
import { closeBalances, describeBalances, openBalances, type Balance } from './balance.js';
import { EXIT } from './exit.js';
import { describeMeasured, writeMeasurements, type Measured } from './measurements.js';
import { settled } from './ranks.js';
import { say } from './report.js';
import type { Results } from './results.js';
import { stepThrough } from './step-through.js';

/** How an attempt ended: `stop` is what cut it short, and `picture` is the first of the final files. */
interface Ending {
  readonly stop?: Error;
  readonly picture?: string;
  readonly measured?: Measured;
  readonly balance?: Record<string, Balance>;
  readonly errors?: Awaited<ReturnType<Simulation['errors']>>;
}

function statusOf({ stop }: Ending): 'ok' | 'interrupted' | 'failed' {
  return !stop ? 'ok' : stop.name === 'AbortError' ? 'interrupted' : 'failed';
}

function measureErrors(simulation: Simulation, results: Results): Promise<Ending['errors']> {
  return simulation.errors().catch((error: unknown) => {
    // Only a fault of the solution is known to all ranks.
    if (results.ranks.size > 1 && !(error instanceof CaseError)) throw error;
    return results.warn(`No errors were measured. ${messageOf(error)}`);
  });
}

async function stepAndSave(simulation: Simulation, results: Results, interrupt: AbortSignal): Promise<Ending> {
  await openBalances(simulation, results.notes);
  // At once, so that there is always something to resume, with the case as it now is.
  await results.writeCheckpoint();
  const [{ notes }, before] = [results, simulation.steps];
  const stop = await stepThrough(simulation, results, interrupt).catch((error: unknown) => error as Error);
  // A run that goes no further keeps the doubts about what it has done.
  notes.doubts = [...new Set([...(simulation.steps === before ? notes.doubts : []), ...simulation.warnings])];
  // Only after these two is there still a state to save, and a disk to save it on.
  if (stop && stop.name !== 'AbortError' && !(stop instanceof RunError)) throw stop;
  await results.writeCheckpoint();
  const picture = await results.writeFinal();
  const measured = await writeMeasurements(simulation, results);
  const errors = simulation.problem.exact && (await measureErrors(simulation, results));
  return {
    stop: stop ?? undefined,
    picture,
    errors,
    measured,
    balance: await closeBalances(simulation, results.notes),
  };
}

function summaryOf(simulation: Simulation, { notes, ranks }: Results, ending: Ending, setup: number): object {
  const { problem } = simulation;
  const { stop, errors } = ending;
  const status = statusOf(ending);
  const { cells, lower, upper, geometry } = problem.grid;
  return {
    status,
    version: VERSION,
    backend: simulation.backend,
    adapter: simulation.adapter,
    precision: simulation.precision,
    ranks: ranks.size,
    slabs: simulation.slabs,
    equation: problem.equation.name,
    scheme: problem.scheme.name,
    dissipation: problem.dissipation.map((each) => each.name),
    grid: { cells, lower, upper, geometry },
    steps: simulation.steps,
    time: simulation.time,
    guard: { enabled: problem.guard, ...simulation.guard },
    steady: simulation.steady,
    errors,
    balance: ending.balance,
    ...ending.measured,
    frames: notes.frames.map(({ time }) => time),
    seconds: { setup, stepping: notes.stepping },
    warnings: [...new Set([...notes.warnings, ...notes.doubts])],
    error:
      stop && status === 'failed'
        ? { message: stop.message, ...(stop instanceof RunError && stop.failure) }
        : undefined,
    case: resolveCase(problem),
  };
}

function report(simulation: Simulation, { folder, notes }: Results, ending: Ending): number {
  const { stop, picture, errors } = ending;
  if (stop) {
    const hasFailed = statusOf(ending) === 'failed';
    say(hasFailed ? `The run failed: ${stop.message}` : 'The run was interrupted.');
    if (picture) say(`The last good state, at t = ${brief(simulation.time)}, is in ${folder.pathOf('final')}`);
    if (!(stop instanceof RunError)) say(`To go on from the last checkpoint: bowshock resume ${folder.path}`);
    return hasFailed ? EXIT.failed : EXIT.interrupted;
  }
  const { correctedCells, retriedSteps } = simulation.guard;
  if (correctedCells + retriedSteps > 0)
    say(`The guard corrected ${correctedCells} cells and retried ${retriedSteps} steps.`);
  const { steady } = simulation;
  if (steady?.converged) say(`The flow is steady, with a residual of ${steady.residual.toExponential(1)}.`);
  const means = Object.entries(errors ?? {}).map(([field, { l1 }]) => `${field} ${l1.toExponential(2)}`);
  if (errors) say(`Mean absolute errors: ${means.join(', ')}.`);
  const forces = ending.measured && describeMeasured(ending.measured);
  if (forces) say(forces);
  for (const line of describeBalances(ending.balance)) say(line);
  const rate = (simulation.steps * product(simulation.problem.grid.cells)) / notes.stepping / 1e6;
  say(
    `${simulation.steps} steps in ${notes.stepping.toFixed(2)} s, ${rate.toFixed(1)} million cell updates/s. See ${picture}`,
  );
  return EXIT.ok;
}

export interface Attempt {
  readonly interrupt: AbortSignal;
  /** Seconds that it took to start. */
  readonly setup: number;
  /** Whether the caller will start again if the device is lost. */
  readonly mayRecover: boolean;
}

/** Runs one simulation as far as it goes. Returns the exit status, or the loss of a device to recover from. */
export async function attemptRun(
  simulation: Simulation,
  results: Results,
  attempt: Attempt,
): Promise<number | BackendError> {
  const known = simulation.warnings;
  for (const warning of known) say(`Warning: ${warning}`);
  const outcome = await settled(stepAndSave(simulation, results, attempt.interrupt));
  const fault = results.ranks.conclude(outcome.error) as Error | undefined;
  const ending = fault ? { stop: fault } : (outcome.value as Ending);
  await results.close();
  for (const doubt of results.notes.doubts) if (!known.includes(doubt)) say(`Warning: ${doubt}`);
  if (ending.stop instanceof BackendError && attempt.mayRecover) return ending.stop;
  await results.writeSummary(summaryOf(simulation, results, ending, attempt.setup)).catch((error: unknown) => {
    // The first fault is the one to tell of.
    if (statusOf(ending) !== 'failed') throw error;
  });
  return report(simulation, results, ending);
}
