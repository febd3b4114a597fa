import { join } from 'node:path';
import type { Communicator } from '../../mpi/communicator.js';
import { requireAlike } from '../../mpi/part.js';
import { conduct } from '../../run/conduct.js';
import { onRanks, type RankFlags } from '../../run/ranks.js';
import { prepareFolder, refuseEarlierRun, removeEarlierRun } from '../../run/run-folder.js';
import { readNotes } from '../../run/run-notes.js';
import { startSimulation, type CaseFlags } from '../../run/start.js';
import { withCase } from './case-source.js';

export interface RunFlags extends CaseFlags, RankFlags {
  readonly force?: boolean;
  readonly checkpointEvery?: number;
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
