import { CaseError, quote, suggest, type Path } from '../../base/errors.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import type { Equation } from '../../physics/model/equation.js';
import type { Step } from '../step/scheme.js';

/** The quantity whose jumps along an axis mark a shock. */
export type Sensor = (step: Step, axis: number) => Field;

/** A primitive or conserved variable, by default the first, or `speed`: the fastest wave speed along the axis. */
export function readSensor(name: string | undefined, equation: Equation, path: Path): Sensor {
  const primitives = equation.primitives.map((primitive) => primitive.name);
  const wanted = name ?? primitives[0];
  const [primitive, conserved] = [primitives.indexOf(wanted), equation.conserved.indexOf(wanted)];
  if (primitive >= 0) return ({ u }) => pointwise([u], (state) => [equation.toPrimitive(state)[primitive]]);
  if (conserved >= 0) return ({ u }) => pointwise([u], (state) => [state[conserved]]);
  if (wanted === 'speed') return ({ u, speed }, axis) => speed(axis, u);
  const known = [...new Set([...primitives, ...equation.conserved, 'speed'])];
  throw new CaseError(path, `unknown sensor ${quote(wanted)}. ${suggest(wanted, known)}`);
}

/** The velocity along an axis: that with which the waves drift, or in mass coordinates the gas's own. */
export function driftAlong({ u, drift, equation }: Step, axis: number): Field {
  return equation.isInMassCoordinates
    ? pointwise([u], (state) => [state[equation.roles.momentum[axis]]])
    : drift(axis, u);
}
