import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { abs } from '../../ir/expression/functions.js';
import { nonNegative } from '../../ir/expression/numbers.js';
import { parameter } from '../../ir/expression/scalar.js';
import { pointwise } from '../../ir/fields/field.js';
import { delta, mu } from '../../ir/fields/stencil.js';
import { densityOf } from '../../physics/model/variables.js';
import type { Dissipation } from '../step/dissipation.js';
import type { SchemeContext } from '../step/scheme.js';
import { driftAlong } from './sensor.js';

/**
 * Von Neumann and Richtmyer (1950), as Hirsch (1990) writes it: in a fluid, the pressure -alpha rho |delta v| delta v
 * and its work. Other equations have no pressure, and diffuse each variable by alpha |delta v|.
 */
export const vonNeumannRichtmyer = entry({
  name: 'von-neumann-richtmyer',
  summary: 'An added pressure, quadratic in the jump in velocity. Option: alpha.',
  options: { alpha: z._default(nonNegative, 0.5) },
  create: ({ alpha }, { equation }: SchemeContext): Dissipation => ({
    name: 'von-neumann-richtmyer',
    isCartesian: true,
    flux(step, axis) {
      const velocity = driftAlong(step, axis);
      const jump = delta(axis, velocity);
      const viscosity = jump.map((value) => abs(value).times(parameter('von_neumann', -alpha)));
      if (!equation.pressureVariable && !equation.isInMassCoordinates) return delta(axis, step.u).times(viscosity);
      return pointwise([mu(axis, step.u), mu(axis, velocity), viscosity.times(jump)], (state, [v], [perMass]) => {
        const { roles, isInMassCoordinates } = equation;
        const pressure = isInMassCoordinates ? perMass.over(state[0]) : densityOf(roles, state).times(perMass);
        const pushed = roles.momentum[axis];
        return state.map((_, place) => pressure.times(place === roles.energy ? v : Number(place === pushed)));
      });
    },
  }),
});
