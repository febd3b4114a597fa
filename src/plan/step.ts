import { fastestAlong, type Point } from '../equations/equation.js';
import { directionalDerivative } from '../expression/differentiate.js';
import { STEP_SIZE, STEP_TIME } from '../expression/scalar.js';
import { inverseSpacing } from '../grid/grid.js';
import { remember } from '../lists.js';
import { pointwise, total, type Field, type Staggering } from '../operators/field.js';
import { delta } from '../operators/stencil.js';
import type { Step } from '../schemes/scheme.js';
import type { Recorder } from './recorder.js';

/** Gives a scheme its operators, for one state and one interval of time. `viscous` is a flux to add to its own. */
export function createStep(
  recorder: Recorder,
  given: Pick<Step, 'u' | 'dt' | 'axes' | 'phase'>,
  viscous?: (step: Step, axis: number) => Field,
): Step {
  const { equation, grid } = recorder.space;
  const { dt, axes } = given;
  const predictors: Field[] = [];
  const viscousFluxes = new Map<number, Field>();
  // Freezing a time-dependent flux at the middle of the step keeps second order.
  const pointAt = (staggering: Staggering): Point =>
    recorder.space.pointAt(staggering, STEP_TIME.plus(STEP_SIZE.times(0.5)));

  const step: Step = {
    ...given,
    equation,
    pointAt,
    ratio: (axis) => dt.times(inverseSpacing(grid, axis)),
    flux: (axis, states) => pointwise([states], (state) => equation.flux(axis, state, pointAt(states.staggering))),
    jacobian: (axis, states, vectors) =>
      pointwise([states, vectors], (state, vector) =>
        directionalDerivative((varied) => equation.flux(axis, varied, pointAt(states.staggering)), state, vector),
      ),
    speed: (axis, states) =>
      pointwise([states], (state) => [fastestAlong(axis, equation.speeds(state, pointAt(states.staggering)))]),
    divergence(fluxes, factor = 1) {
      if (fluxes.length !== axes.length)
        throw new Error(`Give one flux per axis: ${axes.length}, not ${fluxes.length}.`);
      return total(
        axes.map((axis, place) => delta(axis, fluxes[place]).times(inverseSpacing(grid, axis).times(factor))),
      );
    },
    stage(name, states) {
      const named = states.map((value, variable) => value.labelled(`${name}_${variable}`));
      predictors.push(named);
      return named;
    },
    maximum: (field) => recorder.maximum(field),
    conservative(own) {
      const fluxes = own.map((flux, place) =>
        viscous ? flux.plus(remember(viscousFluxes, place, () => viscous(step, axes[place]))) : flux,
      );
      return { kind: 'conservative', step, fluxes, predictors: [...predictors] };
    },
    direct: (state) => ({ kind: 'direct', state }),
    commit: (name, update, progress) => recorder.commit(name, update, progress),
    with: (changes) => createStep(recorder, { ...given, ...changes }, viscous),
  };
  return step;
}
