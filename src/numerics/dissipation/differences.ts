import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import type { Path } from '../../base/errors.js';
import { max } from '../../ir/expression/functions.js';
import { nonNegative } from '../../ir/expression/numbers.js';
import { parameter } from '../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import { delta, mu } from '../../ir/fields/stencil.js';
import type { Equation } from '../../physics/model/equation.js';
import type { Dissipation } from '../step/dissipation.js';
import type { SchemeContext, Step } from '../step/scheme.js';
import { readSensor } from './sensor.js';
import { curvatureSwitch } from './switches.js';

// Hirsch (1990), equations 17.3.12 to 17.3.22: the flux s (e4 delta^3 U - e2 delta U), with the fastest wave speed s.
// MacCormack and Baldwin's e2 follows the pressure's curvature. Jameson adds e4 = max(fourth - e2, 0).

function speedAtFaces({ u, speed }: Step, axis: number): Field {
  return mu(axis, speed(axis, u));
}

function thirdDifference(axis: number, field: Field): Field {
  return delta(axis, delta(axis, delta(axis, field)));
}

/** The curvature of the sensor, which in a fluid is by default the pressure. */
function readCurvature(name: string | undefined, equation: Equation, path: Path): (step: Step, axis: number) => Field {
  const sensor = readSensor(name ?? equation.pressureVariable, equation, [...path, 'sensor']);
  return (step, axis) => curvatureSwitch(axis, sensor(step, axis));
}

/** A gas's state with total enthalpy in place of energy, which steady flow then keeps uniform. */
function withEnthalpy({ u, equation }: Step): Field {
  const { energy } = equation.roles;
  if (energy === undefined || equation.isInMassCoordinates) return u;
  return pointwise([u], (state) => state.with(energy, state[energy].plus(equation.toPrimitive(state)[energy])));
}

export const maccormackBaldwin = entry({
  name: 'maccormack-baldwin',
  summary: 'A viscosity in proportion to the curvature of the pressure. Options: epsilon, sensor.',
  options: { epsilon: z._default(nonNegative, 0.625), sensor: z.optional(z.string()) },
  create({ epsilon, sensor }, { equation }: SchemeContext, path): Dissipation {
    const curvature = readCurvature(sensor, equation, path);
    const strength = parameter('maccormack_baldwin', -epsilon);
    return {
      name: 'maccormack-baldwin',
      flux: (step, axis) =>
        delta(axis, step.u).times(curvature(step, axis).times(speedAtFaces(step, axis)).times(strength)),
    };
  },
});

export const fourthDifference = entry({
  name: 'fourth-difference',
  summary: 'A linear viscosity that damps only the shortest waves. Option: epsilon.',
  options: { epsilon: z._default(nonNegative, 1 / 128) },
  create: ({ epsilon }): Dissipation => ({
    name: 'fourth-difference',
    flux: (step, axis) =>
      thirdDifference(axis, step.u).times(speedAtFaces(step, axis).times(parameter('fourth', epsilon))),
  }),
});

export const jameson = entry({
  name: 'jameson',
  summary: 'Second differences at shocks and fourth differences elsewhere. Options: second, fourth, sensor.',
  options: {
    second: z._default(nonNegative, 1 / 4),
    fourth: z._default(nonNegative, 1 / 256),
    sensor: z.optional(z.string()),
  },
  create(options, { equation }: SchemeContext, path): Dissipation {
    const curvature = readCurvature(options.sensor, equation, path);
    return {
      name: 'jameson',
      flux(step, axis) {
        const second = curvature(step, axis).times(parameter('second', options.second));
        const fourth = second.map((value) => max(parameter('fourth', options.fourth).minus(value), 0));
        const w = withEnthalpy(step);
        return thirdDifference(axis, w)
          .times(fourth)
          .minus(delta(axis, w).times(second))
          .times(speedAtFaces(step, axis));
      },
    };
  },
});
