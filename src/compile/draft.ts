import { range, remember } from '../base/lists.js';
import { ORIGIN, type Offset, type Storage } from '../ir/expression/node.js';
import type { Kernel } from '../ir/kernel/kernel.js';
import { isKernel, type Pass } from '../numerics/step/ghost-fill.js';
import type { Integrator } from '../numerics/step/integrator.js';
import type { Problem } from '../numerics/step/problem.js';
import { limitAt, phaseKey } from '../numerics/step/scheme.js';
import { stateStorage, type Space } from '../numerics/step/space.js';

/** The passes of one step, or of the preparation. They end by finding the Courant rate for `nextPhase`. */
export interface Routine {
  readonly passes: readonly Pass[];
  readonly nextPhase: number;
}

/** A problem on its way to a plan. */
export interface Draft {
  readonly problem: Problem;
  readonly space: Space;
  readonly integrator: Integrator;
  /** The state before a step and after it. */
  readonly states: readonly [current: Storage, next: Storage];
  /** The preparation, and then each step that differs from the others. */
  readonly routines: readonly Routine[];
  /** For each phase of the scheme's period, its place among the routines. */
  readonly order: readonly number[];
  /** Once they are inferred: the ghost layers that are kept, and those that are read of each storage. */
  readonly halo: Offset;
  readonly depths: ReadonlyMap<Storage, Offset>;
}

/** Runs the integrator on symbols. Phases that take the same step are recorded once. */
export function record(problem: Problem, space: Space, integrator: Integrator): Draft {
  const { scheme } = problem;
  const period = scheme.period ?? 1;
  const states = [stateStorage(space), stateStorage(space)] as const;
  const keys = range(period).map((phase) =>
    JSON.stringify([phaseKey(scheme, phase), limitAt(scheme, (phase + 1) % period)]),
  );
  const distinct = [...new Set(keys)];
  const closing = (): Kernel[] =>
    space.carried
      .flatMap((planes) => planes.closing?.(...states) ?? [])
      .map((kernel) => ({ ...kernel, isPassive: true }));
  const steps = distinct
    .map((key) => keys.indexOf(key))
    .map((phase) => ({
      passes: [...integrator.step(phase, ...states), ...closing()],
      nextPhase: (phase + 1) % period,
    }));
  const routines = [{ passes: integrator.inspect(states[1]), nextPhase: 0 }, ...steps];
  const order = keys.map((key) => 1 + distinct.indexOf(key));
  return { problem, space, integrator, states, routines, order, halo: ORIGIN, depths: new Map() };
}

export function mapRoutines(draft: Draft, change: (routine: Routine) => readonly Pass[]): Draft {
  return { ...draft, routines: draft.routines.map((routine) => ({ ...routine, passes: change(routine) })) };
}

/** Replaces each pass. An iteration lists the same one in each round, and then gets the same replacements. */
export function mapPasses(draft: Draft, change: (pass: Pass) => Pass | Pass[]): Draft {
  const made = new Map<Pass, Pass | Pass[]>();
  return mapRoutines(draft, ({ passes }) => passes.flatMap((pass) => remember(made, pass, () => change(pass))));
}

/** Those of the steps, without the preparation's. */
export function stepKernels({ routines }: Draft): Kernel[] {
  return routines.slice(1).flatMap(({ passes }) => passes.filter(isKernel));
}
