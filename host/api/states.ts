import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { saveCase } from '../../src/io/checkpoint/saved-case.js';
import { refusedState, restoredState, saveState, withFields, type SavedState } from '../../src/io/checkpoint/state.js';
import { Solver } from './solver.js';

// Whole states on their way in and out. Each needs the engine to itself.

/** Values that are not admissible change nothing. */
export async function writeFields(
  solver: Solver,
  fields: Readonly<Record<string, ArrayLike<number>>>,
  time: number | undefined,
): Promise<void> {
  const [{ space, progress }, { layout }, { precision }] = [solver, solver.plan, solver.backend];
  const before = (await solver.shared.state()).slice();
  const state = withFields(space, before, fields, { layout, precision, time: progress.time });
  const moment = time === undefined ? progress : { ...progress, clock: [time], ghostTime: time };
  const outcome = await solver.replaceState(state, moment, false);
  if (outcome.status !== 'failed') return;
  await solver.replaceState(before, progress, true);
  throw refusedState(space, layout, outcome, ['write'], 'Give finite values, and no negative density or pressure.');
}

export async function save({
  problem,
  scene,
  space,
  plan,
  shared,
  progress,
}: Solver): Promise<Omit<Checkpoint, 'notes'>> {
  const moved = scene.bodies !== problem.bodies && { bodies: scene.bodies?.given };
  const turned = scene.freestream !== problem.freestream && { freestream: scene.freestream?.settings };
  return {
    ...saveCase({ ...problem.case, ...moved, ...turned }),
    ...saveState(space, plan.layout, await shared.state(), progress),
  };
}

/** The saved rate holds only if the state was saved from the same equation, scheme and boundaries. */
export async function restore(solver: Solver, saved: SavedState, keepsRate: boolean): Promise<void> {
  const { space, plan, backend, scene } = solver;
  const { state, moment } = restoredState(space, plan.layout, backend.precision, saved);
  const outcome = await solver.replaceState(state, moment, keepsRate);
  if (outcome.status !== 'failed') return;
  throw refusedState(space, scene.layout, outcome, [], "Resume with the checkpoint's own case and precision.");
}
