import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Frame } from '../../mesh/metrics/metric.js';
import type { Equation, Side } from './equation.js';
import { withValues } from './variables.js';

/** Turns every vector about z. */
function turned({ roles }: Equation, state: State, cosine: Scalar, sine: Scalar): State {
  return roles.vectors.reduce((result, places) => {
    const [x, y] = places.map((place) => state[place]);
    return withValues(result, places, [x.times(cosine).minus(y.times(sine)), y.times(cosine).plus(x.times(sine))]);
  }, state);
}

/** A state or a flux as seen from a face, whose normal then lies along the axis. */
export function intoFrame(equation: Equation, frame: Frame, state: State): State {
  return frame ? turned(equation, state, frame[0], frame[1].negated()) : state;
}

export function sideInFrame(equation: Equation, frame: Frame, { state, point }: Side): Side {
  return { state: intoFrame(equation, frame, state), point };
}

export function outOfFrame(equation: Equation, frame: Frame, state: State): State {
  return frame ? turned(equation, state, frame[0], frame[1]) : state;
}
