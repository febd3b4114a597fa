import type { Storage } from '../../ir/expression/node.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import type { isStiff } from '../../physics/sources/kinetics.js';
import type { CarriedPlanes } from './carried.js';
import type { Problem } from './problem.js';
import type { Immersion, Space } from './space.js';
import type { reactionRate, stiffCompletion } from './stiff-passes.js';

/** The parts of a step that only bodies, a user's source, a balance or statistics need. */
export interface StepExtras {
  readonly isStiff: typeof isStiff;
  /** @internal */
  readonly stiffCompletion: typeof stiffCompletion;
  readonly reactionRate: typeof reactionRate;
  ghostPass(space: Space, wall: Immersion['wall'], storage: Storage, isHydrostatic: boolean): Kernel;
  trackedPlanes(problem: Problem, space: Space): Iterable<CarriedPlanes>;
}

export function extrasOf<Extras>({ extras }: { readonly extras?: Extras }): Extras {
  if (!extras) throw new Error('The case needs parts of the solver that were not loaded with it.');
  return extras;
}
