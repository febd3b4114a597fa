import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { listOf } from '../../base/schema.js';
import { exp, max, pow } from '../../ir/expression/functions.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation, EquationContext, Stratification } from '../model/equation.js';
import { machNumber } from '../model/fields.js';
import { declareVariables, velocityOf } from '../model/variables.js';
import { barotropic } from '../riemann/barotropic.js';
import { underGravity } from '../sources/gravity.js';

/** A column of this gas ends at a finite height. A state continued beyond it keeps this share of its temperature. */
const COOLEST = 0.1;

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
    const scaled = (state: State, factor: Scalar): State => state.map((value) => value.times(factor));
    // At rest, theta falls by (gamma - 1) / gamma of the potential's rise, and rho ~ theta^(1 / (gamma - 1)).
    const thinning = (heights: Scalar): Scalar =>
      gamma === 1
        ? exp(heights.negated())
        : pow(max(scalar(1).minus(heights.times(1 - 1 / gamma)), COOLEST), 1 / (gamma - 1));
    const column: Stratification = {
      temperature: ([rho]) => temperature(max(rho, 0)),
      pressed: (state, share) => scaled(state, pow(share.plus(1), 1 / gamma)),
      lifted: (state, heights) => scaled(state, thinning(heights)),
    };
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
      ...underGravity(gravity, column, variables.roles, path),
    };
  },
});
