import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { listOf } from '../../base/schema.js';
import { log, max, mean, sqrt } from '../../ir/expression/functions.js';
import { number } from '../../ir/expression/numbers.js';
import { UNDERFLOW, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { requireOnePerAxis } from '../../mesh/grid/per-axis.js';
import type { Equation, EquationContext, SourceStep } from '../model/equation.js';
import { idealGas } from '../model/ideal-gas.js';
import { declareVariables, velocityOf, type Quantity } from '../model/variables.js';
import { differenceOf } from '../riemann/face-flux.js';
import { pairStrengths, wavePair } from '../riemann/linear-waves.js';

/**
 * An ideal gas in mass coordinates: x is the mass to the left of a point. With the specific volume V and the total
 * energy E per unit of mass, V_t - u_x = 0, u_t + p_x = g and E_t + (p u)_x = g u (Harten and Zwas 1972).
 */
export const lagrangianEuler = entry({
  name: 'lagrangian-euler',
  summary: 'Ideal gas dynamics in 1D, where x is mass. Fields rho, u, p, V. Options: gamma, gravity.',
  options: { gamma: z._default(number(z.number().check(z.gt(1))), 1.4), gravity: z.optional(listOf(number())) },
  create(options, { dimensions }: EquationContext, path): Equation {
    if (dimensions > 1) {
      const remedy = 'Use euler, and give the grid "moving: true".';
      throw new CaseError(path, `lagrangian-euler is defined in 1D only, and the grid is ${dimensions}D. ${remedy}`);
    }
    if (options.gravity) requireOnePerAxis(options.gravity, dimensions, [...path, 'gravity']);
    const { gamma, gammaLessOne } = idealGas(options.gamma, 1);
    const heatOf = ([, u, energy]: State): Scalar => energy.minus(u.squared().times(0.5));
    const pressureOf = (state: State): Scalar => heatOf(state).times(gammaLessOne).over(state[0]);
    /** rho c = sqrt(gamma p / V): the sound speed in mass coordinates. */
    const impedanceOf = (p: Scalar, volume: Scalar): Scalar => sqrt(max(p.over(volume), 0).times(gamma));
    const fall: SourceStep = ([volume, u, energy], _, dt) => {
      const gain = parameter('gravity', options.gravity?.[0] ?? 0).times(dt);
      return [volume, u.plus(gain), energy.plus(gain.times(u.plus(gain.times(0.5))))];
    };
    const specificVolume: Quantity = { role: 'scalar', primitives: ['rho'], conserved: ['V'] };
    const specificEnergy: Quantity = { role: 'energy', primitives: ['p'], conserved: ['E'] };

    return {
      name: 'lagrangian-euler',
      ...declareVariables(specificVolume, velocityOf(1), specificEnergy),
      isInMassCoordinates: true,
      toConserved: ([rho, u, p]) => [
        scalar(1).over(rho),
        u,
        p.over(rho.times(gammaLessOne)).plus(u.squared().times(0.5)),
      ],
      toPrimitive: (state) => [scalar(1).over(state[0]), state[1], max(pressureOf(state), 0)],
      flux: (_, state) => [state[1].negated(), pressureOf(state), pressureOf(state).times(state[1])],
      speeds: (state) => ({ drift: [scalar(0)], signal: impedanceOf(pressureOf(state), state[0]) }),
      constraints: (state, slack) => [
        { variable: 'rho', requirement: 'positive', holds: state[0].above(0) },
        { variable: 'p', requirement: 'non-negative', holds: heatOf(state).atLeast(state[2].times(slack.negated())) },
      ],
      derived: { entropy: (state) => log(max(pressureOf(state), UNDERFLOW)).plus(log(state[0]).times(gamma)) },
      // At the arithmetic means of V, u and p, the waves carry the jump in the flux exactly, as Roe's do.
      waves(_, ...sides) {
        const [left, right] = sides.map(({ state }) => [state[0], state[1], pressureOf(state)]);
        const [volume, u, p] = left.map((value, variable) => mean(value, right[variable]));
        // Where cold gas collides, the shocks to come set the speed.
        const collision = max(left[1].minus(right[1]), 0).times(gamma.plus(1)).times(0.25).over(volume);
        const impedance = max(impedanceOf(p, volume), collision, sqrt(UNDERFLOW));
        const [down, up] = wavePair(impedance);
        return {
          // A shock of one cell would leave ripples in the entropy, which stands still and is never damped.
          waves: [down, { speed: scalar(0) }, up].map((wave) => ({ ...wave, entropyFix: collision.times(0.5) })),
          difference: differenceOf(left, right),
          split([volumeJump, uJump, pJump]) {
            const [first, last] = pairStrengths(uJump, pJump, impedance);
            return [first, volumeJump.plus(last.minus(first).over(impedance)), last];
          },
          join([first, contact, last]) {
            const [uJump, swelling] = [first.plus(last), first.minus(last).over(impedance)];
            const volumeJump = contact.plus(swelling);
            const heating = contact.over(gammaLessOne).minus(swelling).times(p);
            return [volumeJump, uJump, heating.plus(u.times(uJump))];
          },
        };
      },
      sources: options.gravity === undefined ? [] : [fall],
    };
  },
});
