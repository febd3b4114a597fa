import { range } from '../../../base/lists.js';
import { abs, max, select } from '../../../ir/expression/functions.js';
import type { Scalar } from '../../../ir/expression/scalar.js';
import type { State } from '../../../ir/fields/field.js';
import { isInadmissible } from '../../../physics/model/admissibility.js';
import type { Closure } from '../../step/scheme.js';
import { combination, type QuasilinearForm } from './quasilinear.js';

/** A wave this many times slower than the fastest would need data from too far off in time. */
const SLOW = 16;

/**
 * Ghost cells from values that are given on the boundary alone, as functions of time. Each wave takes the value of the
 * moment at which its characteristic through the ghost cell meets the boundary. Each of the `rounds` finds that moment
 * to one order more.
 */
export function dirichletClosure(form: QuasilinearForm, rounds: number): Closure {
  return ({ point, outward, layer, inside }, given, width) => {
    const { equation } = form;
    const stateAfter = (delay: Scalar | number): State =>
      equation.toConserved(given.primitivesAt({ ...point, time: point.time.plus(delay) }));
    const plain = stateAfter(0);
    const now = form.fromState(plain);
    const distance = width.times(-outward * (layer + 0.5));
    const speeds = form.speeds(now, point);
    const slowest = max(...speeds.map(abs)).over(SLOW);
    // Of second order, for a wave whose characteristic cannot be followed.
    const mirrored = combination([1, now], [-1, form.fromState(inside(layer))]);

    const changes = speeds.map((speed, wave) => {
      const met = (pace: Scalar): State =>
        form.fromState(stateAfter(distance.over(select(abs(pace).above(0), pace, 1))));
      const pace = range(rounds).reduce((guess) => form.speeds(met(guess), point)[wave], speed);
      const isFollowed = abs(speed)
        .above(slowest)
        .and(abs(pace.minus(speed)).below(abs(speed).times(0.5)));
      const change = met(pace).map((value, place) => select(isFollowed, value.minus(now[place]), mirrored[place]));
      return [1, form.part(now, point, wave, change)] as const;
    });
    const state = form.toState(combination([1, now], ...changes));
    const isUnusable = isInadmissible(equation, state);
    return state.map((value, variable) => select(isUnusable, plain[variable], value));
  };
}
