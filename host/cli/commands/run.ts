import { join } from 'node:path';
import type { Communicator } from '../../mpi/communicator.js';
import { requireAlike } from '../../mpi/part.js';
import { conduct } from '../../run/conduct.js';
import { OutputFolder } from '../../run/output-folder.js';
import { onRanks, type RankFlags } from '../../run/ranks.js';
import { refuseEarlierRun } from '../../run/run-files.js';
import { readNotes } from '../../run/run-notes.js';
import { startSimulation, type CaseFlags } from '../../run/start.js';
import { withCase } from './case-source.js';

export interface RunFlags extends CaseFlags, RankFlags {
  readonly force?: boolean;
  readonly checkpointEvery?: number;
}

function runOn(ranks: Communicator, fileOrName: string, flags: RunFlags): Promise<number> {
  const began = performance.now();
  return withCase(fileOrName, flags.set, ({ name, value, inputs, warnings }) => {
    const path = flags.out ?? join('out', name);
    requireAlike(ranks, 'the folder for results', path, 'Give all one --out.');
    return OutputFolder.with(path, { command: 'run', inputs, ranks }, async (folder) => {
      if (!flags.force) await refuseEarlierRun(folder);
      const { backend, precision, checkpointEvery } = flags;
      const simulation = await startSimulation(value, flags, undefined, ranks);
      const notes = readNotes({ name, backend, precision, checkpointEvery, warnings });
      return conduct(simulation, { folder, flags, notes, began, isFresh: true });
    });
  });
}

export function run(fileOrName: string, flags: RunFlags): Promise<number> {
  return onRanks(flags, (ranks) => runOn(ranks, fileOrName, flags));
}
