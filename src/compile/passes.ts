import type { Kernel } from '../ir/kernel/kernel.js';
import type { Plan } from '../ir/plan/plan.js';
import { maskedInBodies, withBodyGhosts } from '../numerics/immersed/immerse.js';
import { splitting } from '../numerics/integrators/splitting.js';
import type { Integrator } from '../numerics/step/integrator.js';
import type { Problem } from '../numerics/step/problem.js';
import type { Space } from '../numerics/step/space.js';
import { withMargins } from '../numerics/step/temporary.js';
import { assemble } from './assemble.js';
import { mapPasses, mapRoutines, record, type Draft } from './draft.js';
import { fillSides, inferHalo } from './halo.js';
import { weighRates } from './phase-limits.js';

/** What happens, in order, between `record`, which runs the scheme on symbols, and `assemble`, which allocates. */
export const PASSES: Readonly<Record<string, (draft: Draft) => Draft>> = {
  margins: (draft) => mapRoutines(draft, ({ passes }) => withMargins(passes)),
  rates: (draft) => mapRoutines(draft, ({ passes, nextPhase }) => weighRates(passes, draft.problem.scheme, nextPhase)),
  halo: inferHalo,
  walls: (draft) => mapPasses(draft, (pass) => withBodyGhosts(draft.space, pass)),
  sides: fillSides,
  mask: (draft) => mapPasses(draft, (kernel) => maskedInBodies(draft.space, kernel as Kernel)),
};

/** Sees the draft after `record`, and after each pass. */
export type Observer = (pass: string, draft: Draft) => void;

/** The plan before it is cut into slabs. The default integrator must be one that needs no loading. */
export function lower(
  problem: Problem,
  space: Space,
  integrator = integratorOf(problem, space) as Integrator,
  observe?: Observer,
): Plan {
  let draft = record(problem, space, integrator);
  observe?.('record', draft);
  for (const [name, pass] of Object.entries(PASSES)) {
    draft = pass(draft);
    observe?.(name, draft);
  }
  return assemble(draft);
}

function integratorOf(problem: Problem, space: Space): Integrator | Promise<Integrator> {
  return (problem.scheme.integrator ?? splitting)(problem, space);
}

/** The same for any problem. */
export async function wholePlan(problem: Problem, space: Space, observe?: Observer): Promise<Plan> {
  return lower(problem, space, await integratorOf(problem, space), observe);
}
