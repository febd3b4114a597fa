import { readProblem } from '../../src/case/problem.js';
import { lower } from '../../src/compile/lower.js';
import { lowerMoving } from '../../src/compile/lower-moving.js';
import { createSpace } from '../../src/numerics/step/space.js';

/** A case's plan, with nothing allocated. */
export function planOf(caseObject) {
  const problem = readProblem(caseObject);
  const space = createSpace(problem);
  return (space.mesh ? lowerMoving : lower)(problem, space);
}

/** Whether a cell's new value can depend on every cell of a line, so that no halo is deep enough. */
export function couplesLines({ phases }) {
  return phases.some(({ kernels }) => kernels.some(({ role }) => role === 'line'));
}
