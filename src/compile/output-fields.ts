import { hypot } from '../ir/expression/functions.js';
import { STEP_TIME, Scalar, asNumber } from '../ir/expression/scalar.js';
import { CENTRES, Field } from '../ir/fields/field.js';
import { fieldIn } from '../ir/kernel/kernel.js';
import { insideBody } from '../numerics/immersed/immerse.js';
import { movingGeometry, type Space } from '../numerics/step/space.js';
import { centreSlopes } from '../numerics/viscous/face-slopes.js';
import { potentialsOf } from '../numerics/viscous/fluxes.js';
import { VELOCITY_NAMES, type Equation } from '../physics/model/equation.js';
import { pointFields, primitiveNames } from '../physics/model/fields.js';

/** Every field of a state. A case may keep more over its run. */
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

/** Statistics also take the speed, since those of the velocity's components do not give it. */
export function measurableFields({ roles }: Equation, fields: readonly string[]): string[] {
  return [...new Set([...fields, ...(roles.momentum.length > 0 ? ['speed'] : [])])];
}

export function fieldValue(space: Space, name: string, u: Field, time = STEP_TIME): Scalar {
  const { equation, metric, axes, immersion } = space;
  const atPoint = pointFields(equation).get(name);
  if (atPoint) return atPoint(u.values, space.pointAt(CENTRES, time));
  const kept = space.carried.find(({ fields }) => fields?.has(name))?.fields?.get(name);
  const [{ node }] = u.values;
  if (kept && node.kind === 'load') return kept(node.storage);
  if (name === 'speed') return hypot(...equation.roles.momentum.map((place) => equation.toPrimitive(u.values)[place]));
  if (immersion && name === 'solid') return asNumber(insideBody(immersion));
  if (immersion && name === 'distance') return fieldIn(immersion.distance).values[0];

  const slope = (axis: number, field: string): Scalar => {
    const values = u.map(() => fieldValue(space, field, u, time));
    return (movingGeometry(space)?.gradient(values, u) ?? metric.gradient(values))[axis];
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
