import type { Storage } from '../../../ir/expression/node.js';
import { STEP_SIZE, STEP_TIME, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, Field } from '../../../ir/fields/field.js';
import { carriedIn, fieldIn } from '../../../ir/kernel/kernel.js';
import { recorded, type Integrator } from '../../step/integrator.js';
import type { Problem } from '../../step/problem.js';
import { Recorder } from '../../step/recorder.js';
import type { Update } from '../../step/scheme.js';
import { sourceHalves } from '../../step/sources.js';
import type { Space } from '../../step/space.js';
import type { StartUp } from '../../step/start-up.js';
import { createStep } from '../../step/step.js';
import { asFilter } from '../../step/transfer.js';
import { updatedState } from '../../step/update.js';
import { viscousRate } from '../../viscous/fluxes.js';

/** The differences in space of a scheme that leaps from the level before the last. */
export interface Leap {
  /** dU/dt by the fluxes and the jumps, at a state with its ghost cells filled. */
  rate(recorder: Recorder, u: Field, time: Scalar): Field;
  /** dU/dt by the scheme's own dissipation. */
  damping?(space: Space, u: Field): Field;
  /** The steps between fresh starts, or 0 for none. By default that depends on the sides. */
  readonly restart?: number;
}

/** Where waves leave the grid, the computational mode grows as the true one decays. A new start-up removes it. */
const RESTART_IF_OPEN = 16;
/** The same over weeks, where a wind crosses a pole. */
const RESTART_ON_SPHERE = 64;

const direct = (state: Field): Update => ({ kind: 'direct', state });
const timeAt = (progress: number): Scalar => STEP_TIME.plus(STEP_SIZE.times(progress));
const same = (u: Field): Field => u;

/** What a step has besides the fluxes. Changes are over the whole step, and zero if there is no such term. */
interface Terms {
  /** The sources over each half of the step. */
  readonly first: (u: Field) => Field;
  readonly second: (u: Field) => Field;
  readonly diffusion: (u: Field, progress: number) => Field;
  /** The change by the scheme's own dissipation of the state that the step starts from. */
  readonly damping: Field;
}

function termsOf({ scheme }: Problem, { space }: Recorder, leap: Leap, u: Field): Terms {
  const none = u.map(() => 0);
  return {
    ...(sourceHalves(space, scheme) ?? { first: same, second: same }),
    diffusion: (state, progress) =>
      space.equation.diffusion ? viscousRate(space, state, timeAt(progress)).times(STEP_SIZE) : none,
    damping: leap.damping?.(space, u).times(STEP_SIZE) ?? none,
  };
}

/**
 * The start-up, one step from one level: the midpoint rule, whose first slope is taken at a state that has been an Euler step forward
 * and one back. A wave is multiplied by 1 + z + z^2/2 - z^4/2. That is second order, and unlike Euler's or Heun's rule
 * it lets no later leap make any wave larger than it was, so a run may start up again as often as it likes.
 */
function start(recorder: Recorder, leap: Leap, { first, second, diffusion, damping }: Terms, u: Field): StartUp {
  const change = (state: Field, progress: number): Field =>
    leap.rate(recorder, state, timeAt(progress)).times(STEP_SIZE);
  const commit = (name: string, state: Field, progress: number): Field =>
    recorder.commit(`start, ${name}`, direct(state), progress);
  // The other terms go forward too, or the state would not fit the data on the sides.
  const besides = (first === same ? u.map(() => 0) : second(first(u)).minus(u)).plus(diffusion(u, 0));
  const forward = commit('forward', u.plus(change(u, 0)).plus(besides), 1);
  const back = commit('back', forward.minus(besides).minus(change(forward, 1)), 0);
  const middle = commit('middle', first(u.plus(change(back, 0).plus(diffusion(u, 0)).times(0.5))), 0.5);
  const state = second(first(u.plus(damping)).plus(change(middle, 0.5).plus(diffusion(middle, 0.5))));
  return { passes: recorder.passes, state };
}

/**
 * A leap, u(n+1) = E(E u(n-1) + 2 dt L u(n)). L is the scheme's rate. E is one step of the sources, the viscous terms and
 * the dissipation: taken at the middle level, any of them that damps would make the computational mode grow. The state
 * carries E u(n), so the older level needs no ghost cells.
 */
function recordLeap(leap: Leap, recorder: Recorder, current: Storage, next: Storage): void {
  const { problem, space } = recorder;
  const { scheme, dissipation } = problem;
  const u = fieldIn(current);
  const terms = termsOf(problem, recorder, leap, u);
  const sources = (state: Field): Field => terms.second(terms.first(state));
  const dissipated = (stored: Field, progress: number): Update =>
    dissipation.reduce<Update>((update, each, place) => {
      const from = place === 0 ? stored : recorder.commit(dissipation[place - 1].name, update, progress);
      return asFilter(each).filter(createStep(recorder, { u: from, dt: STEP_SIZE, axes: space.axes, phase: 0 }));
    }, direct(stored));

  const change = leap.rate(recorder, u, STEP_TIME).times(STEP_SIZE.times(2));
  let state = sources(carriedIn(current, u.values.length).plus(change));
  const diffused = terms.diffusion(u, 0);
  if (space.equation.diffusion) {
    // The trapezoidal rule over both steps. The older level has had its half.
    const predicted = recorder.commit('viscous predictor', direct(state.plus(diffused)), 1);
    state = predicted.plus(terms.diffusion(predicted, 1).minus(diffused));
  }
  let update: Update = { kind: 'direct', state, startUp: start(new Recorder(problem, space), leap, terms, u) };
  let older = u.plus(diffused.plus(terms.damping.times(2)));
  if (dissipation.length > 0) {
    const leapt = recorder.commit(scheme.name, update, 1);
    const stored = leap.damping || space.equation.diffusion ? recorder.commit('older level', direct(older), 0) : u;
    older = new Field(updatedState(space, dissipated(stored, 0)), CENTRES);
    update = dissipated(leapt, 1);
  }
  recorder.finish(dissipation.at(-1)?.name ?? scheme.name, { ...update, carried: sources(older) }, next);
}

export function leapIntegrator(leap: Leap): (problem: Problem, space: Space) => Integrator {
  return (problem, space) => {
    const isClosed = space.boundaries.flat().every(({ kind }) => kind === 'periodic' || kind === 'mirror');
    const usual = !isClosed ? RESTART_IF_OPEN : space.sphere ? RESTART_ON_SPHERE : 0;
    return {
      ...recorded(problem, space, (recorder, _, current, next) => recordLeap(leap, recorder, current, next)),
      control: { holdsRate: true, restartEvery: leap.restart ?? usual },
    };
  };
}
