import { createFormulaReader } from '../../../src/mesh/formulas/formula.js';
import { readEquation } from '../../../src/physics/equations/index.js';
import { CaseError } from '../../../src/base/errors.js';
import { readScheme, schemes } from '../../../src/numerics/schemes/index.js';

/** A scheme is tested on the first of these that it accepts. */
const EQUATIONS = ['euler', 'burgers', 'advection'];

function createdIn(dimensions: number, setting) {
  for (const name of EQUATIONS) {
    const equation = readEquation(name, { dimensions, formula: createFormulaReader(dimensions, {}) });
    try {
      return [{ dimensions, equation: name, scheme: readScheme(setting, { dimensions, equation }) }];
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
