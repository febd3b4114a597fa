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
import { FILES, prepareFolder, removeEarlierRun } from '../../run/run-folder.js';
import { readNotes } from '../../run/run-notes.js';
import { startSimulation } from '../../run/start.js';
import type { RunFlags } from '../commands/run.js';
import { recordOutcome, type Outcome } from './outcome.js';
import type { Point } from './points.js';
import { measureRun, readFinalField, type Summary } from './quantities.js';

/** A point, where its files go, and what it starts from. */
export interface Task {
  readonly point: Point;
  readonly folder: string;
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

async function solve(task: Task, flags: RunFlags, interrupt: AbortSignal): Promise<Outcome> {
  const { point, folder, identity, neighbour } = task;
  const began = performance.now();
  const saved = flags.force ? undefined : await ownCheckpoint(task, flags);
  await prepareFolder(folder, []);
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
    if ((await conduct(simulation, { folder, flags, notes, began })) === EXIT.interrupted)
      return { status: 'interrupted' };
  } finally {
    simulation.destroy();
  }

  const summary = JSON.parse(await readFile(join(folder, FILES.summary), 'utf8')) as Summary;
  const { problem } = simulation;
  const { warnings, steady } = summary;
  if (summary.status !== 'ok') return { status: 'failed', warnings, error: summary.error?.message };
  const isUnsteady = steady && !steady.converged && problem.time.steady?.tolerance;
  const outcome: Outcome = {
    status: isUnsteady ? 'unsteady' : 'ok',
    start: neighbour?.point.name,
    results: await measureRun(problem, folder, summary),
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
  return solve(task, flags, interrupt).catch((error: unknown) => ({ status: 'failed', error: messageOf(error) }));
}
