import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../../src/base/backend-error.js';
import { readProblem } from '../../../src/case/problem.js';
import type { Checkpoint } from '../../../src/io/checkpoint/checkpoint.js';
import { plainCase } from '../../../src/io/checkpoint/saved-case.js';
import { primitiveNames } from '../../../src/physics/model/fields.js';
import type { Simulation } from '../../api/simulation.js';
import { readCheckpoint } from '../../node/files.js';
import { conduct } from '../../run/conduct.js';
import { EXIT } from '../../run/exit.js';
import { OUTCOME_FILE } from '../../run/folder/self-describing.js';
import { OutputFolder } from '../../run/output-folder.js';
import { FILES, removeEarlierRun, requireRoomForRun } from '../../run/run-files.js';
import { readNotes } from '../../run/run-notes.js';
import { startSimulation } from '../../run/start.js';
import type { RunFlags } from '../commands/run.js';
import { recordOutcome, type Outcome } from './outcome.js';
import type { Point } from './points.js';
import { measureRun, readFinalField, type Summary } from './quantities.js';

/** A point, and where its files go. */
export interface PointFolder {
  readonly point: Point;
  readonly folder: string;
  /** Of all the cases, since one's folder may hold another's file. */
  readonly inputs: ReadonlySet<string>;
}

/** A point, and what it starts from. */
export interface Task extends PointFolder {
  /** A digest of all that the results depend on. */
  readonly identity: string;
  readonly neighbour?: Task;
}

/** The checkpoint that an unfinished run of this very task left. `bowshock resume` may have changed it since. */
async function ownCheckpoint({ point, folder, identity }: Task, flags: RunFlags): Promise<Checkpoint | undefined> {
  const saved = await readCheckpoint(join(folder, FILES.checkpoint)).catch(() => undefined);
  const found = [saved?.notes.sweep, saved?.notes.backend, saved?.notes.precision, saved?.case];
  const wanted = [identity, flags.backend, flags.precision, plainCase(point.value)];
  return JSON.stringify(found) === JSON.stringify(wanted) ? saved : undefined;
}

/** The neighbour's last state, and where it had a body, the case's own initial values (Abarbanel 1977). */
async function warmUp(simulation: Simulation, { point, folder }: Task): Promise<void> {
  const hasBodies = readProblem(point.value).bodies !== undefined;
  const fields: Record<string, Float64Array> = {};
  for (const field of primitiveNames(simulation.problem.equation)) {
    const [{ data }, theirs] = [await simulation.read(field), await readFinalField(folder, field, hasBodies)];
    fields[field] = theirs.map((value, cell) => (Number.isNaN(value) ? data[cell] : value));
  }
  await simulation.write(fields);
}

function inFolderOf<Result>(
  { folder, inputs }: PointFolder,
  use: (folder: OutputFolder) => Promise<Result>,
): Promise<Result> {
  return OutputFolder.with(folder, { command: 'run', inputs, key: [] }, use);
}

/** Refuses a case whose folder is in use, or holds a file that is in the way. */
export async function requireRoomFor(place: PointFolder): Promise<void> {
  if (!existsSync(place.folder)) return;
  await inFolderOf(place, async (folder) => {
    await requireRoomForRun(folder, readProblem(place.point.value));
    await folder.requireFree([OUTCOME_FILE]);
  });
}

async function solve(task: Task, folder: OutputFolder, flags: RunFlags, interrupt: AbortSignal): Promise<Outcome> {
  const { point, identity, neighbour } = task;
  const began = performance.now();
  const saved = flags.force ? undefined : await ownCheckpoint(task, flags);
  // Before anything can fail, so that no result of another case stays under this one's name.
  if (!saved) await removeEarlierRun(folder);
  const simulation = await startSimulation(point.value, flags, saved);
  try {
    if (neighbour && !saved) await warmUp(simulation, neighbour);
    if (interrupt.aborted) return { status: 'waiting' };
    const { backend, precision, checkpointEvery } = flags;
    const notes = readNotes({
      ...saved?.notes,
      name: point.name,
      backend,
      precision,
      checkpointEvery,
      sweep: identity,
    });
    if ((await conduct(simulation, { folder, flags, notes, began, isFresh: !saved })) === EXIT.interrupted)
      return { status: 'interrupted' };
  } finally {
    simulation.destroy();
  }

  const summary = JSON.parse(await readFile(folder.pathOf(FILES.summary), 'utf8')) as Summary;
  const { problem } = simulation;
  const { warnings, steady } = summary;
  if (summary.status !== 'ok') return { status: 'failed', warnings, error: summary.error?.message };
  const isUnsteady = steady && !steady.converged && problem.time.steady?.tolerance;
  const outcome: Outcome = {
    status: isUnsteady ? 'unsteady' : 'ok',
    start: neighbour?.point.name,
    results: await measureRun(problem, folder.path, summary),
    warnings,
  };
  await recordOutcome(
    folder,
    identity,
    [...primitiveNames(problem.equation), ...(problem.bodies ? ['solid'] : [])],
    outcome,
  );
  return outcome;
}

/** Runs one case as `run` would, or goes on with it as `resume` would. No fault of it ends the sweep. */
export function runPoint(task: Task, flags: RunFlags, interrupt: AbortSignal): Promise<Outcome> {
  return inFolderOf(task, (folder) => solve(task, folder, flags, interrupt)).catch((error: unknown) => ({
    status: 'failed',
    error: messageOf(error),
  }));
}
