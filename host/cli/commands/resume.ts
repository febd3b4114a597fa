import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../src/base/backend-error.js';
import { CaseError } from '../../../src/base/errors.js';
import { attachFiles } from '../../../src/case/attach-files.js';
import { applyOverride, parseOverride } from '../../../src/case/overrides.js';
import { readProblem } from '../../../src/case/problem.js';
import { requireSavedGrid } from '../../../src/case/saved-grid.js';
import type { Checkpoint } from '../../../src/io/checkpoint/checkpoint.js';
import { savedFiles } from '../../../src/io/checkpoint/saved-case.js';
import type { Communicator } from '../../mpi/communicator.js';
import { rowsOfRank } from '../../mpi/part.js';
import { filesFrom, readCheckpoint } from '../../node/files.js';
import { conduct } from '../../run/conduct.js';
import { OutputFolder } from '../../run/output-folder.js';
import { onRanks } from '../../run/ranks.js';
import { FILES } from '../../run/run-files.js';
import { readNotes } from '../../run/run-notes.js';
import { startSimulation } from '../../run/start.js';
import type { RunFlags } from './run.js';

async function changedCase(saved: Checkpoint, settings: readonly string[], inputs: Set<string>): Promise<unknown> {
  const overrides = settings.map(parseOverride);
  const initial = overrides.find(({ path }) => path[0] === 'initial');
  if (initial) throw new CaseError(initial.path, 'the run has a state already. To start from another, use run.');
  const changed = overrides.reduce<unknown>((result, override) => applyOverride(result, override), saved.case);
  const caseObject = await attachFiles(changed, savedFiles(saved, filesFrom('.', inputs)));
  await requireSavedGrid(saved, caseObject);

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

async function resumeIn(folder: OutputFolder, given: RunFlags, inputs: Set<string>): Promise<number> {
  const began = performance.now();
  const [file, { ranks }] = [folder.pathOf(FILES.checkpoint), folder];
  const saved = await readCheckpoint(file, (count) => rowsOfRank(ranks, count)).catch((error: unknown) => {
    if (error instanceof CaseError) throw error;
    throw new CaseError([], `${FILES.checkpoint} cannot be read (${messageOf(error)}). Check its permissions.`);
  });
  const earlier = readNotes(saved.notes);
  const backend = given.backend ?? earlier.backend;
  const precision = given.precision ?? (backend === earlier.backend ? earlier.precision : undefined);
  const notes = { ...earlier, backend, precision, checkpointEvery: given.checkpointEvery ?? earlier.checkpointEvery };
  const flags = { ...given, backend, precision } as RunFlags;

  const simulation = await startSimulation(await changedCase(saved, given.set, inputs), flags, saved, ranks);
  return conduct(simulation, { folder, flags, notes, began, isFresh: false });
}

async function resumeFolder(path: string, flags: RunFlags, ranks: Communicator): Promise<number> {
  if (!existsSync(join(path, FILES.checkpoint))) {
    throw new CaseError([], `there is no ${FILES.checkpoint} in it. Give a run's folder, or start again with run.`);
  }
  const inputs = new Set<string>();
  return OutputFolder.with(path, { command: 'run', inputs, ranks, key: [] }, (folder) =>
    resumeIn(folder, flags, inputs),
  );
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
