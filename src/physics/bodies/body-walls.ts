import { choose, entry, type Entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { select } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { vectorOf, type ShapeContext, type Surface } from '../../mesh/shapes/shape.js';
import { readWallValues, wallNumbers, wallOptions } from '../boundaries/wall-values.js';
import type { Equation } from '../model/equation.js';
import { withValues } from '../model/variables.js';
import type { WallRule } from './wall.js';

type Context = ShapeContext & { readonly equation: Equation };

export const bodyWalls: readonly Entry<Context, Surface | undefined>[] = [
  entry({ name: 'slip', summary: 'No friction and no heat flux.', options: {}, create: () => undefined }),
  entry({
    name: 'no-slip',
    summary: 'The default with navier-stokes. It slides with u, v, w, and is adiabatic unless T is given.',
    options: wallOptions,
    create(options, context: Context, path): Surface {
      const { dimensions } = context;
      const values = readWallValues(options, context, path);
      if (values.variesInTime) {
        throw new CaseError(path, "a body's wall cannot depend on t. Remove it, or call setBodies as the run goes.");
      }
      const numbersAt = wallNumbers(values, dimensions);
      return (position) => {
        const numbers = numbersAt(position);
        return {
          velocity: vectorOf((axis) => (axis < dimensions ? numbers[axis] : 0)),
          temperature: numbers[dimensions],
        };
      };
    },
  }),
];

export function readSurface(value: unknown, context: Context, path: Path): Surface | undefined {
  return choose(bodyWalls, value ?? (context.equation.gas ? 'no-slip' : 'slip'), context, path, 'type');
}

/**
 * The ghost cells that the viscous flux sees: q = q_wall + ratio (q_wall - q_image) for velocity and temperature.
 * Beside a cold wall their pressure may be negative, so no scheme reads them.
 */
export function noSlipWall(equation: Equation, slip: WallRule): WallRule | undefined {
  const { diffusion } = equation;
  const { momentum, energy } = equation.roles;
  if (!diffusion || !equation.gas || energy === undefined) return undefined;
  const heat = diffusion.names.indexOf('T');
  return (image, coefficients) => {
    const { sticks, temperature, sliding } = image;
    const [primitives, seen] = [equation.toPrimitive(image.state), diffusion.potentials(image.state)];
    const through = (held: Scalar, place: number): Scalar => held.plus(held.minus(seen[place]).times(image.ratio));
    const stateWith = (velocity: State, p: Scalar): State =>
      equation.toConserved(withValues(primitives, momentum, velocity).with(energy, p));
    const atRest = momentum.map(() => scalar(0));
    const perPressure = diffusion.potentials(stateWith(atRest, scalar(1)))[heat];
    const p = select(temperature.above(0), through(temperature, heat).over(perPressure), primitives[energy]);
    const slipping = slip(image, coefficients);
    return stateWith(sliding.map(through), p).map((value, variable) => select(sticks, value, slipping[variable]));
  };
}
