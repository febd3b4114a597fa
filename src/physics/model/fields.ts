import { hypot, max } from '../../ir/expression/functions.js';
import { UNDERFLOW, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation, Point } from './equation.js';

type PointField = (state: State, point: Point) => Scalar;

export function primitiveNames(equation: Equation): string[] {
  return equation.primitives.map(({ name }) => name);
}

/** The fields that the history of a probe holds. A gauge in water gives its level too. */
export function gaugedNames(equation: Equation): string[] {
  return [...primitiveNames(equation), ...(equation.shallowWater ? ['surface'] : [])];
}

/** The fields that depend on one cell alone, primitive variables first. */
export function pointFields(equation: Equation): Map<string, PointField> {
  const all: [string, PointField][] = [
    ...primitiveNames(equation).map((name, index): [string, PointField] => [
      name,
      (state) => equation.toPrimitive(state)[index],
    ]),
    ...equation.conserved.map((name, index): [string, PointField] => [name, (state) => state[index]]),
    ...equation.coefficients.flatMap(({ name, isHidden }, index): [string, PointField][] =>
      isHidden ? [] : [[name, (_, point) => point.coefficients[index]]],
    ),
    ...Object.entries(equation.derived ?? {}),
  ];
  return new Map(all.filter(([name], place) => all.findIndex(([other]) => other === name) === place));
}

/** Speed over signal speed. It stays finite where the signal speed is zero. */
export function machNumber(velocity: State, signal: Scalar): Scalar {
  const speed = hypot(...velocity);
  return speed.over(max(signal, speed.times(1e-30), UNDERFLOW));
}
