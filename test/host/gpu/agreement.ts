import { largest, magnitude, maxDifference, smallest } from '../../support/compare.js';
import { solve } from '../../support/run.js';

/** The stated bound after one step, in units in the last place of each conserved variable's largest value. */
export const ONE_STEP_ULPS = 4;

const CONSERVED = { euler: /^(rho|E)/, advection: /^q$/, burgers: /^u$/ };

/** How far a device's result is from the f32 reference's, in the worst conserved variable. */
export async function disagreement(caseObject, where, profile?) {
  const [device, reference] = [await solve(caseObject, where, profile), await solve(caseObject, 'f32')];
  const conserved = CONSERVED[caseObject.equation.name ?? caseObject.equation];
  const errors = Object.entries(reference.fields)
    .filter(([name]) => conserved.test(name))
    .map(([name, values]) => ({
      error: maxDifference(device.fields[name], values),
      ulp: 2 ** (Math.floor(Math.log2(magnitude(values))) - 23),
      range: largest(values) - smallest(values),
    }));
  return {
    ulps: largest(errors.map(({ error, ulp }) => error / ulp)),
    ofRange: largest(errors.map(({ error, range }) => error / range)),
  };
}
