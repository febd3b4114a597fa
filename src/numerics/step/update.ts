import { select } from '../../ir/expression/functions.js';
import { Scalar, labelEach, scalar } from '../../ir/expression/scalar.js';
import { CENTRES, requireStaggering, total, type Field, type State } from '../../ir/fields/field.js';
import { lower, upper } from '../../ir/fields/stencil.js';
import type { Reduction } from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { schemeFaultCode } from './advice.js';
import { balance } from './balance.js';
import type { ConservativeUpdate, Update } from './scheme.js';
import type { Space } from './space.js';

function conserve(space: Space, update: ConservativeUpdate): Field {
  const { step, fluxes, rightFluxes } = update;
  if (!step.isEven) return balance(space, update);
  if (!rightFluxes) return step.u.minus(step.divergence(fluxes, step.dt));
  const losses = step.axes.map((axis, place) =>
    upper(axis, fluxes[place]).minus(lower(axis, rightFluxes[place])).times(step.ratio(axis)),
  );
  return step.u.minus(total(losses));
}

function withSource(space: Space, update: ConservativeUpdate, isRepaired: Scalar): Field {
  const state = conserve(space, update);
  return update.source?.act(update, state, isRepaired) ?? state;
}

/** The state that an update makes at the current cell. */
export function updatedState(space: Space, update: Update, isRepaired: Scalar = scalar(0)): State {
  const { equation } = space;
  const state = update.kind === 'direct' ? update.state : withSource(space, update, isRepaired);
  const { values } = requireStaggering(state, CENTRES);
  if (values.length !== equation.conserved.length) {
    throw new Error(`An update has ${values.length} variables, and the equation has ${equation.conserved.length}.`);
  }
  return labelEach('new', values, equation.conserved);
}

/** An iteration that has not converged is a fault, with the code after those of the equation. */
export function unsettledFaults({ equation }: Space, { unsettled }: Update): Reduction<Scalar>[] {
  return unsettled ? [{ reducer: controlReducers.fault, value: select(unsettled, schemeFaultCode(equation), 0) }] : [];
}
