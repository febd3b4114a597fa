import { isInadmissible } from '../equations/admissibility.js';
import { select } from '../expression/functions.js';
import type { Storage } from '../expression/node.js';
import { STEP_TIME, scalar } from '../expression/scalar.js';
import { interiorOf } from '../grid/layout.js';
import { range } from '../lists.js';
import { CENTRES, pointwise, total, type Field } from '../operators/field.js';
import { shift } from '../operators/stencil.js';
import { without } from '../schemes/centred.js';
import type { Step, Update } from '../schemes/scheme.js';
import type { Fill } from './ghost-fill.js';
import { createKernel, fieldIn, storesOf } from './kernel.js';
import type { Recorder } from './recorder.js';

// Ni (1982): the changes of a step are distributed again on coarser and coarser grids, whose steps are longer. Here
// each level is all the coarse grids of its spacing at once, so nothing is injected or interpolated.

/** Below 1, so that the shortest waves, which the levels cancel, still feel the scheme's own damping. */
const SHARE = 0.75;

const changeRule: Fill['rule'] = (boundary, ghost) =>
  boundary.kind === 'mirror' || boundary.kind === 'periodic'
    ? boundary.state(ghost)
    : ghost.inside(0).map(() => scalar(0));

/** Where changes will be after `reach` more steps: the distribution formula on cells twice that wide. */
function distributed({ u, dt, axes, jacobian, metric }: Step, changes: Field, reach: number): Field {
  const mean = (over: readonly number[], field: Field): Field =>
    over.reduce(
      (values, axis) =>
        shift(axis, reach, values)
          .plus(shift(axis, -reach, values))
          .times(0.5),
      field,
    );
  const losses = axes.map((axis) => {
    const flux = mean(without(axis, axes), jacobian(axis, u, changes));
    const difference = shift(axis, reach, flux).minus(shift(axis, -reach, flux));
    return metric.through(axis, difference).times(metric.perVolume(axis, CENTRES));
  });
  return mean(axes, changes).minus(total(losses).times(dt.times(0.5)));
}

/** The step's state with the coarse corrections to it. `before` is the state one step earlier. */
export function multigridUpdate({ passes, space }: Recorder, step: Step, before: Field, levels: number): Update {
  const stored = (field: Field): Field => {
    const storage: Storage = { components: field.values.length };
    const stores = storesOf(storage, field.values);
    passes.push(createKernel({ name: 'multigrid', role: 'stencil', region: interiorOf(space.grid), stores }));
    passes.push({ storage, time: STEP_TIME, rule: changeRule });
    return fieldIn(storage);
  };
  const fine = step.u.minus(before);
  // Each level doubles the number of steps that the changes stand for.
  const whole = range(levels).reduce((sum, level) => {
    const changes = stored(sum);
    return changes.plus(distributed(step, changes, 2 ** level));
  }, fine);
  const corrected = step.u.plus(whole.minus(fine).times(SHARE));
  return step.direct(
    pointwise([step.u, corrected], (plain, state) => {
      const isUnusable = isInadmissible(space.equation, state, scalar(0));
      return state.map((value, variable) => select(isUnusable, plain[variable], value));
    }),
  );
}
