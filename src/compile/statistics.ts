import { range } from '../base/lists.js';
import { max, min, select } from '../ir/expression/functions.js';
import { ORIGIN, type Storage } from '../ir/expression/node.js';
import { addedTo } from '../ir/expression/rounding.js';
import { STEP_END, STEP_SIZE, STEP_TIME, UNDERFLOW, parameter, scalar, type Scalar } from '../ir/expression/scalar.js';
import type { State } from '../ir/fields/field.js';
import { interiorOf } from '../ir/fields/layout.js';
import { createKernel, fieldIn, planeOf } from '../ir/kernel/kernel.js';
import { insideBody } from '../numerics/immersed/immerse.js';
import { cellPlanes, type CarriedPlanes } from '../numerics/step/carried.js';
import { statisticName, type Statistic } from '../numerics/step/problem.js';
import type { Space } from '../numerics/step/space.js';
import { fieldValue } from './output-fields.js';

/** The time of arrival in a cell that has not been reached. */
const NEVER = -1;
const LARGEST = 3e38;

/** How a statistic is kept. Its planes may leave out the present value, so they need not be made from the first state. */
interface Rule {
  /** What each plane holds before the first step. */
  readonly planes: readonly number[];
  advance(planes: State, before: Scalar, after: Scalar, threshold: Scalar): State;
  read(planes: State, now: Scalar, threshold: Scalar): Scalar;
}

const extreme = (pick: typeof max, none: number): Rule => ({
  planes: [none],
  advance: ([kept], before) => [pick(kept, before)],
  read: ([kept], now) => pick(kept, now),
});

const RULES: Readonly<Record<Statistic['kind'], Rule>> = {
  max: extreme(max, -LARGEST),
  min: extreme(min, LARGEST),
  // The trapezoidal integral and its duration, each a compensated sum.
  mean: {
    planes: [0, 0, 0, 0],
    advance: (planes, before, after) => [
      ...addedTo(planes, before.plus(after).times(STEP_SIZE.times(0.5))),
      ...addedTo(planes.slice(2), STEP_SIZE),
    ],
    read: ([integral, , duration], now) => select(duration.above(0), integral.over(max(duration, UNDERFLOW)), now),
  },
  arrival: {
    planes: [NEVER],
    advance([kept], before, after, threshold) {
      const wait = max(threshold.minus(before), 0);
      const share = min(wait.over(max(after.minus(before), wait, UNDERFLOW)), 1);
      const arrives = kept.below(0).and(max(before, after).above(threshold));
      return [select(arrives, STEP_TIME.plus(STEP_SIZE.times(share)), kept)];
    },
    read: ([kept], now, threshold) => select(kept.below(0).and(now.above(threshold)), STEP_TIME, kept),
  },
};

/** Planes that follow the state, so a rejected step leaves them as they were. */
export function statisticPlanes(space: Space, statistic: Statistic, first: number): CarriedPlanes {
  const { grid, immersion } = space;
  const [rule, name] = [RULES[statistic.kind], statisticName(statistic)];
  const threshold = statistic.threshold === undefined ? scalar(0) : parameter('threshold', statistic.threshold);
  // A checkpoint's times are of no use with another threshold.
  const stem = statistic.threshold === undefined ? name : `${name} above ${statistic.threshold}`;
  const names = rule.planes.map((_, part) => (part ? `${stem}, part ${part}` : stem));
  const saved = cellPlanes(names)(grid, first);
  const planesIn = (storage: Storage): State => range(names.length).map((part) => planeOf(storage, first + part));
  const valueIn = (storage: Storage, time?: Scalar): Scalar =>
    fieldValue(space, statistic.field, fieldIn(storage), time);
  const initialise: CarriedPlanes['initialise'] = ({ plane }, state) =>
    rule.planes.forEach((value, part) => state.fill(value, (first + part) * plane, (first + part + 1) * plane));
  return {
    ...saved,
    initialise,
    // One that starts again leaves the scheme's older levels as good as they were.
    restore(layout, state, arrays) {
      if (!saved.restore(layout, state, arrays)) initialise(layout, state);
      return true;
    },
    fields: new Map([[name, (storage) => rule.read(planesIn(storage), valueIn(storage), threshold)]]),
    closing(current, next) {
      const old = planesIn(current);
      const stores = rule.advance(old, valueIn(current), valueIn(next, STEP_END), threshold).map((value, part) => ({
        storage: next,
        component: first + part,
        offset: ORIGIN,
        value: immersion ? select(insideBody(immersion), old[part], value) : value,
      }));
      return [createKernel({ name: 'statistics', role: 'stencil', region: interiorOf(grid), stores })];
    },
  };
}
