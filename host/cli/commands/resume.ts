import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../src/base/backend-error.js';
import { CaseError } from '../../../src/base/errors.js';
import { attachFiles } from '../../../src/case/attach-files.js';
import { applyOverride, parseOverride } from '../../../src/case/overrides.js';
import { readProblem } from '../../../src/case/problem.js';
import type { Checkpoint } from '../../../src/io/checkpoint/checkpoint.js';
import { savedFiles } from '../../../src/io/checkpoint/saved-case.js';
import type { Communicator } from '../../mpi/communicator.js';
import { rowsOfRank } from '../../mpi/part.js';
import { filesFrom, readCheckpoint } from '../../node/files.js';
import { conduct } from '../../run/conduct.js';
import { onRanks } from '../../run/ranks.js';
import { FILES, prepareFolder } from '../../run/run-folder.js';
import { readNotes } from '../../run/run-notes.js';
import { startSimulation } from '../../run/start.js';
import type { RunFlags } from './run.js';

async function changedCase(saved: Checkpoint, settings: readonly string[]): Promise<unknown> {
  const overrides = settings.map(parseOverride);
  const initial = overrides.find(({ path }) => path[0] === 'initial');
  if (initial) throw new CaseError(initial.path, 'the run has a state already. To start from another, use run.');
  const changed = overrides.reduce<unknown>((result, override) => applyOverride(result, override), saved.case);
  const caseObject = await attachFiles(changed, savedFiles(saved, filesFrom('.')));

  const { time } = readProblem(caseObject);
  const { steps, clock } = saved.moment;
  for (const [key, reached] of [
    ['end', clock[0]],
    ['steps', steps],
  ] as const) {
    if ((time[key] ?? Infinity) >= reached) continue;
    throw new CaseError(['time', key], `the run has reached ${reached} already. Give more: it counts from the start.`);
  }
  return caseObject;
}

async function resumeFolder(folder: string, given: RunFlags, ranks: Communicator): Promise<number> {
  const began = performance.now();
  const file = join(folder, FILES.checkpoint);
  if (!existsSync(file)) {
    throw new CaseError([], `there is no ${FILES.checkpoint} in it. Give a run's folder, or start again with run.`);
  }
  const saved = await readCheckpoint(file, (count) => rowsOfRank(ranks, count)).catch((error: unknown) => {
    if (error instanceof CaseError) throw error;
    throw new CaseError([], `${FILES.checkpoint} cannot be read (${messageOf(error)}). Check its permissions.`);
  });
  const earlier = readNotes(saved.notes);
  const backend = given.backend ?? earlier.backend;
  const precision = given.precision ?? (backend === earlier.backend ? earlier.precision : undefined);
  const notes = { ...earlier, backend, precision, checkpointEvery: given.checkpointEvery ?? earlier.checkpointEvery };
  const flags = { ...given, backend, precision } as RunFlags;

  const caseObject = await changedCase(saved, given.set);
  if (ranks.rank === 0) await prepareFolder(folder, []);
  return conduct(await startSimulation(caseObject, flags, saved, ranks), { folder, flags, notes, began, ranks });
}

function resumeOn(ranks: Communicator, folder: string, flags: RunFlags): Promise<number> {
  return resumeFolder(folder, flags, ranks).catch((error: unknown) => {
    if (!(error instanceof CaseError)) throw error;
    throw new CaseError(
      [],
      error.path[0] === 'options' ? error.message.replace('options.', '--') : `${folder}: ${error.message}`,
    );
  });
}

export function resume(folder: string, flags: RunFlags): Promise<number> {
  return onRanks(flags, (ranks) => resumeOn(ranks, folder, flags));
}
