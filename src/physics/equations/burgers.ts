import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { range } from '../../base/lists.js';
import { max, mean, min, select } from '../../ir/expression/functions.js';
import { nonNegative } from '../../ir/expression/numbers.js';
import { parameter, scalar } from '../../ir/expression/scalar.js';
import type { Diffusion } from '../model/diffusion.js';
import type { Equation, EquationContext } from '../model/equation.js';
import { mirroredVariables } from '../model/variables.js';
import { scalarFan } from '../riemann/face-flux.js';

function linearDiffusion(viscosity: number): Diffusion {
  const nu = parameter('viscosity', viscosity);
  return {
    names: ['u'],
    potentials: (state) => state,
    flux: (axis, { gradients }) => [gradients[axis][0].times(nu).negated()],
    diffusivity: () => nu,
  };
}

/** u_t + (u^2 / 2)_x + (u^2 / 2)_y + (u^2 / 2)_z = viscosity (u_xx + u_yy + u_zz). */
export const burgers = entry({
  name: 'burgers',
  summary: "Burgers' equation, with the flux u^2/2 along each axis. Field u. Option: viscosity.",
  options: { viscosity: z._default(nonNegative, 0) },
  create: ({ viscosity }, { dimensions }: EquationContext): Equation => ({
    name: 'burgers',
    ...mirroredVariables(['u'], Array<string[]>(dimensions).fill(['u'])),
    flux: (_axis, [u]) => [u.squared().times(0.5)],
    speeds: ([u]) => ({ drift: range(dimensions).map(() => u), signal: scalar(0) }),
    diffusion: viscosity > 0 ? linearDiffusion(viscosity) : undefined,
    waves(_axis, { state: [left] }, { state: [right] }) {
      // What makes the upwind flux Godunov's in a rarefaction across u = 0.
      const overlap = max(min(left.negated(), right), 0);
      const entropyFix = overlap.times(overlap.over(select(overlap.above(0), right.minus(left), 1)));
      return scalarFan({ speed: mean(left, right), entropyFix }, left, right);
    },
  }),
});
