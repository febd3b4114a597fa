import { CaseError } from '../base/errors.js';
import { range } from '../base/lists.js';
import { towardsSteadyState } from '../numerics/integrators/steady.js';
import { NORMS } from '../numerics/schemes/toolkit/combine.js';
import { limitAt } from '../numerics/step/scheme.js';
import type { CheckedCase } from './problem.js';

/**
 * A scheme that changes from step to step settles into a cycle, and never into one state. So a step of a steady run is
 * a whole cycle, in equal parts.
 */
export function asSteady(problem: CheckedCase): CheckedCase {
  const { scheme, time, grid } = problem;
  if (!time.steady) return problem;
  const levels = time.steady.multigrid;
  if (Math.min(...grid.cells) < 2 ** levels) {
    const cause = `${levels} levels need ${2 ** levels} cells along each axis`;
    throw new CaseError(['time', 'steady', 'multigrid'], `${cause}. Use fewer levels.`);
  }
  const cycle = scheme.period ?? 1;
  const limits = range(cycle).map((phase) => limitAt(scheme, phase));
  const norm = NORMS[grid.cells.length > 1 ? Math.max(...limits.map((limit) => NORMS.indexOf(limit.norm))) : 0];
  const courant = cycle * Math.min(...limits.map((limit) => limit.courant));
  return {
    ...problem,
    scheme: {
      ...scheme,
      limit: { norm, courant },
      cycle,
      period: 1,
      limitAt: undefined,
      integrator: towardsSteadyState,
    },
  };
}
