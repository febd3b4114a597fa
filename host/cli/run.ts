import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Checkpoint } from '../../src/checkpoint/checkpoint.js';
import { brief } from '../../src/errors.js';
import type { SimulationOptions } from '../choose-backend.js';
import { readCheckpoint } from '../node/files.js';
import { nodePlatform } from '../node/platform.js';
import type { Simulation } from '../simulation.js';
import { launch } from '../start.js';
import { withCase } from './case-source.js';
import { describeBackend, say } from './report.js';
import { Results } from './results.js';
import { FILES, prepareFolder, refuseEarlierRun, removeAfter, removeEarlierRun } from './run-folder.js';
import { readNotes, type RunNotes } from './run-notes.js';
import { sit } from './sitting.js';

export interface CaseFlags extends Pick<SimulationOptions, 'backend' | 'precision' | 'threads'> {
  readonly out?: string;
  readonly set: readonly string[];
}

export interface RunFlags extends CaseFlags {
  readonly force?: boolean;
  readonly checkpointEvery?: number;
}

export interface Job {
  readonly folder: string;
  readonly flags: CaseFlags;
  readonly notes: RunNotes;
  /** When the command started, by `performance.now`. */
  readonly began: number;
}

/** A device that is lost this often with no new checkpoint between is given up. */
const MOST_LOSSES = 3;

export function startSimulation(value: unknown, flags: CaseFlags, saved?: Checkpoint): Promise<Simulation> {
  const { backend, precision, threads } = flags;
  return launch(value, { backend, precision, threads }, nodePlatform, saved);
}

function announce(simulation: Simulation, { flags, notes }: Job): void {
  const { grid, scheme } = simulation.problem;
  const isFallback = flags.backend === 'auto' && !simulation.adapter && flags.precision !== 'f64';
  const where = `back end ${describeBackend(simulation)}${isFallback ? ', as no hardware GPU was found' : ''}`;
  say(`${notes.name}: ${grid.cells.join(' x ')} cells, ${scheme.name}, ${where}`);
  if (simulation.steps > 0) say(`Going on from step ${simulation.steps}, t = ${brief(simulation.time)}.`);
}

/** Runs to the end, on a new device if one is lost. The first interrupt stops it cleanly; a second one kills it. */
export async function conduct(first: Simulation, job: Job): Promise<number> {
  const { folder, flags } = job;
  const setup = (performance.now() - job.began) / 1000;
  const interrupt = new AbortController();
  const listen = (how: 'on' | 'off'): void => void process[how]('SIGINT', abort)[how]('SIGTERM', abort);
  function abort(): void {
    listen('off');
    interrupt.abort();
  }
  listen('on');
  let [simulation, notes] = [first, job.notes];
  try {
    for (let losses = 1; ; losses++) {
      announce(simulation, job);
      const { steps } = simulation;
      await removeAfter(folder, notes.frames.length);
      const results = new Results(folder, simulation, notes);
      const outcome = await sit(simulation, results, {
        interrupt: interrupt.signal,
        setup,
        mayRecover: losses < MOST_LOSSES,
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

export function run(fileOrName: string, flags: RunFlags): Promise<number> {
  const began = performance.now();
  return withCase(fileOrName, flags.set, async ({ name, value }) => {
    const folder = flags.out ?? join('out', name);
    if (!flags.force) await refuseEarlierRun(folder);
    const simulation = await startSimulation(value, flags);
    try {
      await prepareFolder(folder);
      await removeEarlierRun(folder);
      const { backend, precision, checkpointEvery } = flags;
      const notes = readNotes({ name, backend, precision, checkpointEvery });
      return await conduct(simulation, { folder, flags, notes, began });
    } finally {
      simulation.destroy();
    }
  });
}
