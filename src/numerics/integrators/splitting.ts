import { STEP_SIZE, Scalar } from '../../ir/expression/scalar.js';
import { Field, total } from '../../ir/fields/field.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import type { Viscosity } from '../step/dissipation.js';
import { recorded, type Integrator } from '../step/integrator.js';
import type { Problem } from '../step/problem.js';
import { Recorder } from '../step/recorder.js';
import type { Step } from '../step/scheme.js';
import type { Space } from '../step/space.js';
import { createStep } from '../step/step.js';
import type { Pending } from '../step/term.js';
import { asFilter } from '../step/transfer.js';

/** The scheme with the case's viscosities in its fluxes, and then each filter. */
function dissipated(recorder: Recorder, u: Field, dt: Scalar, phase: number): Pending {
  const { scheme, dissipation } = recorder.problem;
  const stepFrom = (from: Field, viscous?: Viscosity['flux'], origin?: Field): Step =>
    createStep(recorder, { u: from, dt, axes: recorder.space.axes, phase }, viscous, origin);

  const viscosities = dissipation.filter((each) => 'flux' in each);
  // Until the scheme takes the viscous flux, which one that gives no fluxes never does.
  let owesViscosity = viscosities.length > 0;
  const viscous: Viscosity['flux'] = (step, axis) => {
    owesViscosity = false;
    return total(viscosities.map(({ flux }) => flux(step, axis)));
  };
  const update = scheme.step(stepFrom(u, owesViscosity && !scheme.viscosityApart ? viscous : undefined, u));
  const filters = [
    ...(owesViscosity ? [asFilter({ name: 'viscosity', flux: viscous })] : []),
    ...dissipation.filter((each) => 'filter' in each),
  ];
  return filters.reduce<Pending>(
    (pending, { name, filter }) => [name, filter(stepFrom(recorder.commit(...pending, 1)))],
    [scheme.name, update],
  );
}

/** Strang splitting: half a step of each term, the scheme and its dissipation, and the terms again in reverse order. */
export function splitStep(recorder: Recorder, u: Field, dt: Scalar, phase: number): Pending {
  const from = (place: number, state: Field): Pending => {
    if (place === recorder.space.terms.length) return dissipated(recorder, state, dt, phase);
    const inner = (opened: Field): Pending => from(place + 1, opened);
    return recorder.space.terms[place].around?.(recorder, state, dt, inner) ?? inner(state);
  };
  return from(0, u);
}

/** The usual integrator, in true time. */
export function splitting(problem: Problem, space: Space): Integrator {
  return recorded(problem, space, (recorder, phase, current, next) =>
    recorder.finish(...splitStep(recorder, fieldIn(current), STEP_SIZE, phase), next),
  );
}
