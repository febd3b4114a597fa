import { existsSync } from 'node:fs';
import { brief } from '../../src/base/errors.js';
import { Simulation } from '../api/simulation.js';
import { readCheckpoint } from '../node/files.js';
import { attemptRun } from './attempt.js';
import { OutputFolder } from './output-folder.js';
import { describeBackend, say } from './report.js';
import { Results } from './results.js';
import { FILES, removeAfter, removeEarlierRun, requireRoomForRun } from './run-files.js';
import { readNotes, type RunNotes } from './run-notes.js';
import { untilSignal } from './signals.js';
import { startSimulation, type CaseFlags } from './start.js';

export interface Job {
  readonly folder: OutputFolder;
  readonly flags: CaseFlags;
  readonly notes: RunNotes;
  /** When the command started, by `performance.now`. */
  readonly began: number;
  /** The run starts from nothing, so the checkpoint in the folder is another's. */
  readonly isFresh: boolean;
}

/** A device that is lost this often with no new checkpoint between is given up. */
const MOST_LOSSES = 3;

function announce(simulation: Simulation, { flags, notes, folder: { ranks } }: Job): void {
  const { grid, scheme } = simulation.problem;
  const isFallback = flags.backend === 'auto' && !simulation.adapter && flags.precision !== 'f64';
  const where = `back end ${describeBackend(simulation)}${isFallback ? ', as no hardware GPU was found' : ''}`;
  const parts = Object.entries({ ranks: ranks.size, slabs: simulation.slabs > ranks.size ? simulation.slabs : 1 });
  const counts = parts.flatMap(([name, count]) => (count > 1 ? `${count} ${name}` : []));
  say(`${notes.name}: ${[`${grid.cells.join(' x ')} cells`, scheme.name, ...counts, where].join(', ')}`);
  if (simulation.steps > 0) say(`Going on from step ${simulation.steps}, t = ${brief(simulation.time)}.`);
}

async function attemptUntilDone(first: Simulation, job: Job, interrupt: AbortSignal): Promise<number> {
  const { folder, flags } = job;
  const { ranks } = folder;
  const setup = (performance.now() - job.began) / 1000;
  let [simulation, notes] = [first, job.notes];
  try {
    await requireRoomForRun(folder, first.problem, { time: first.time, frames: notes.frames });
    if (job.isFresh) await removeEarlierRun(folder);
    for (let losses = 1; ; losses++) {
      announce(simulation, job);
      const { steps } = simulation;
      await removeAfter(folder, notes.frames.length);
      ranks.barrier();
      const results = new Results(folder, simulation, notes);
      const mayRecover = ranks.size === 1 && losses < MOST_LOSSES;
      const outcome = await attemptRun(simulation, results, { interrupt, setup, mayRecover });
      if (typeof outcome === 'number') return outcome;

      simulation.destroy();
      if (!existsSync(folder.pathOf(FILES.checkpoint))) throw outcome;
      const saved = await readCheckpoint(folder.pathOf(FILES.checkpoint));
      if (saved.moment.steps > steps) losses = 0;
      notes = { ...notes, frames: readNotes(saved.notes).frames };
      results.warn(`${outcome.message} Resuming from the checkpoint of step ${saved.moment.steps}.`);
      // Not `auto`, which would carry on for weeks on the CPU if the GPU were gone.
      simulation = await startSimulation(first.problem.case, { ...flags, backend: first.backend }, saved);
    }
  } finally {
    simulation.destroy();
  }
}

/** Runs to the end or to a signal, on a new device if one is lost, and destroys the simulation. */
export function conduct(simulation: Simulation, job: Job): Promise<number> {
  return untilSignal(job.folder.ranks.size === 1, (interrupt) => attemptUntilDone(simulation, job, interrupt));
}
