import { max, select } from '../../ir/expression/functions.js';
import { STEP_SIZE, STEP_TIME, type Scalar } from '../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import { combineOver } from '../../ir/fields/stencil.js';
import { isInadmissible } from '../../physics/model/admissibility.js';
import type { Recorder } from '../step/recorder.js';
import type { Update } from '../step/scheme.js';
import type { Space } from '../step/space.js';
import { hoopPull, outflowOf, viscousFlux } from './fluxes.js';

/** `start` after the viscous fluxes of `driving` have acted for a time. The guard closes the faces of spoilt cells. */
function diffused(space: Space, start: Field, driving: Field, time: Scalar, dt: Scalar): Update {
  const fluxes = space.axes.map((axis) => viscousFlux(space, axis, driving, time));
  const pull = hoopPull(space, driving, time);
  const advanced = (through: readonly Field[], inward: Field): Field =>
    start.minus(outflowOf(space, through).plus(inward).times(dt));
  const unless = (marks: Field, field: Field): Field =>
    field.zip(marks, (value, mark) => select(mark.above(0), 0, value));
  return {
    kind: 'direct',
    state: advanced(fluxes, pull),
    safer: (marks) =>
      advanced(
        fluxes.map((flux, axis) => unless(combineOver([axis], marks, max), flux)),
        unless(marks, pull),
      ),
  };
}

/**
 * The trapezoidal rule for the viscous terms V, with any scheme H in its middle:
 *
 *     a = u + (dt/2) V(u),   b = H(a),   new = b + (dt/2) V(b + a - u).
 *
 * That is second order with two evaluations, where Strang's splitting takes four. It is stable if H and Euler's step
 * of V both are, so the two limits do not add up. In a steady state both halves see the state itself.
 *
 * `opened` is a, which is stored here. `close` takes b.
 */
export function viscousHalves(
  recorder: Recorder,
  u: Field,
  dt: Scalar,
): { opened: Field; close(result: Field): Update } {
  const { space } = recorder;
  const half = dt.times(0.5);
  recorder.keepForViscousFlux();
  const opened = recorder.commit('viscous terms', diffused(space, u, u, STEP_TIME, half), []);
  const close = (result: Field): Update => {
    const guess = pointwise([result, result.plus(opened.minus(u))], (plain, state) => {
      const isUnusable = isInadmissible(space.equation, state);
      return state.map((value, variable) => select(isUnusable, plain[variable], value));
    });
    const predicted = recorder.commit('viscous predictor', { kind: 'direct', state: guess }, 1);
    recorder.keepForViscousFlux();
    return diffused(space, result, predicted, STEP_TIME.plus(STEP_SIZE), half);
  };
  return { opened, close };
}
