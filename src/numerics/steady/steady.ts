import { abs, max, select } from '../../ir/expression/functions.js';
import type { ReductionVariable, Storage } from '../../ir/expression/node.js';
import { STEP_SIZE, STEP_TIME, UNDERFLOW, leaf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { combineOver } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf } from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { hasVelocity } from '../../physics/model/frame.js';
import { courantRate } from '../step/courant.js';
import { copyRule, type Pass } from '../step/ghost-fill.js';
import type { Problem } from '../step/problem.js';
import type { Space } from '../step/space.js';
import { diffusesExplicitly, diffusiveCourantRate } from '../viscous/limit.js';

/** Where nothing moves, a local step is this many times the shortest. */
const LONGEST_LOCAL_STEP = 1e4;

/** The size of each variable at a cell. The components of a vector share one, which in a fluid counts its sound too. */
function sizesOf({ equation, axes, pointAt }: Space, state: State): State {
  const sizes = state.map(abs);
  if (!hasVelocity(equation)) return sizes;
  const { signal } = equation.speeds(state, pointAt(CENTRES, STEP_TIME));
  const sound = equation.pressureVariable ? sizes[0].times(signal) : 0;
  const vector = max(sound, ...axes.map((axis) => sizes[1 + axis]));
  return sizes.map((size, variable) => (axes.includes(variable - 1) ? vector : size));
}

/** The passes that a step of a steady run adds before the scheme's, and the one that it adds after them. */
export interface SteadyPasses {
  readonly opening: readonly Pass[];
  /** The length of the step, which differs from cell to cell if it is local. */
  readonly dt: Scalar;
  /** Reduces the largest change that leads to this state, as a share of each variable's largest size. */
  measure(result: Field): Pass;
}

export function steadyPasses(problem: Problem, space: Space, u: Field): SteadyPasses {
  const { scheme, time } = problem;
  const isLocal = time.steady?.local;
  const traits = { role: 'stencil', region: interiorOf(space.grid) } as const;
  const byWaves = courantRate(space, scheme.limit, u.values, space.pointAt(CENTRES, STEP_TIME));
  const byDiffusion = diffusesExplicitly(problem) ? [diffusiveCourantRate(space, problem, u, STEP_TIME)] : [];
  const rates = new Field([max(byWaves, ...byDiffusion)], CENTRES);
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
