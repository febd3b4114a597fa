import { CENTRES, requireStaggering, type Field, type State } from '../operators/field.js';
import { mu } from '../operators/stencil.js';
import type { ConservativeUpdate, Update } from '../schemes/scheme.js';
import type { Space } from './space.js';

function conserve({ step, fluxes, jumps }: ConservativeUpdate): Field {
  // The two are summed before they meet the state, so that a balance between them leaves it untouched.
  const losses = step.axes.reduce(
    (sum, axis, place) => (jumps ? sum.plus(mu(axis, jumps[place]).times(step.ratio(axis))) : sum),
    step.divergence(fluxes, step.dt),
  );
  return step.u.minus(losses);
}

/** The state that an update makes at the current cell. */
export function updatedState({ equation }: Space, update: Update): State {
  const { values } = requireStaggering(update.kind === 'direct' ? update.state : conserve(update), CENTRES);
  if (values.length !== equation.conserved.length) {
    throw new Error(`An update has ${values.length} variables, and the equation has ${equation.conserved.length}.`);
  }
  return values.map((value, variable) => value.labelled(`new_${variable}`));
}
