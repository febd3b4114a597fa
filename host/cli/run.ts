import { join } from 'node:path';
import { readProblem } from '../../src/case/problem.js';
import { RunError, brief } from '../../src/errors.js';
import { product } from '../../src/lists.js';
import { BackendError, messageOf } from '../backend-error.js';
import { chooseBackend, type SimulationOptions } from '../choose-backend.js';
import { nodePlatform } from '../node/platform.js';
import { Simulation } from '../simulation.js';
import { withCase } from './case-source.js';
import { EXIT } from './exit.js';
import { describeBackend, say, showProgress } from './report.js';
import { Results, prepareFolder } from './results.js';

export interface CaseFlags extends Pick<SimulationOptions, 'backend' | 'precision' | 'threads'> {
  readonly out?: string;
  readonly set: readonly string[];
}

export async function startSimulation(value: unknown, { backend, precision, threads }: CaseFlags): Promise<Simulation> {
  return Simulation.start(readProblem(value), await chooseBackend({ backend, precision, threads }, nodePlatform));
}

function warningsFor({ problem, progress }: Simulation): string[] {
  const { time, scheme } = problem;
  const share = time.dt === undefined ? time.cfl : (time.dt * progress.rate) / scheme.limit.courant;
  const key = time.dt === undefined ? 'time.cfl' : 'time.dt';
  return share > 1 + 1e-6 ? [`${key} is ${brief(share)} times the stability limit of ${scheme.name}.`] : [];
}

/** Steps to the end, writing frames on the way. The first interrupt stops it cleanly; a second one kills it. */
async function stepThrough(simulation: Simulation, results: Results, clock: { stepping: number }): Promise<void> {
  const { output, time } = simulation.problem;
  const interrupt = new AbortController();
  const abort = (): void => interrupt.abort();
  process.once('SIGINT', abort).once('SIGTERM', abort);
  const bar = showProgress(simulation);
  const advanceTo = async (target: number | undefined): Promise<void> => {
    const began = performance.now();
    const options = { signal: interrupt.signal, onProgress: bar.update };
    await simulation.advance((time.steps ?? Infinity) - simulation.steps, target, options).finally(() => {
      clock.stepping += (performance.now() - began) / 1000;
    });
  };
  try {
    for (let target; (target = output.frameTime(results.frames.length)) !== undefined;) {
      await advanceTo(target);
      if (simulation.time < target) break;
      await results.writeFrame();
    }
    await advanceTo(time.end);
  } finally {
    bar.stop();
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}

async function runToFolder(simulation: Simulation, folder: string, name: string, setup: number): Promise<number> {
  const { problem } = simulation;
  const results = new Results(folder, simulation, problem.title ?? name);
  const warnings: string[] = [];
  const warn = (warning: string): undefined => {
    warnings.push(warning);
    say(`Warning: ${warning}`);
  };
  warningsFor(simulation).forEach(warn);

  const seconds = { setup, stepping: 0 };
  const stop = await stepThrough(simulation, results, seconds).catch((error: unknown) => error as Error);
  const status = !stop ? 'ok' : stop.name === 'AbortError' ? 'interrupted' : 'failed';
  // A lost device has taken the state with it.
  const picture = stop instanceof BackendError ? undefined : await results.writeFinal();
  const errors =
    picture && problem.exact
      ? await simulation.errors().catch((error: unknown) => warn(`No errors were measured. ${messageOf(error)}`))
      : undefined;
  await results.writeSummary({
    status,
    backend: simulation.backend,
    adapter: simulation.adapter,
    precision: simulation.precision,
    equation: problem.equation.name,
    scheme: problem.scheme.name,
    dissipation: problem.dissipation.map((each) => each.name),
    grid: problem.grid,
    steps: simulation.steps,
    time: simulation.time,
    guard: { enabled: problem.guard, ...simulation.guard },
    errors,
    frames: results.frames,
    seconds,
    warnings,
    error:
      stop && status === 'failed'
        ? { message: stop.message, ...(stop instanceof RunError && stop.failure) }
        : undefined,
  });

  if (stop) {
    say(status === 'failed' ? `The run failed: ${stop.message}` : 'The run was interrupted.');
    if (picture) say(`The last good state, at t = ${brief(simulation.time)}, is in ${join(folder, 'final')}`);
    return status === 'failed' ? EXIT.failed : EXIT.interrupted;
  }
  const { correctedCells, retriedSteps } = simulation.guard;
  if (correctedCells + retriedSteps > 0)
    say(`The guard corrected ${correctedCells} cells and retried ${retriedSteps} steps.`);
  const means = Object.entries(errors ?? {}).map(([field, { l1 }]) => `${field} ${l1.toExponential(2)}`);
  if (errors) say(`Mean absolute errors: ${means.join(', ')}.`);
  const rate = (simulation.steps * product(problem.grid.cells)) / seconds.stepping / 1e6;
  say(
    `${simulation.steps} steps in ${seconds.stepping.toFixed(2)} s, ${rate.toFixed(1)} million cell updates/s. See ${picture}`,
  );
  return EXIT.ok;
}

export function run(fileOrName: string, flags: CaseFlags): Promise<number> {
  const began = performance.now();
  return withCase(fileOrName, flags.set, async ({ name, value }) => {
    const simulation = await startSimulation(value, flags);
    try {
      const folder = flags.out ?? join('out', name);
      await prepareFolder(folder);
      const { grid, scheme } = simulation.problem;
      const why =
        flags.backend === 'auto' && !simulation.adapter && flags.precision !== 'f64'
          ? ', as no hardware GPU was found'
          : '';
      say(`${name}: ${grid.cells.join(' x ')} cells, ${scheme.name}, back end ${describeBackend(simulation)}${why}`);
      return await runToFolder(simulation, folder, name, (performance.now() - began) / 1000);
    } finally {
      simulation.destroy();
    }
  });
}
