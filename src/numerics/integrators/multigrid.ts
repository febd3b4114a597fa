import { range } from '../../base/lists.js';
import { select } from '../../ir/expression/functions.js';
import type { Storage } from '../../ir/expression/node.js';
import { STEP_TIME, scalar } from '../../ir/expression/scalar.js';
import { CENTRES, pointwise, total, type Field } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { shift } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf } from '../../ir/kernel/kernel.js';
import { isInadmissible } from '../../physics/model/admissibility.js';
import { without } from '../step/centred.js';
import { finiteChangeRule } from '../step/ghost-fill.js';
import type { Recorder } from '../step/recorder.js';
import type { Step, Update } from '../step/scheme.js';

// Ni (1982): the changes of a step are distributed again on coarser and coarser grids, whose steps are longer. Here
// each level is all the coarse grids of its spacing at once, so nothing is injected or interpolated.

/** Below 1, so that the shortest waves, which the levels cancel, still feel the scheme's own damping. */
const SHARE = 0.5;

/** The changes of twice as many steps, from those of `reach` steps: the distribution formula on cells that wide. */
function distributed({ u, dt, axes, jacobian, metric }: Step, changes: Field, reach: number): Field {
  const weighted = (over: readonly number[], field: Field): Field =>
    over.reduce(
      (values, axis) => total([shift(axis, -reach, values), values.times(2), shift(axis, reach, values)]).times(0.25),
      field,
    );
  const losses = axes.map((axis) => {
    const flux = weighted(without(axis, axes), jacobian(axis, u, changes));
    const difference = shift(axis, reach, flux).minus(shift(axis, -reach, flux));
    return metric.through(axis, difference).times(metric.perVolume(axis, CENTRES));
  });
  return weighted(axes, changes)
    .times(2)
    .minus(total(losses).times(dt.times(0.5)));
}

/** The step's state with the coarse corrections to it. `before` is the state one step earlier. */
export function multigridUpdate({ passes, space }: Recorder, step: Step, before: Field, levels: number): Update {
  const stored = (field: Field): Field => {
    const storage: Storage = { components: field.values.length };
    const stores = storesOf(storage, field.values);
    passes.push(createKernel({ name: 'multigrid', role: 'stencil', region: interiorOf(space.grid), stores }));
    passes.push({ storage, time: STEP_TIME, rule: finiteChangeRule(step.u) });
    return fieldIn(storage);
  };
  const fine = step.u.minus(before);
  const whole = range(levels).reduce((changes, level) => distributed(step, stored(changes), 2 ** level), fine);
  const corrected = step.u.plus(whole.minus(fine).times(SHARE));
  return step.direct(
    pointwise([step.u, corrected], (plain, state) => {
      const isUnusable = isInadmissible(space.equation, state, scalar(0));
      return state.map((value, variable) => select(isUnusable, plain[variable], value));
    }),
  );
}
