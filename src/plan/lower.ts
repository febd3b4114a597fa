import type { Problem } from '../case/problem.js';
import { ORIGIN, dependsOnTime, offsetOf, type Offset, type Storage } from '../expression/node.js';
import { STEP_SIZE } from '../expression/scalar.js';
import { cellWidth } from '../grid/grid.js';
import { createLayout } from '../grid/layout.js';
import { range } from '../lists.js';
import type { Step, Update } from '../schemes/scheme.js';
import { allocateBuffers, allocateRegisters } from './allocate.js';
import { ghostKernels, type Pass } from './ghost-fill.js';
import { isGuarded } from './guard.js';
import { fieldIn, rootsOf, type Kernel } from './kernel.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Phase, type Plan } from './plan.js';
import { reachOf, widest } from './reach.js';
import { Recorder } from './recorder.js';
import { sourceHalves } from './sources.js';
import type { Space } from './space.js';
import { createStep } from './step.js';
import { UNBOUNDED, type TimeControl } from './time-control.js';

type Operator = readonly [name: string, apply: (step: Step) => Update];

function isKernel(pass: Pass): pass is Kernel {
  return 'region' in pass;
}

function recordStep(problem: Problem, space: Space, phase: number, current: Storage, next: Storage): Pass[] {
  const { scheme, dissipation } = problem;
  const halves = sourceHalves(space, scheme);
  const operators: Operator[] = [
    [scheme.name, (step) => scheme.step(step)],
    ...dissipation.map(({ name, filter }): Operator => [name, filter]),
    ...(halves ? [['sources', ({ u, direct }) => direct(halves.second(u))] satisfies Operator] : []),
  ];
  const recorder = new Recorder(problem, space);
  let u = fieldIn(current);
  if (halves) u = recorder.commit('sources', { kind: 'direct', state: halves.first(u) }, []);
  operators.forEach(([name, apply], place) => {
    const update = apply(createStep(recorder, { u, dt: STEP_SIZE, axes: space.axes, phase }));
    if (place < operators.length - 1) u = recorder.commit(name, update, 1);
    else recorder.finish(name, update, next);
  });
  return recorder.passes;
}

function timeControl(problem: Problem, isForced: boolean): TimeControl {
  const { time, scheme, grid } = problem;
  const courant = time.cfl * scheme.limit.courant;
  const finest = Math.min(...grid.cells.map((_, axis) => cellWidth(grid, axis)));
  // Waves that a source or a changing boundary is about to make are not in the state that dt is chosen from.
  const watchesForcing = isForced && time.dt === undefined;
  return {
    courant,
    fixedStep: time.dt ?? 0,
    longestStep: watchesForcing && time.end ? time.end / 50 : UNBOUNDED,
    idleStep: courant * finest,
    largestCourant: watchesForcing ? 1.25 * Math.max(courant, scheme.limit.courant) : UNBOUNDED,
    retries: watchesForcing || isGuarded(problem) ? 20 : 0,
  };
}

/** Turns a problem into buffers and kernels. */
export function lower(problem: Problem, space: Space): Plan {
  const components = space.equation.conserved.length;
  const [current, next] = [{ components }, { components }];
  const period = problem.scheme.period ?? 1;
  const steps = range(period).map((phase) => recordStep(problem, space, phase, current, next));

  const reaches = steps.flatMap((passes) => passes.filter(isKernel).flatMap((kernel) => [...reachOf(rootsOf(kernel))]));
  // One layer at least, so that output can take differences at the edge.
  const halo = widest([offsetOf((axis) => Number(axis < space.axes.length)), ...reaches.map(([, reach]) => reach)]);
  const depthFor = (storage: Storage): Offset =>
    storage === next
      ? halo
      : widest([ORIGIN, ...reaches.filter(([read]) => read === storage).map(([, reach]) => reach)]);
  const expand = (passes: readonly Pass[]): Kernel[] =>
    passes.flatMap((pass) => (isKernel(pass) ? [pass] : ghostKernels(space, pass, depthFor(pass.storage))));

  const buffers = [components, components, space.coefficients.components];
  const place = (kernels: readonly Kernel[], from: number, to: number): Phase => {
    const placed = new Map<Storage, number>()
      .set(current, from)
      .set(next, to)
      .set(space.coefficients, COEFFICIENT_BUFFER);
    return {
      kernels,
      buffers: allocateBuffers(kernels, placed, [from, COEFFICIENT_BUFFER], buffers),
      registers: allocateRegisters(kernels),
      current: from,
    };
  };
  // The state moves between buffers 0 and 1, so a cycle has an even number of steps.
  const kernels = steps.map(expand);
  const phases = range(period % 2 ? 2 * period : period).map((n) => place(kernels[n % period], n % 2, 1 - (n % 2)));

  const start = new Recorder(problem, space);
  start.finish('initial state', { kind: 'direct', state: fieldIn(next) }, next);
  const inspections = start.passes.map((pass) => (isKernel(pass) ? { ...pass, stores: [] } : pass));

  return {
    layout: createLayout(space.grid, halo),
    buffers,
    registerCount: Math.max(...phases.map(({ registers }) => registers.size)),
    preparation: place(expand(inspections), INITIAL_BUFFER, INITIAL_BUFFER),
    phases,
    control: timeControl(
      problem,
      Boolean(space.equation.sources?.length) || dependsOnTime(kernels.flat().flatMap(rootsOf)),
    ),
  };
}
