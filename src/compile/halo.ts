import { ORIGIN, offsetOf, type Offset, type Storage } from '../ir/expression/node.js';
import { distinctKernels, outermostRoots } from '../ir/kernel/kernel.js';
import { reachOf, widest } from '../ir/kernel/reach.js';
import { ghostKernels, isKernel, type Pass } from '../numerics/step/ghost-fill.js';
import { mapPasses, mapRoutines, stepKernels, type Draft } from './draft.js';

/** Finds the ghost layers from the offsets at which the steps read, and drops the fills that nothing reads. */
export function inferHalo(draft: Draft): Draft {
  const { space, integrator, states } = draft;
  if (integrator.halo) return { ...draft, halo: integrator.halo };
  const depths = new Map<Storage, Offset>();
  for (const kernel of distinctKernels(stepKernels(draft)).filter(({ role }) => role !== 'boundary')) {
    for (const [storage, reach] of reachOf(outermostRoots(kernel))) {
      depths.set(storage, widest([reach, depths.get(storage) ?? ORIGIN]));
    }
  }
  // One layer at least, so that output can take differences at the edge.
  const layer = offsetOf((axis) => Number(axis < space.axes.length));
  const stencil = widest([layer, ...depths.values()]);
  depths.set(states[1], stencil);
  // Within a split step, a prescribed ghost cell takes differences of the coefficients round it. Any ghost cell
  // may look at its neighbours' geometry.
  const looksFurther =
    !space.planes.isEmpty ||
    (space.equation.coefficients.length > 0 && space.boundaries.flat().some(({ kind }) => kind === 'prescribed'));
  const halo = offsetOf((axis) => stencil[axis] + (looksFurther ? layer[axis] : 0));
  const isNeeded = (pass: Pass): boolean => isKernel(pass) || Boolean(depths.get(pass.storage)?.some(Boolean));
  return mapRoutines({ ...draft, halo, depths }, ({ passes }) => passes.filter(isNeeded));
}

/** After this, every pass is a kernel. */
export function fillSides(draft: Draft): Draft {
  return mapPasses(draft, (pass) =>
    isKernel(pass) ? pass : ghostKernels(draft.space, pass, draft.depths.get(pass.storage) as Offset),
  );
}
