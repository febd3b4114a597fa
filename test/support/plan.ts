import { readProblem } from '../../src/case/problem.js';
import { lowerMoving } from '../../src/compile/lower-moving.js';
import { lower } from '../../src/compile/lower.js';
import { createSpace } from '../../src/numerics/step/space.js';

/** A case's plan, with nothing allocated. */
export function planOf(caseObject) {
  const problem = readProblem(caseObject);
  const space = createSpace(problem);
  return (space.mesh ? lowerMoving : lower)(problem, space);
}
