import { CaseError } from '../../../src/base/errors.js';
import { readProblem } from '../../../src/case/problem.js';
import { schemes } from '../../../src/numerics/schemes/index.js';

/** A scheme is tested on the first of these that it accepts. */
const EQUATIONS = { euler: { rho: 1, p: 1 }, burgers: { u: 1 }, advection: { q: 1 } };

function createdIn(dimensions: number, setting) {
  for (const [name, initial] of Object.entries(EQUATIONS)) {
    const grid = { cells: Array(dimensions).fill(8) };
    try {
      const { scheme } = readProblem({
        equation: name,
        grid,
        initial,
        boundaries: 'periodic',
        scheme: setting,
        time: { steps: 1 },
      });
      return [{ dimensions, equation: name, scheme }];
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
    }
  }
  return [];
}

/** Every variant and tuning that a scheme's definition lists, in each dimension that accepts it. */
export const variants = schemes.flatMap((entry) =>
  [...(entry.variants ?? [{}]), ...(entry.tunings ?? [])].map((options) => {
    const setting = { name: entry.name, ...options };
    const described = Object.entries(options)
      .map(([key, value]) => `${key}: ${Array.isArray(value) ? `[${value.join(', ')}]` : value}`)
      .join(', ');
    const forms = [1, 2, 3].flatMap((dimensions) => createdIn(dimensions, setting));
    return { entry, setting, described, forms, isTuning: Boolean(entry.tunings?.includes(options)) };
  }),
);
