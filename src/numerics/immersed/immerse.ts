import { select } from '../../ir/expression/functions.js';
import { ORIGIN } from '../../ir/expression/node.js';
import { Scalar, scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { createKernel, fieldIn, type Kernel } from '../../ir/kernel/kernel.js';
import type { Equation } from '../../physics/model/equation.js';
import { extrasOf } from '../step/extras.js';
import { isKernel, type Pass } from '../step/ghost-fill.js';
import type { Immersion, Space } from '../step/space.js';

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

/** The cells in bodies that fluid cells read become ghost cells, just before the grid's own are filled. */
export function withBodyGhosts(space: Space, pass: Pass): Pass[] {
  if (!space.immersion || isKernel(pass) || pass.storage.holds !== 'state') return [pass];
  return [extrasOf(space).ghostPass(space, pass.wall ?? space.immersion.wall, pass.storage, !pass.wall), pass];
}

/** A kernel whose cells inside bodies report nothing, and store an inert state or a false flag. */
export function maskedInBodies({ immersion, equation }: Space, kernel: Kernel): Kernel {
  // Fluid cells read temporary values inside a body, which come from its ghost cells.
  if (!immersion || kernel.list || kernel.margins) return kernel;
  const isInside = insideBody(immersion);
  const inert = equation.toConserved(inertPrimitives(equation));
  return createKernel({
    ...kernel,
    stores: kernel.stores.map((store) => {
      const [value, { holds }] = [new Scalar(store.value), store.storage];
      const isCarried = holds === 'state' && store.component >= inert.length;
      if (!holds || isCarried || store.offset.some(Boolean)) return { ...store, value };
      return { ...store, value: select(isInside, holds === 'state' ? inert[store.component] : 0, value) };
    }),
    reductions: kernel.reductions.map((reduction) => ({
      ...reduction,
      value: select(isInside.shifted(reduction.offset ?? ORIGIN), 0, new Scalar(reduction.value)),
    })),
  });
}
