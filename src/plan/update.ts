import { CENTRES, requireStaggering, type State } from '../operators/field.js';
import type { Update } from '../schemes/scheme.js';
import type { Space } from './space.js';

/** The state that an update makes at the current cell. */
export function updatedState({ equation }: Space, update: Update): State {
  const state =
    update.kind === 'direct'
      ? update.state
      : update.step.u.minus(update.step.divergence(update.fluxes, update.step.dt));
  const { values } = requireStaggering(state, CENTRES);
  if (values.length !== equation.conserved.length) {
    throw new Error(`An update has ${values.length} variables, and the equation has ${equation.conserved.length}.`);
  }
  return values.map((value, variable) => value.labelled(`new_${variable}`));
}
