import { CaseError } from '../base/errors.js';
import { range } from '../base/lists.js';
import { NORMS } from '../numerics/schemes/toolkit/combine.js';
import { limitAt } from '../numerics/step/scheme.js';
import type { CheckedCase } from './problem.js';

/** Each step of a cycle is compiled apart. */
const LONGEST_CYCLE = 8;

function requireMultigrid({ scheme, grid, bodies }: CheckedCase, levels: number): void {
  const path = ['time', 'steady', 'multigrid'];
  if (bodies) throw new CaseError(path, 'its coarse cells would reach through the bodies. Use local steps alone.');
  if (scheme.keepsShortWaves || (grid.cells.length > 1 && scheme.limit.norm === 'maximum')) {
    throw new CaseError(path, `it is not stable with ${scheme.name}. Use the scheme ni, or local steps alone.`);
  }
  if ((scheme.period ?? 1) > 1) {
    throw new CaseError(path, `${scheme.name} changes from step to step. Use the scheme ni, or local steps alone.`);
  }
  if (Math.min(...grid.cells) < 2 ** levels) {
    throw new CaseError(path, `${levels} levels need ${2 ** levels} cells along each axis. Use fewer levels.`);
  }
}

/**
 * A scheme that changes from step to step settles into a cycle, and never into one state. So a step of a steady run is
 * a whole cycle, in equal parts.
 */
export function asSteady(problem: CheckedCase): CheckedCase {
  const { scheme, time, grid } = problem;
  if (!time.steady) return problem;
  const { local, multigrid } = time.steady;
  if ((local || multigrid) && time.end !== undefined) {
    const what = local ? 'local steps keep' : 'multigrid keeps';
    throw new CaseError(['time', 'end'], `${what} no true time. Give "steps", the most to take, in its place.`);
  }
  if (local && time.dt !== undefined) throw new CaseError(['time', 'dt'], 'local steps have no one size. Give "cfl".');
  if (multigrid) requireMultigrid(problem, multigrid);

  const cycle = scheme.period ?? 1;
  if (cycle > LONGEST_CYCLE) {
    const remedy = `Use a scheme that repeats within ${LONGEST_CYCLE} steps.`;
    throw new CaseError(['time', 'steady'], `${scheme.name} repeats only after ${cycle} steps. ${remedy}`);
  }
  const limits = range(cycle).map((phase) => limitAt(scheme, phase));
  const norm = NORMS[grid.cells.length > 1 ? Math.max(...limits.map((limit) => NORMS.indexOf(limit.norm))) : 0];
  const courant = cycle * Math.min(...limits.map((limit) => limit.courant));
  return { ...problem, scheme: { ...scheme, limit: { norm, courant }, cycle, period: 1, limitAt: undefined } };
}
