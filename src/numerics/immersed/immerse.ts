import { remember } from '../../base/lists.js';
import { select } from '../../ir/expression/functions.js';
import { ORIGIN, type Storage } from '../../ir/expression/node.js';
import { Scalar, scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { createKernel, fieldIn, storagesWritten, type Kernel } from '../../ir/kernel/kernel.js';
import type { Phase, Plan } from '../../ir/plan/plan.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import type { Equation } from '../../physics/model/equation.js';
import type { Space } from '../step/space.js';
import { ghostPass } from './ghost-pass.js';

/** What kernels know of bodies: not where they are, so that they can move. */
export interface Immersion {
  /** The signed distance to the nearest body. */
  readonly distance: Storage;
  readonly wall: WallRule;
  /** The rule for the states that the viscous flux reads, if it differs. */
  readonly viscousWall?: WallRule;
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

function filledBy(kernel: Kernel | undefined): Storage | undefined {
  return kernel?.role === 'boundary' ? kernel.stores[0].storage : undefined;
}

/**
 * A plan with bodies in the way. Cells inside them report nothing and store an inert state, and those that fluid cells
 * read become ghost cells, just before the grid's own are filled.
 */
export function immerse(plan: Plan, space: Space): Plan {
  const { immersion, equation } = space;
  if (!immersion) return plan;
  const isInside = insideBody(immersion);
  const inert = equation.toConserved(inertPrimitives(equation));
  const stencils = plan.phases.flatMap(({ kernels }) => kernels).filter(({ role }) => role === 'stencil');
  // The other storages are the guard's marks.
  const states = new Set(stencils.flatMap(storagesWritten));
  const isLocalSteps = (storage: Storage): boolean => states.has(storage) && storage.components < inert.length;

  const masked = (kernel: Kernel): Kernel =>
    createKernel({
      ...kernel,
      stores: kernel.stores.map((store) => {
        const value = new Scalar(store.value);
        if (store.offset.some(Boolean) || isLocalSteps(store.storage)) return { ...store, value };
        return { ...store, value: select(isInside, states.has(store.storage) ? inert[store.component] : 0, value) };
      }),
      reductions: kernel.reductions.map((reduction) => ({
        ...reduction,
        value: select(isInside.shifted(reduction.offset ?? ORIGIN), 0, new Scalar(reduction.value)),
      })),
    });
  const replacements = new Map<Kernel, Kernel[]>();
  const replace = (kernel: Kernel, place: number, all: readonly Kernel[]): Kernel[] =>
    remember(replacements, kernel, () => {
      const startsFill = filledBy(kernel) && filledBy(kernel) !== filledBy(all[place - 1]);
      const rule = (kernel.isViscous && immersion.viscousWall) || immersion.wall;
      const ghosts =
        startsFill && !isLocalSteps(kernel.stores[0].storage) ? [ghostPass(space, rule, kernel.stores[0].storage)] : [];
      // Fluid cells read temporary values inside a body, which come from its ghost cells.
      return [...ghosts, kernel.margins ? kernel : masked(kernel)];
    });
  const distanceBuffer = plan.buffers.length;
  const immersed = (phase: Phase): Phase => ({
    ...phase,
    kernels: phase.kernels.flatMap(replace),
    buffers: new Map(phase.buffers).set(immersion.distance, distanceBuffer),
  });
  return {
    ...plan,
    buffers: [...plan.buffers, 1],
    distanceBuffer,
    preparation: immersed(plan.preparation),
    phases: plan.phases.map(immersed),
  };
}
