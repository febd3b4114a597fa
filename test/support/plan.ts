import { readProblem } from '../../src/case/problem.js';
import { lowerMoving } from '../../src/lagrangian/lower.js';
import { lower } from '../../src/plan/lower.js';
import { createSpace } from '../../src/plan/space.js';

/** A case's plan, with nothing allocated. */
export function planOf(caseObject) {
  const problem = readProblem(caseObject);
  const space = createSpace(problem);
  return (space.mesh ? lowerMoving : lower)(problem, space);
}
