import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Checkpoint } from '../../src/checkpoint/checkpoint.js';
import { brief } from '../../src/errors.js';
import type { SimulationOptions } from '../choose-backend.js';
import { ALONE, type Communicator } from '../communicator.js';
import { readCheckpoint } from '../node/files.js';
import { findLaunch } from '../node/mpi/launcher.js';
import { nodePlatform } from '../node/platform.js';
import { requireAlike } from '../part.js';
import type { Simulation } from '../simulation.js';
import { launch } from '../start.js';
import { withCase } from './case-source.js';
import { onRanks, type RankFlags } from './ranks.js';
import { describeBackend, say } from './report.js';
import { Results } from './results.js';
import { FILES, prepareFolder, refuseEarlierRun, removeAfter, removeEarlierRun } from './run-folder.js';
import { readNotes, type RunNotes } from './run-notes.js';
import { startShared } from './shared-start.js';
import { sit } from './sitting.js';

export interface CaseFlags extends Pick<SimulationOptions, 'backend' | 'precision' | 'threads' | 'slabs'> {
  readonly out?: string;
  readonly set: readonly string[];
}

export interface RunFlags extends CaseFlags, RankFlags {
  readonly force?: boolean;
  readonly checkpointEvery?: number;
}

export interface Job {
  readonly folder: string;
  readonly flags: CaseFlags;
  readonly notes: RunNotes;
  /** When the command started, by `performance.now`. */
  readonly began: number;
  /** The processes that share the grid. */
  readonly ranks?: Communicator;
}

/** A device that is lost this often with no new checkpoint between is given up. */
const MOST_LOSSES = 3;

export function startSimulation(
  value: unknown,
  flags: CaseFlags,
  saved?: Checkpoint,
  ranks = ALONE,
): Promise<Simulation> {
  const { backend, precision, threads, slabs } = flags;
  const options = { backend, precision, threads, slabs };
  return ranks.size > 1 ? startShared(value, options, ranks, saved) : launch(value, options, nodePlatform, saved);
}

function announce(simulation: Simulation, { flags, notes, ranks = ALONE }: Job): void {
  const { grid, scheme } = simulation.problem;
  const isFallback = flags.backend === 'auto' && !simulation.adapter && flags.precision !== 'f64';
  const where = `back end ${describeBackend(simulation)}${isFallback ? ', as no hardware GPU was found' : ''}`;
  const parts = Object.entries({ ranks: ranks.size, slabs: simulation.slabs > ranks.size ? simulation.slabs : 1 });
  const counts = parts.flatMap(([name, count]) => (count > 1 ? `${count} ${name}` : []));
  say(`${notes.name}: ${[`${grid.cells.join(' x ')} cells`, scheme.name, ...counts, where].join(', ')}`);
  if (simulation.steps > 0) say(`Going on from step ${simulation.steps}, t = ${brief(simulation.time)}.`);
}

/** mpirun passes SIGUSR2 on as it is, but follows the other two with a kill. */
export function stopSignals(): string[] {
  return ['SIGINT', 'SIGTERM', ...(findLaunch() ? ['SIGUSR2'] : [])];
}

/** Runs to the end, on a new device if one is lost. The first interrupt stops it cleanly; a second one kills it. */
export async function conduct(first: Simulation, job: Job): Promise<number> {
  const { folder, flags, ranks = ALONE } = job;
  const isAlone = ranks.size === 1;
  const setup = (performance.now() - job.began) / 1000;
  const interrupt = new AbortController();
  const listen = (how: 'on' | 'off'): void => stopSignals().forEach((signal) => process[how](signal, abort));
  function abort(): void {
    // A rank may get one signal from both the scheduler and the launcher.
    if (isAlone) listen('off');
    interrupt.abort();
  }
  listen('on');
  let [simulation, notes] = [first, job.notes];
  try {
    for (let losses = 1; ; losses++) {
      announce(simulation, job);
      const { steps } = simulation;
      if (ranks.rank === 0) await removeAfter(folder, notes.frames.length);
      ranks.barrier();
      const results = new Results(folder, simulation, notes, ranks);
      const outcome = await sit(simulation, results, {
        interrupt: interrupt.signal,
        setup,
        mayRecover: isAlone && losses < MOST_LOSSES,
      });
      if (typeof outcome === 'number') return outcome;

      simulation.destroy();
      if (!existsSync(join(folder, FILES.checkpoint))) throw outcome;
      const saved = await readCheckpoint(join(folder, FILES.checkpoint));
      if (saved.moment.steps > steps) losses = 0;
      notes = { ...notes, frames: readNotes(saved.notes).frames };
      results.warn(`${outcome.message} Resuming from the checkpoint of step ${saved.moment.steps}.`);
      // Not `auto`, which would carry on for weeks on the CPU if the GPU were gone.
      simulation = await startSimulation(first.problem.case, { ...flags, backend: first.backend }, saved);
    }
  } finally {
    listen('off');
    simulation.destroy();
  }
}

function runOn(ranks: Communicator, fileOrName: string, flags: RunFlags): Promise<number> {
  const began = performance.now();
  return withCase(fileOrName, flags.set, async ({ name, value }) => {
    const folder = flags.out ?? join('out', name);
    requireAlike(ranks, 'the folder for results', folder, 'Give all one --out.');
    if (!flags.force && ranks.rank === 0) await refuseEarlierRun(folder);
    const simulation = await startSimulation(value, flags, undefined, ranks);
    try {
      if (ranks.rank === 0) {
        await prepareFolder(folder);
        await removeEarlierRun(folder);
      }
      const { backend, precision, checkpointEvery } = flags;
      const notes = readNotes({ name, backend, precision, checkpointEvery });
      return await conduct(simulation, { folder, flags, notes, began, ranks });
    } finally {
      simulation.destroy();
    }
  });
}

export function run(fileOrName: string, flags: RunFlags): Promise<number> {
  return onRanks(flags, (ranks) => runOn(ranks, fileOrName, flags));
}
