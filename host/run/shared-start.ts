import { createHash } from 'node:crypto';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { saveCase } from '../../src/io/checkpoint/saved-case.js';
import type { SimulationOptions } from '../api/choose-backend.js';
import type { Simulation } from '../api/simulation.js';
import { launch } from '../api/start.js';
import type { Communicator } from '../mpi/communicator.js';
import { shareOfNode } from '../mpi/node-share.js';
import { requireAlike } from '../mpi/part.js';
import { sharedBackend } from '../mpi/shared-grid.js';
import { VERSION } from '../node/package-root.js';
import { nodePlatform } from '../node/platform.js';
import { threadsFor } from './ranks.js';
import { describeBackend } from './report.js';

/** Of the case, its files, and the moment that it goes on from. */
function digestOf(caseObject: unknown, saved?: Checkpoint): string {
  const { case: plain, files } = saveCase(caseObject);
  const hash = createHash('sha256').update(JSON.stringify([plain, saved?.moment]));
  for (const bytes of files.values()) hash.update(bytes);
  return `digest ${hash.digest('hex').slice(0, 8)}`;
}

/** Starts this rank's part of a run. Ranks that would not take the same steps are refused, since they would hang. */
export async function startShared(
  caseObject: unknown,
  options: SimulationOptions,
  ranks: Communicator,
  saved?: Checkpoint,
): Promise<Simulation> {
  requireAlike(ranks, 'the version of Bowshock', VERSION, 'Install the same on all machines.');
  requireAlike(ranks, 'their case', digestOf(caseObject, saved), 'Give all the same files and the same --set.');
  const platform = { ...nodePlatform, memory: Math.min(nodePlatform.memory, shareOfNode(ranks).bytes) };
  const threads = threadsFor(ranks, options.threads);
  return launch(caseObject, { ...options, threads }, platform, saved, (backend) => {
    try {
      // GPUs of two kinds may round the size of a step differently.
      const kind = describeBackend({ backend: backend.name, adapter: backend.adapter, precision: backend.precision });
      requireAlike(ranks, 'their back end', kind, 'Name one with --backend, on machines of one kind.');
      return sharedBackend(backend, ranks);
    } catch (error) {
      backend.close();
      throw error;
    }
  });
}
