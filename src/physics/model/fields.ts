import { hypot, max } from '../../ir/expression/functions.js';
import { STEP_TIME, UNDERFLOW, asNumber, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type Field, type State } from '../../ir/fields/field.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import { insideBody } from '../../numerics/immersed/immerse.js';
import type { Space } from '../../numerics/step/space.js';
import { centreSlopes } from '../../numerics/viscous/face-slopes.js';
import { potentialsOf } from '../../numerics/viscous/fluxes.js';
import { VELOCITY_NAMES, type Equation, type Point } from './equation.js';

type PointField = (state: State, point: Point) => Scalar;

export function primitiveNames(equation: Equation): string[] {
  return equation.primitives.map(({ name }) => name);
}

/** The fields that depend on one cell alone, primitive variables first. */
export function pointFields(equation: Equation): Map<string, PointField> {
  const all: [string, PointField][] = [
    ...primitiveNames(equation).map((name, index): [string, PointField] => [
      name,
      (state) => equation.toPrimitive(state)[index],
    ]),
    ...equation.conserved.map((name, index): [string, PointField] => [name, (state) => state[index]]),
    ...equation.coefficients.map(({ name }, index): [string, PointField] => [
      name,
      (_, point) => point.coefficients[index],
    ]),
    ...Object.entries(equation.derived ?? {}),
  ];
  return new Map(all.filter(([name], place) => all.findIndex(([other]) => other === name) === place));
}

/** Every field that can be read. */
export function fieldNames(equation: Equation, dimensions: number, hasBodies = false): string[] {
  const hasCurl =
    dimensions > 1 && VELOCITY_NAMES.slice(0, dimensions).every((name) => primitiveNames(equation).includes(name));
  return [
    ...new Set([
      ...pointFields(equation).keys(),
      ...(hasCurl ? ['vorticity'] : []),
      'schlieren',
      ...(hasBodies ? ['solid', 'distance'] : []),
    ]),
  ];
}

export function fieldValue(space: Space, name: string, u: Field): Scalar {
  const { equation, metric, axes, immersion } = space;
  const atPoint = pointFields(equation).get(name);
  if (atPoint) return atPoint(u.values, space.pointAt(CENTRES, STEP_TIME));
  if (immersion && name === 'solid') return asNumber(insideBody(immersion));
  if (immersion && name === 'distance') return fieldIn(immersion.distance).values[0];

  const slope = (axis: number, field: string): Scalar => {
    const values = u.map(() => fieldValue(space, field, u));
    return (space.mesh?.gradient(values, u) ?? metric.gradient(values))[axis];
  };
  if (name === 'schlieren') return hypot(...axes.map((axis) => slope(axis, equation.primitives[0].name)));
  // The ghost cells of a no-slip wall do not show that it is one.
  const atWalls =
    space.boundaries.flat().some(({ held }) => held) && centreSlopes(space, potentialsOf(space, u), STEP_TIME);
  const shear = (a: number, b: number): Scalar => (atWalls ? atWalls.gradients[a][b] : slope(a, VELOCITY_NAMES[b]));
  const curl = (a: number, b: number): Scalar => shear(a, b).minus(shear(b, a));
  if (space.sphere) return curl(0, 1).plus(fieldValue(space, 'u', u).times(space.sphere.bending));
  return axes.length === 2 ? curl(0, 1) : hypot(curl(1, 2), curl(2, 0), curl(0, 1));
}

/** Speed over signal speed. It stays finite where the signal speed is zero. */
export function machNumber(velocity: State, signal: Scalar): Scalar {
  const speed = hypot(...velocity);
  return speed.over(max(signal, speed.times(1e-30), UNDERFLOW));
}
