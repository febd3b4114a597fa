import { select } from '../expression/functions.js';
import { along, type Offset, type Storage } from '../expression/node.js';
import { Scalar, scalar } from '../expression/scalar.js';
import type { Equation } from '../equations/equation.js';
import type { State } from '../operators/field.js';
import type { Pass } from '../plan/ghost-fill.js';
import { createKernel, fieldIn, type Reduction } from '../plan/kernel.js';
import type { Space } from '../plan/space.js';
import { ghostPass } from './ghost-pass.js';
import type { WallRule } from './wall.js';

/** What kernels know of bodies: not where they are, so that they can move. */
export interface Immersion {
  /** The signed distance to the nearest body. */
  readonly distance: Storage;
  readonly wall: WallRule;
}

export function insideBody({ distance }: Immersion): Scalar {
  return fieldIn(distance).values[0].below(0);
}

/** The primitive variables of the cells deep in a body. Nothing reads them, but output must be finite. */
function inertPrimitives({ primitives }: Equation): State {
  return primitives.map(({ fallback }) => scalar(fallback ?? 1));
}

/** Given primitive variables, which need not make sense inside a body. */
export function outsideBodies({ immersion, equation }: Space, primitives: State): State {
  if (!immersion) return primitives;
  return inertPrimitives(equation).map((inert, variable) => select(insideBody(immersion), inert, primitives[variable]));
}

/**
 * The passes of a step with bodies in the way. Cells inside them report nothing and store an inert state, and those
 * that fluid cells read become ghost cells before the grid's own are filled. `depthFor` is how far a storage is read.
 */
export function immerse(passes: readonly Pass[], space: Space, depthFor: (storage: Storage) => Offset): readonly Pass[] {
  const { immersion, equation } = space;
  if (!immersion) return passes;
  const isInside = insideBody(immersion);
  const inert = equation.toConserved(inertPrimitives(equation));
  // The guard's marks are the only storage whose fill has traits.
  const states = new Set(passes.flatMap((pass) => ('region' in pass || pass.traits ? [] : [pass.storage])));
  const silence = (where: Scalar, reductions: readonly Reduction[]): Reduction<Scalar>[] =>
    reductions.map((reduction) => ({ ...reduction, value: select(where, 0, new Scalar(reduction.value)) }));

  return passes.flatMap((pass): Pass[] => {
    if ('region' in pass) {
      const stores = pass.stores.map((store) => ({
        ...store,
        value: select(isInside, states.has(store.storage) ? inert[store.component] : 0, new Scalar(store.value)),
      }));
      return [createKernel({ ...pass, stores, reductions: silence(isInside, pass.reductions) })];
    }
    const { storage, observe } = pass;
    if (!states.has(storage) || !depthFor(storage).some(Boolean)) return [pass];
    const observeFluid: typeof observe =
      observe &&
      ((boundary, ghost, state) =>
        silence(isInside.shifted(along(ghost.axis, ghost.index)), observe(boundary, ghost, state)));
    return [ghostPass(space, immersion.wall, storage), { ...pass, observe: observeFluid }];
  });
}
