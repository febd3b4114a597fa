import type { Plan } from '../ir/plan/plan.js';
import { immerse } from '../numerics/immersed/immerse.js';
import type { Problem } from '../numerics/step/problem.js';
import type { Space } from '../numerics/step/space.js';
import { lower } from './lower.js';

/** The plan of any problem, with its bodies, before it is cut into slabs. */
export async function wholePlan(problem: Problem, space: Space): Promise<Plan> {
  if (space.mesh) return (await import('./lower-moving.js')).lowerMoving(problem, space);
  return immerse(lower(problem, space), space);
}
