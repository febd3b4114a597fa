import type { Scalar } from '../expression/scalar.js';
import type { State } from '../operators/field.js';
import type { Point, SourceStep } from './equation.js';

/** Integrates U_t = S(U) to second order. */
export function midpointRule(source: (state: State, point: Point) => State): SourceStep {
  return (state, point, dt) => {
    const advanced = (rates: State, time: Scalar): State => state.map((value, index) => value.plus(rates[index].times(time)));
    return advanced(source(advanced(source(state, point), dt.times(0.5)), point), dt);
  };
}
