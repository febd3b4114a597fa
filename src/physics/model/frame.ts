import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Frame } from '../../mesh/metrics/metric.js';
import type { Equation, Side } from './equation.js';

/** Whether the state is scalars and one vector, which comes second: such a state can be turned. */
export function hasVelocity({ name, pressureVariable }: Equation): boolean {
  return pressureVariable !== undefined || name === 'acoustics';
}

function turned([first, x, y, ...rest]: State, cosine: Scalar, sine: Scalar): State {
  return [first, x.times(cosine).minus(y.times(sine)), y.times(cosine).plus(x.times(sine)), ...rest];
}

/** A state or a flux as seen from a face, whose normal then lies along the axis. */
export function intoFrame(frame: Frame, state: State): State {
  return frame ? turned(state, frame[0], frame[1].negated()) : state;
}

export function sideInFrame(frame: Frame, { state, point }: Side): Side {
  return { state: intoFrame(frame, state), point };
}

export function outOfFrame(frame: Frame, state: State): State {
  return frame ? turned(state, frame[0], frame[1]) : state;
}
