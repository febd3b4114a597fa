import { range } from '../base/lists.js';
import { dependsOnTime } from '../ir/expression/node.js';
import { seriesUnder } from '../ir/expression/series.js';
import { createLayout } from '../ir/fields/layout.js';
import { rootsOf, roundOf, type Kernel } from '../ir/kernel/kernel.js';
import { allocateBuffers, allocateReducers } from '../ir/plan/allocate.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Phase, type Plan } from '../ir/plan/plan.js';
import { stopsOf } from '../ir/plan/series-steps.js';
import { UNBOUNDED, type TimeControl } from '../ir/plan/time-control.js';
import { cellWidth } from '../mesh/grid/grid.js';
import { isGuarded } from '../numerics/step/guard.js';
import { stepKernels, type Draft, type Routine } from './draft.js';
import { rateSpread } from './phase-limits.js';

function timeControl(draft: Draft): TimeControl {
  const { time, scheme, grid } = draft.problem;
  const kernels = stepKernels(draft);
  const courant = time.cfl * scheme.limit.courant;
  const finest = Math.min(...grid.cells.map((_, axis) => cellWidth(grid, axis)));
  // Waves that a source or a changing boundary is about to make are not in the state that dt is chosen from.
  const acting = kernels.filter(({ isPassive }) => !isPassive);
  const isForced = draft.space.terms.some(({ isForcing }) => isForcing) || dependsOnTime(acting.flatMap(rootsOf));
  const watchesForcing = isForced && time.dt === undefined;
  // Halving the step until an iteration converges would hide the failure, and could slow the run a millionfold.
  const iterates = kernels.some((kernel) => roundOf(kernel) !== undefined && kernel.role !== 'repair');
  const tables = seriesUnder(kernels.flatMap(rootsOf));
  return {
    courant,
    fixedStep: time.dt ?? 0,
    longestStep: watchesForcing && time.end ? time.end / 16 : UNBOUNDED,
    idleStep: courant * finest,
    largestCourant: watchesForcing
      ? 1.25 * Math.max(courant, scheme.limit.courant) * rateSpread(scheme, grid.cells.length)
      : UNBOUNDED,
    retries: !iterates && (watchesForcing || isGuarded(draft.problem)) ? 20 : 0,
    ...(tables.length > 0 && { series: { tables, stops: stopsOf(tables) } }),
    ...draft.integrator.control,
  };
}

/** Gives every storage a buffer and every reduction variable a slot, for each way round that the state can lie. */
export function assemble(draft: Draft): Plan {
  const { space, states, routines, order } = draft;
  // These keep their contents for the whole run. The first is in `COEFFICIENT_BUFFER`.
  const constants = [space.coefficients, ...(space.immersion ? [space.immersion.distance] : [])];
  const buffers = [...states, ...constants].map(({ components }) => components);
  const place = ({ passes }: Routine, from: number, to: number): Phase => {
    const kernels = passes as readonly Kernel[];
    const placed = new Map(constants.map((storage, index) => [storage, COEFFICIENT_BUFFER + index]));
    const reserved = [...(from === to ? [0, 1] : [from]), ...placed.values()];
    return {
      kernels,
      buffers: allocateBuffers(kernels, placed.set(states[0], from).set(states[1], to), reserved, buffers),
      reducers: allocateReducers(kernels),
      current: from,
    };
  };
  // The state moves between buffers 0 and 1, so a cycle has an even number of steps.
  const placings = routines.slice(1).map((routine) => [0, 1].map((from) => place(routine, from, 1 - from)));
  const control = timeControl(draft);
  const cycle = control.restartEvery || order.length;
  const phases = range(cycle % 2 ? 2 * cycle : cycle).map((step) => placings[order[step % order.length] - 1][step % 2]);
  return {
    layout: createLayout(space.grid, draft.halo),
    buffers,
    distanceBuffer: space.immersion && COEFFICIENT_BUFFER + 1,
    reducerCount: Math.max(...phases.map(({ reducers }) => reducers.size)),
    preparation: place(routines[0], INITIAL_BUFFER, INITIAL_BUFFER),
    phases,
    control,
  };
}
