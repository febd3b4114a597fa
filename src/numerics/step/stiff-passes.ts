import { range } from '../../base/lists.js';
import { select } from '../../ir/expression/functions.js';
import type { ReductionVariable, Storage } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { ROUND, argument, createKernel, fieldIn, storesOf, withArguments } from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import type { UserSource } from '../../physics/model/equation.js';
import { fastestRate, finiteEntries, kineticsOf } from '../../physics/sources/kinetics.js';
import { substep, type Course, type Interval } from '../../physics/sources/substep.js';
import { sourceFaultCode } from './advice.js';
import type { Completion } from './scheme.js';
import type { Space } from './space.js';
import type { Term } from './term.js';

/** A cell that needs more substeps than these fails the step, which is then tried at half its length. */
const [ROUNDS, SUBSTEPS_PER_ROUND] = [32, 2];

/**
 * Integrates the source in the cells where it `isStiff`, and applies `rest` to the result. The kernels run only while
 * some cell needs them, and each cell takes its own substeps, so it does not matter what shares its grid or its slab.
 * @internal
 */
export function stiffCompletion(
  space: Space,
  source: UserSource,
  interval: Interval,
  isStiff: Scalar,
  rest: (state: State) => State,
): Completion {
  /** How many rounds are due. */
  const due: ReductionVariable = { kind: 'maximum' };
  const traits = { role: 'repair', onlyIf: due, isLocal: true, region: interiorOf(space.grid) } as const;
  const clocks: Storage = { components: 2, names: ['elapsed', 'proposal'] };
  const [elapsed, proposal] = fieldIn(clocks).values;
  const isUnfinished = (time: Scalar): Scalar => time.below(interval.dt);
  const wasStiff = proposal.above(0);

  const passes: Completion['passes'] = (name, storage, observe, posting) => {
    const stored = fieldIn(storage).values;
    const storing = (course: Course): ReturnType<typeof storesOf> => [
      ...storesOf(storage, course.state),
      ...storesOf(clocks, [course.elapsed, course.proposal]),
    ];
    const where = (condition: Scalar, state: State): State =>
      state.map((value, variable) => select(condition, value, stored[variable]));

    const whole = select(isStiff, interval.dt, 0);
    const first = { state: where(isStiff, interval.start), elapsed: interval.dt.minus(whole), proposal: whole };
    const course = range(SUBSTEPS_PER_ROUND).reduce<Course>(
      (before, count) => substep(source, interval, before, argument(ROUND).times(SUBSTEPS_PER_ROUND).plus(count)),
      { state: stored, elapsed, proposal },
    );
    const round = createKernel({
      ...traits,
      name: `stiff ${name}, substeps`,
      stores: storing(course),
      reductions: [{ reducer: due, value: select(isUnfinished(course.elapsed), argument(ROUND).plus(2), 0) }],
    });
    const result = where(wasStiff, rest(stored));
    const unfinished = {
      reducer: controlReducers.fault,
      value: select(isUnfinished(elapsed), sourceFaultCode(space.equation), 0),
    };
    return [
      createKernel({ ...traits, name: `stiff ${name}, start`, stores: storing(first) }),
      ...range(ROUNDS).map((count) => withArguments(round, { [ROUND]: count })),
      createKernel({
        ...traits,
        name: `stiff ${name}, end`,
        stores: [...storesOf(storage, result), ...posting.revise(wasStiff, result)],
        reductions: [...observe(result), unfinished],
      }),
    ];
  };
  return {
    reductions: (observed) => [
      ...observed.map((reduction) => ({ ...reduction, value: select(isStiff, 0, reduction.value) })),
      ...[due, controlReducers.trouble].map((reducer) => ({ reducer, value: isStiff })),
    ],
    passes,
  };
}

/** The fastest rate of a user's source, as a Courant rate. */
export function reactionRate(source: UserSource): Term['rate'] {
  return (_, space, u, time) => {
    const kinetics = kineticsOf(source, space.pointAt(CENTRES, time));
    return fastestRate(kinetics, finiteEntries(kinetics.jacobianAt(u.values)));
  };
}
