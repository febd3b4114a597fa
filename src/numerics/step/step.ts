import { CaseError } from '../../base/errors.js';
import { remember } from '../../base/lists.js';
import { directionalDerivative } from '../../ir/expression/differentiate.js';
import { STEP_SIZE, STEP_TIME, labelEach, scalar, type Operand, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, total, type Staggering } from '../../ir/fields/field.js';
import { delta, facesOf, meanAt, mu } from '../../ir/fields/stencil.js';
import { fastestAlong, type Point, type Speeds } from '../../physics/model/equation.js';
import { intoFrame } from '../../physics/model/frame.js';
import { withGeometricSource } from './balance.js';
import type { Recorder } from './recorder.js';
import type { Step } from './scheme.js';
import { withSideInflow } from './side-inflow.js';

/** A local time step belongs to a cell. */
function meanIfLocal(staggering: Staggering, factor: Operand): Scalar {
  const value = scalar(factor);
  return value.node.varies ? meanAt(staggering, new Field([value], CENTRES)).values[0] : value;
}

/**
 * Gives a scheme its operators, for one state and one interval of time. `viscous` is a flux to add to its own.
 * `origin` is the state before the scheme's first sweep; a filter has none.
 */
export function createStep(
  recorder: Recorder,
  given: Pick<Step, 'u' | 'dt' | 'axes' | 'phase'>,
  viscous?: (step: Step, axis: number) => Field,
  origin?: Field,
): Step {
  const { space } = recorder;
  const { equation, metric } = space;
  const { dt, axes } = given;
  const predictors: Field[] = [];
  let hasCommitted = false;
  const viscousFluxes = new Map<number, Field>();
  // Freezing a time-dependent flux at the middle of the step keeps second order.
  const pointAt = (staggering: Staggering): Point => space.pointAt(staggering, STEP_TIME.plus(STEP_SIZE.times(0.5)));
  const speedsAcross = (axis: number, { values, staggering }: Field): Speeds =>
    equation.speeds(intoFrame(equation, metric.frame(axis, staggering), values), pointAt(staggering));

  const step: Step = {
    ...given,
    u: origin ? withGeometricSource(space, given.u, axes, dt.times(0.5), pointAt(CENTRES)) : given.u,
    start: given.u,
    origin: origin ?? given.u,
    isEven: space.planes.isEmpty && !dt.node.varies,
    recorder,
    metric,
    equation,
    pointAt,
    ratio: (axis) => meanIfLocal(facesOf(axis), dt).times(metric.perWidth(axis)).labelled(`dt_over_d${'xyz'[axis]}`),
    flux: (axis, states) =>
      pointwise([states], (state) =>
        metric.flux(axis, (along) =>
          labelEach('FGH'[along], equation.flux(along, state, pointAt(states.staggering)), equation.conserved),
        ),
      ),
    jacobian: (axis, states, vectors) =>
      pointwise([states, vectors], (state, vector) =>
        metric.flux(axis, (along) =>
          directionalDerivative((varied) => equation.flux(along, varied, pointAt(states.staggering)), state, vector),
        ),
      ),
    speed: (axis, states) => pointwise([states], () => [fastestAlong(axis, speedsAcross(axis, states))]),
    drift: (axis, states) => pointwise([states], () => [speedsAcross(axis, states).drift[axis]]),
    divergence(fluxes, factor = 1) {
      if (fluxes.length !== axes.length)
        throw new Error(`Give one flux per axis: ${axes.length}, not ${fluxes.length}.`);
      return total(
        axes.map((axis, place) => {
          const net = delta(axis, metric.through(axis, fluxes[place]));
          // A scheme's predictors have had the geometric source in `u`. A filter must conserve by itself.
          const growth = origin ? undefined : space.section?.growth[axis];
          const whole = growth ? net.plus(mu(axis, metric.through(axis, fluxes[place])).times(growth)) : net;
          return whole.times(metric.perVolume(axis, net.staggering).times(meanIfLocal(net.staggering, factor)));
        }),
      );
    },
    stage(name, states) {
      predictors.push(new Field(labelEach(name, states.values, equation.conserved), states.staggering));
      return states;
    },
    maximum: (field) => recorder.maximum(field),
    conservative(own) {
      const fluxes = own
        .map((flux, place) => metric.across(axes[place], flux))
        .map((flux, place) =>
          viscous ? flux.plus(remember(viscousFluxes, place, () => viscous(step, axes[place]))) : flux,
        )
        .map((flux, place) => (origin ? withSideInflow(space, axes[place], flux, pointAt(CENTRES)) : flux));
      fluxes.forEach(({ values }, place) => labelEach(`flux_${'xyz'[axes[place]]}`, values, equation.conserved));
      return { kind: 'conservative', step, fluxes, predictors: [...predictors] };
    },
    direct(state) {
      // A mean of stored updates has the section's terms in it already.
      if (!origin || !space.section || hasCommitted) return { kind: 'direct', state };
      const cause = 'it gives no face fluxes, which a duct or an axisymmetric grid needs';
      throw new CaseError(['scheme'], `${cause}. Use lax-wendroff or the default scheme.`);
    },
    commit(name, update, progress) {
      hasCommitted = true;
      return recorder.commit(name, update, progress);
    },
    with: ({ u = step.u, ...changes }) =>
      createStep(recorder, { ...given, ...changes, u: u === step.u ? given.u : u }, viscous, origin),
  };
  return step;
}
