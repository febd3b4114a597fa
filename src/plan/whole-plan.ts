import { immerse } from '../bodies/immerse.js';
import type { Problem } from '../case/problem.js';
import { lower } from './lower.js';
import type { Plan } from './plan.js';
import type { Space } from './space.js';

/** The plan of any problem, with its bodies, before it is cut into slabs. */
export async function wholePlan(problem: Problem, space: Space): Promise<Plan> {
  if (space.mesh) return (await import('../lagrangian/lower.js')).lowerMoving(problem, space);
  return immerse(lower(problem, space), space);
}
