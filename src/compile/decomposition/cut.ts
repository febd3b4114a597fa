import { CaseError } from '../../base/errors.js';
import { range, remember } from '../../base/lists.js';
import { nodesUnder } from '../../ir/expression/node.js';
import { rootsOf, type Kernel } from '../../ir/kernel/kernel.js';
import { boxesOf } from '../../ir/kernel/reach.js';
import { WIDEST_BLOCK } from '../../ir/kernel/shape.js';
import type { Phase, Plan, Stage } from '../../ir/plan/plan.js';
import { endOf, layoutOf, type Cut, type Rows } from '../../ir/plan/rows.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { rowsReached } from '../../mesh/immersed/reach.js';
import type { Space } from '../../numerics/step/space.js';
import { fillsEnds, pieceOf } from './piece.js';
import { stagesOf } from './stages.js';

/** How many rows a slab at an end needs, so that the kernel reads no other slab's. */
function rowsForEnds(kernel: Kernel, axis: number, rows: number): number {
  const reaches = [true, false].flatMap((isLower) => {
    const side = kernel.stores.filter(({ offset }) => offset[axis] < 0 === isLower).map(({ value }) => value);
    const loads = [...boxesOf(side)].filter(([node]) => node.kind === 'load');
    return loads.map(([, [lowest, highest]]) => (isLower ? highest[axis] + 1 : rows - lowest[axis]));
  });
  return Math.max(1, ...reaches);
}

function onlyCopies({ stores, reductions }: Kernel): boolean {
  return reductions.length === 0 && stores.every(({ value }) => value.node.kind === 'load');
}

export function cutOf(plan: Plan, space: Space): Cut {
  const { layout: whole } = plan;
  const axis = space.axes.length - 1;
  const rows = whole.interior.size[axis];
  const isPeriodic = space.boundaries[axis][0].kind === 'periodic';
  const kernels = new Set([plan.preparation, ...plan.phases].flatMap((phase) => phase.kernels));
  const ends = [...kernels].filter((kernel) => fillsEnds(kernel, axis));
  if (isPeriodic && !ends.every(onlyCopies)) {
    const cause = 'its periodic ghost cells are no plain copies, so the grid cannot be cut into slabs';
    throw new CaseError(['boundaries', AXIS_NAMES[axis]], `${cause}. Use one slab.`);
  }
  const halo = whole.halo[axis];
  return {
    axis,
    whole,
    isPeriodic,
    depth: Math.max(halo, space.immersion ? Math.min(rows, rowsReached(space, whole, axis)) : 0),
    leastRows: Math.max(halo, ...(isPeriodic ? [] : ends.map((kernel) => rowsForEnds(kernel, axis, rows)))),
  };
}

/** A kernel's piece in each slab. Slabs whose code would be the same get one piece, so that it is compiled once. */
function piecesIn(kernel: Kernel, cut: Cut, slabs: readonly Rows[]): (Kernel | undefined)[] {
  const knowsPlace =
    fillsEnds(kernel, cut.axis) ||
    nodesUnder(rootsOf(kernel)).some((node) => node.kind === 'index' && node.axis === cut.axis);
  const alike = new Map<string, Kernel>();
  return slabs.map((rows) => {
    const piece = pieceOf(kernel, cut, rows);
    const key = JSON.stringify([piece?.region, rows.count, knowsPlace ? rows.first : rows.first % WIDEST_BLOCK]);
    // Code is kept by a kernel or by its stores, so both have to be new.
    return piece && remember(alike, key, () => ({ ...piece, stores: [...piece.stores] }));
  });
}

/** The plan for a process that has some of the slabs. Its layout, that of the host's arrays, has just their rows. */
export function cutPlan(plan: Plan, cut: Cut, slabs: readonly Rows[], own = range(slabs.length)): Plan {
  if (slabs.length === 1) return plan;
  const ownRows = own.map((slab) => slabs[slab]);
  const faultSlots = own.map((_, slab) => plan.reducerCount + slab);
  const reducerCount = plan.reducerCount + own.length;

  const madePieces = new Map<Kernel, (Kernel | undefined)[]>();
  const piecesOf = (kernel: Kernel): (Kernel | undefined)[] =>
    remember(madePieces, kernel, () => piecesIn(kernel, cut, ownRows));
  const inSlabs = new Map<Phase, Phase[]>();
  const stages = new Map<Phase, Stage[]>();
  for (const whole of new Set([plan.preparation, ...plan.phases])) {
    const phases = faultSlots.map((slot, slab) => ({
      ...whole,
      kernels: whole.kernels.flatMap((kernel) => piecesOf(kernel)[slab] ?? []),
      reducers: new Map(whole.reducers).set(controlReducers.fault, slot),
    }));
    inSlabs.set(whole, phases);
    stages.set(
      whole,
      stagesOf(plan, whole, cut, (each) =>
        piecesOf(each).flatMap((kernel, slab) => (kernel ? [{ slab, kernel, phase: phases[slab] }] : [])),
      ),
    );
  }
  const plans = ownRows.map((rows, slab): Plan => {
    const [preparation, ...phases] = [plan.preparation, ...plan.phases].map(
      (whole) => (inSlabs.get(whole) as Phase[])[slab],
    );
    return { ...plan, layout: layoutOf(cut, rows), reducerCount, preparation, phases };
  });
  const { first } = ownRows[0];
  const layout = layoutOf(cut, { first, count: endOf(ownRows[own.length - 1]) - first });
  return { ...plan, layout, reducerCount, split: { cut, slabs, own, plans, faultSlots, stages } };
}
