import { range } from '../base/lists.js';
import { isMapping } from '../base/schema.js';
import { createFormulaReader } from '../mesh/formulas/formula.js';
import type { Scheme } from '../numerics/step/scheme.js';
import { readEquation } from '../physics/equations/index.js';
import { LinearScheme } from '../post/analysis/linear-scheme.js';
import type { Case } from './case.js';
import { readCase } from './read-case.js';

/** What to analyse. `scheme`, `dissipation` and `equation` are as in a case. */
export interface Subject extends Partial<Pick<Case, 'dissipation' | 'equation'>> {
  readonly scheme: Case['scheme'] | Scheme;
  readonly dimensions: number;
  /** The primitive variables to linearise about. Those that a case must give are 1 by default. */
  readonly state?: Readonly<Record<string, number | string>>;
}

export function linearSchemeOf({ scheme, dimensions, dissipation, equation, state }: Subject): LinearScheme {
  const isObject = isMapping(scheme) && 'step' in scheme && 'limit' in scheme;
  const chosen = equation ?? { name: 'advection', velocity: range(dimensions).map((axis) => axis + 1) };
  const { primitives } = readEquation(chosen, { dimensions, formula: createFormulaReader(dimensions, {}) });
  const problem = readCase({
    equation: chosen,
    grid: { cells: range(dimensions).map(() => 1) },
    initial: { ...Object.fromEntries(primitives.map(({ name, fallback = 1 }) => [name, fallback])), ...state },
    boundaries: 'periodic',
    scheme: isObject ? undefined : scheme,
    dissipation,
    guard: false,
    time: { steps: 1 },
  });
  const free = !equation ? 'direction' : problem.equation.pressureVariable && !state ? 'flow' : 'none';
  return new LinearScheme(
    {
      ...problem,
      measure: { statistics: [], balance: false },
      scheme: isObject ? (scheme as unknown as Scheme) : problem.scheme,
      equation: {
        ...problem.equation,
        sources: undefined,
        userSource: undefined,
        friction: undefined,
        runoffSpeed: undefined,
        gravity: undefined,
        nonConservativeProduct: undefined,
      },
    },
    free,
  );
}
