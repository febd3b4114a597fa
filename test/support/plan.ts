import { readProblem } from '../../src/case/problem.js';
import { lower } from '../../src/compile/passes.js';
import { createSpace } from '../../src/compile/space.js';
import { movingIntegrator } from '../../src/numerics/moving-mesh/integrator.js';

/** A case's plan, with nothing allocated. */
export function planOf(caseObject) {
  const problem = readProblem(caseObject);
  const space = createSpace(problem);
  return lower(problem, space, problem.grid.moving && movingIntegrator(problem, space));
}

/** Whether a cell's new value can depend on every cell of a line, so that no halo is deep enough. */
export function couplesLines({ phases }) {
  return phases.some(({ kernels }) => kernels.some(({ role }) => role === 'line'));
}
