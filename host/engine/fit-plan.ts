import type { CheckedCase } from '../../src/case/problem.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import type { Space } from '../../src/numerics/step/space.js';
import type { Backend } from './backend.js';

/** The plan as the back end can run it: in slabs if it is too large, or if they were asked for. */
export async function fitPlan(backend: Backend, plan: Plan, space: Space, problem: CheckedCase): Promise<Plan> {
  // Without this first look, a grid far too large would be cut into millions of slabs before it is refused.
  backend.checkFits(plan);
  if (plan.layout.plane <= backend.largestPlane(plan).places && (backend.slabs ?? 1) === 1) return plan;
  return (await import('./slabs.js')).inSlabs(backend, plan, space, problem);
}
