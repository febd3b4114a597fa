import { range } from '../../base/lists.js';
import { abs, max, select } from '../../ir/expression/functions.js';
import type { ReductionVariable, Storage } from '../../ir/expression/node.js';
import { STEP_SIZE, STEP_TIME, UNDERFLOW, leaf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { combineOver } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf } from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { densityOf } from '../../physics/model/variables.js';
import { courantRate, greaterRate } from '../step/courant.js';
import { copyRule, type Pass } from '../step/ghost-fill.js';
import { recorded, type Integrator } from '../step/integrator.js';
import type { Problem } from '../step/problem.js';
import { Recorder } from '../step/recorder.js';
import type { Space } from '../step/space.js';
import { createStep } from '../step/step.js';
import type { Pending } from '../step/term.js';
import { multigridUpdate } from './multigrid.js';
import { splitStep } from './splitting.js';

/** Where nothing moves, a local step is this many times the shortest. */
const LONGEST_LOCAL_STEP = 1e4;

/** The size of each variable at a cell. The components of the momentum share one, which in a fluid counts its sound too. */
function sizesOf({ equation, axes, pointAt }: Space, state: State): State {
  const sizes = state.map(abs);
  const momentum = equation.roles.momentum.slice(0, axes.length);
  const { signal } = equation.speeds(state, pointAt(CENTRES, STEP_TIME));
  const sound = equation.roles.densities.length > 0 ? densityOf(equation.roles, sizes).times(signal) : 0;
  const shared = max(sound, ...momentum.map((place) => sizes[place]));
  return sizes.map((size, variable) => (momentum.includes(variable) ? shared : size));
}

/** The passes that a step of a steady run adds before the scheme's, and the one that it adds after them. */
interface SteadyPasses {
  readonly opening: readonly Pass[];
  /** The length of the step, which differs from cell to cell if it is local. */
  readonly dt: Scalar;
  /** Reduces the largest change that leads to this state, as a share of each variable's largest size. */
  measure(result: Field): Pass;
}

function steadyPasses(recorder: Recorder, u: Field): SteadyPasses {
  const { space } = recorder;
  const { scheme, time } = recorder.problem;
  const isLocal = time.steady?.local;
  const traits = { role: 'stencil', region: interiorOf(space.grid) } as const;
  const byWaves = courantRate(space, scheme.limit, u.values, space.pointAt(CENTRES, STEP_TIME));
  const rates = new Field([greaterRate(byWaves, recorder.termRate(u, STEP_TIME))], CENTRES);
  const reductions = [...sizesOf(space, u.values), ...(isLocal ? rates.values : [])].map((value) => ({
    reducer: { kind: 'maximum' } as ReductionVariable,
    value,
  }));
  const largest = reductions.map(({ reducer }) => leaf({ kind: 'reducer', reducer }));
  const opening: Pass[] = [createKernel({ ...traits, name: 'sizes', reductions })];

  const measure = (result: Field): Pass => {
    const changes = result.minus(u).values.map(abs);
    const shares = changes.map((change, variable) => change.over(max(largest[variable], change, UNDERFLOW)));
    const residual = { reducer: controlReducers.residual, value: max(...shares) };
    return createKernel({ ...traits, name: 'residual', reductions: [residual] });
  };
  if (!isLocal) return { opening, dt: STEP_SIZE, measure };

  // A wave that is about to arrive from a neighbour bounds the step too.
  const [nearby] = combineOver([...space.axes, ...space.axes], rates, max).values;
  const rate = max(nearby, largest[u.values.length].over(LONGEST_LOCAL_STEP));
  const storage: Storage = { components: 1 };
  const stores = storesOf(storage, [STEP_SIZE.over(select(rate.above(0), rate, scalar(1)))]);
  opening.push(createKernel({ ...traits, name: 'local steps', stores }), { storage, time: STEP_TIME, rule: copyRule });
  return { opening, dt: fieldIn(storage).values[0], measure };
}

/** A whole cycle of the scheme, then the multigrid correction if there is one, with the residual of the cycle. */
function recordCycle(recorder: Recorder, _: number, current: Storage, next: Storage): void {
  const { problem, space, passes } = recorder;
  const u = fieldIn(current);
  const { cycle = 1 } = problem.scheme;
  const { multigrid = 0 } = problem.time.steady ?? {};
  const { opening, dt, measure } = steadyPasses(recorder, u);
  passes.push(...opening);
  const part = (from: Field, phase: number): Pending => splitStep(recorder, from, dt.over(cycle), phase);
  const last = part(
    range(cycle - 1).reduce((from, phase) => recorder.commit(...part(from, phase), (phase + 1) / cycle), u),
    cycle - 1,
  );
  if (multigrid === 0) {
    recorder.finish(...last, next);
    passes.push(measure(fieldIn(next)));
    return;
  }
  const step = createStep(recorder, { u: recorder.commit(...last, 1), dt, axes: space.axes, phase: 0 });
  passes.push(measure(step.u));
  recorder.finish('multigrid', multigridUpdate(recorder, step, u, multigrid), next);
}

export function towardsSteadyState(problem: Problem, space: Space): Integrator {
  const { local, tolerance } = problem.time.steady ?? {};
  return { ...recorded(problem, space, recordCycle, local), control: { tolerance } };
}
