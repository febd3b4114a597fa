import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { brief } from '../../src/base/errors.js';
import { Simulation } from '../api/simulation.js';
import { ALONE, type Communicator } from '../mpi/communicator.js';
import { findLaunch } from '../mpi/launcher.js';
import { readCheckpoint } from '../node/files.js';
import { attemptRun } from './attempt.js';
import { describeBackend, say } from './report.js';
import { Results } from './results.js';
import { FILES, removeAfter } from './run-folder.js';
import { readNotes, type RunNotes } from './run-notes.js';
import { startSimulation, type CaseFlags } from './start.js';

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
      const outcome = await attemptRun(simulation, results, {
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
