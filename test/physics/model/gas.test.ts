import { expect, onTestFinished, test } from 'vitest';
import { max } from '../../../src/ir/expression/functions.js';
import { scalar } from '../../../src/ir/expression/scalar.js';
import { eulerEquation } from '../../../src/physics/equations/euler.js';
import { equations } from '../../../src/physics/equations/index.js';
import { gasOf } from '../../../src/physics/model/gas.js';
import { idealGas } from '../../../src/physics/model/ideal-gas.js';
import { solveRiemann } from '../../../src/post/exact/riemann.js';
import { measure } from '../../support/cases.js';
import { meanDifference } from '../../support/compare.js';

// p = (gamma - 1) rho e - gamma pi, which is an ideal gas in p + pi.
const [gamma, pi] = [4.4, 6];
const ideal = idealGas(gamma, 1);
const stiffened = {
  gammaLessOne: ideal.gammaLessOne,
  cold: { p: scalar(-pi), internalEnergy: scalar(pi) },
  pressure: (energy) => ideal.pressure(energy).minus(gamma * pi),
  internalEnergy: (p) => ideal.internalEnergy(p.plus(gamma * pi)),
  soundSquared: (p, volume) => max(p.plus(pi).times(volume), 0).times(gamma),
  entropy: (p, rho) => ideal.entropy(p.plus(pi), rho),
};

test("Euler's equations take another equation of state, under tension too", async () => {
  equations.push({ name: 'liquid', create: () => eulerEquation(gasOf(stiffened, 1), { tracers: [] }, 1, []) });
  onTestFinished(() => void equations.pop());
  const [cells, end] = [200, 0.04];
  const initial = { rho: 1, p: 'x < 0.5 ? 4 : -3' };
  const { fields } = await measure({ equation: 'liquid', grid: { cells }, initial, time: { end } }, 'f64');
  const solution = solveRiemann({ rho: 1, u: 0, p: 4 + pi }, { rho: 1, u: 0, p: pi - 3 }, gamma);
  const exact = fields.p.map((_, cell) => solution(((cell + 0.5) / cells - 0.5) / end).p - pi);
  expect(meanDifference(fields.p, exact)).toBeLessThan(0.025);
});
