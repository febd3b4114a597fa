import { createFormulaReader } from '../../src/case/formula.js';
import { readEquation } from '../../src/equations/index.js';
import { CaseError } from '../../src/errors.js';
import { readScheme, schemes } from '../../src/schemes/index.js';

function createdIn(dimensions: number, setting) {
  const equation = readEquation('euler', { dimensions, formula: createFormulaReader(dimensions, {}) });
  try {
    return [{ dimensions, scheme: readScheme(setting, { dimensions, equation }) }];
  } catch (error) {
    if (error instanceof CaseError) return [];
    throw error;
  }
}

/** Every variant that a scheme's definition lists, in each dimension that accepts it. */
export const variants = schemes.flatMap((entry) =>
  (entry.variants ?? [{}]).map((options) => {
    const setting = { name: entry.name, ...options };
    const described = Object.entries(options)
      .map(([key, value]) => `${key}: ${Array.isArray(value) ? `[${value.join(', ')}]` : value}`)
      .join(', ');
    return { entry, setting, described, forms: [1, 2, 3].flatMap((dimensions) => createdIn(dimensions, setting)) };
  }),
);
