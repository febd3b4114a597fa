import { product, range } from '../../src/base/lists.js';
import type { FloatArray } from '../../src/base/precision.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { saveCase } from '../../src/io/checkpoint/saved-case.js';
import { refusedState, restoredState, saveState, withFields, type SavedState } from '../../src/io/checkpoint/state.js';
import { takeInterior } from '../../src/ir/fields/boxes.js';
import { withoutHold } from '../../src/physics/boundaries/index.js';
import type { Solver } from './solver.js';

// Whole states on their way in and out. Each needs the engine to itself.

/** A change at the sides counts if it is this share of the greatest, and more than the rounding of f32. */
const [NOTABLE, ROUNDING] = [0.02, 1e-6];

function changesSides({ space, plan: { layout } }: Solver, before: FloatArray, after: FloatArray): boolean {
  const cells = layout.interior.size.slice(0, space.axes.length);
  const isOpen = (index: number, axis: number): boolean =>
    space.boundaries[axis].some(({ followsInitial }, side) => followsInitial && index === side * (cells[axis] - 1));
  const atSides = placesAlongSides(cells, isOpen);
  return space.equation.conserved.some((_, variable) => {
    const [old, fresh] = [before, after].map((state) => takeInterior(layout, state, variable));
    let greatest = 0;
    for (let place = 0; place < old.length; place++) greatest = Math.max(greatest, Math.abs(fresh[place] - old[place]));
    return atSides.some(
      (place) => Math.abs(fresh[place] - old[place]) > NOTABLE * greatest + ROUNDING * Math.abs(old[place]),
    );
  });
}

/** The places, x fastest, of the cells that have a chosen index along some axis. */
function placesAlongSides(cells: readonly number[], isChosen: (index: number, axis: number) => boolean): number[] {
  return cells.flatMap((count, axis) => {
    const stride = product(cells.slice(0, axis));
    const layer = range(product(cells) / count).map(
      (place) => (place % stride) + Math.floor(place / stride) * stride * count,
    );
    return [0, count - 1]
      .filter((index) => isChosen(index, axis))
      .flatMap((index) => layer.map((place) => place + index * stride));
  });
}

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
  if (outcome.status !== 'failed')
    return changesSides(solver, before, state) ? solver.scene.letGo(solver.apply) : undefined;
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
  const loosened = scene.hasLetGo && { boundaries: withoutHold(problem.case.boundaries, problem) };
  return {
    ...saveCase({ ...problem.case, ...moved, ...turned, ...loosened }),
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
