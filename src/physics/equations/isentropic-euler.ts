import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { listOf } from '../../base/schema.js';
import { pow } from '../../ir/expression/functions.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { parameter, type Scalar } from '../../ir/expression/scalar.js';
import type { Equation, EquationContext } from '../model/equation.js';
import { machNumber } from '../model/fields.js';
import { declareVariables, velocityOf } from '../model/variables.js';
import { barotropic } from '../riemann/barotropic.js';
import { gravitySources } from '../sources/gravity.js';

/** rho_t + div(rho u) = 0, (rho u)_t + div(rho u u + p) = rho g, with p = kappa rho^gamma. */
export const isentropicEuler = entry({
  name: 'isentropic-euler',
  summary: 'Gas dynamics with p = kappa rho^gamma. Fields rho, u, v, w. Options: gamma, kappa, gravity.',
  options: {
    gamma: z._default(number(z.number().check(z.gte(1))), 1.4),
    kappa: z._default(positive, 1),
    gravity: z.optional(listOf(number())),
  },
  create({ gamma, kappa, gravity }, { dimensions }: EquationContext, path): Equation {
    const temperature = (rho: Scalar): Scalar => pow(rho, gamma - 1).times(parameter('kappa', kappa));
    const pressure = (rho: Scalar): Scalar => temperature(rho).times(rho);
    const { fan, describe, ...fluid } = barotropic({ pressure, soundSquared: (rho) => temperature(rho).times(gamma) });
    const variables = declareVariables({ role: 'density', primitives: ['rho'] }, velocityOf(dimensions, 'rho_'));
    return {
      ...variables,
      ...fluid,
      name: 'isentropic-euler',
      pressureVariable: 'rho',
      constraints: ([rho]) => [{ variable: 'rho', requirement: 'positive', holds: rho.above(0) }],
      derived: {
        p: ([rho]) => pressure(rho),
        mach: (state) => machNumber(describe(state).velocity, describe(state).sound),
      },
      waves: (axis, left, right) => fan(axis, left.state, right.state),
      sources: gravitySources(gravity, variables.roles, dimensions, path),
    };
  },
});
