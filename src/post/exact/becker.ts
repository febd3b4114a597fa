import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { solutionOf, viscousGas, type ExactContext, type ExactSolution } from './solution.js';

/** Newton's method has converged to rounding in fewer, up to any Mach number. */
const ITERATIONS = 12;

const softplus = (w: number): number => Math.max(w, 0) + Math.log1p(Math.exp(-Math.abs(w)));
const logistic = (w: number): number => 1 / (1 + Math.exp(-w));

/**
 * Solves log(2 - 2s) - ratio log(2s) = (1 - ratio) distance for s, the share of the drop in velocity that is still to
 * come. In w = log(s / (1 - s)) the left side falls and is concave, so Newton's method converges from anywhere.
 */
function remainingShare(distance: number, ratio: number): number {
  const target = (1 - ratio) * (distance - Math.LN2);
  let w = 0;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    w += (ratio * softplus(-w) - softplus(w) - target) / (logistic(w) + ratio * logistic(-w));
  }
  return logistic(w);
}

/** Becker (1922). At a Prandtl number of 3/4 the total enthalpy is the same all through a shock. */
export const becker = entry({
  name: 'becker',
  summary: 'The profile of a viscous shock that faces against x, at Prandtl 3/4. Options: mach, rho, p, at, speed.',
  options: {
    mach: number(z.number().check(z.gt(1), z.lte(1e6))),
    rho: z._default(positive, 1),
    p: z._default(positive, 1),
    at: z._default(number(), 0),
    speed: z._default(number(), 0),
  },
  create({ mach, rho, p, at, speed }, context: ExactContext, path): ExactSolution {
    const { gamma, prandtl, R, viscosity } = viscousGas(context, path);
    if (prandtl !== 0.75 || viscosity.law !== 'constant') {
      const cause = 'this holds for a constant viscosity and a Prandtl number of 3/4';
      throw new CaseError(path, `${cause}. Give the equation those, or remove "exact".`);
    }
    const ahead = mach * Math.sqrt((gamma * p) / rho);
    const ratio = (gamma - 1 + 2 / mach ** 2) / (gamma + 1);
    const thickness = (8 * gamma * viscosity.mu) / (3 * (gamma + 1) * rho * ahead);
    return solutionOf(['rho', 'u', 'p', 'T'], ([x], time) => {
      const u = ahead * (ratio + (1 - ratio) * remainingShare((x - at - speed * time) / thickness, ratio));
      const [density, heat] = [(rho * ahead) / u, p / rho + ((gamma - 1) * (ahead ** 2 - u ** 2)) / (2 * gamma)];
      return [density, u + speed, density * heat, heat / R];
    });
  },
});
