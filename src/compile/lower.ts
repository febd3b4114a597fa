import { range, remember } from '../base/lists.js';
import { ORIGIN, dependsOnTime, offsetOf, type Offset, type Storage } from '../ir/expression/node.js';
import { STEP_SIZE, type Scalar } from '../ir/expression/scalar.js';
import { total, type Field } from '../ir/fields/field.js';
import { createLayout } from '../ir/fields/layout.js';
import { distinctKernels, fieldIn, outermostRoots, rootsOf, roundOf, type Kernel } from '../ir/kernel/kernel.js';
import { reachOf, widest } from '../ir/kernel/reach.js';
import { allocateBuffers, allocateReducers } from '../ir/plan/allocate.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Phase, type Plan } from '../ir/plan/plan.js';
import { UNBOUNDED, type TimeControl } from '../ir/plan/time-control.js';
import { cellWidth } from '../mesh/grid/grid.js';
import { transfer } from '../numerics/dissipation/transfer.js';
import { recordLeap, restartEvery } from '../numerics/schemes/multistep/leap.js';
import { multigridUpdate } from '../numerics/steady/multigrid.js';
import { steadyPasses } from '../numerics/steady/steady.js';
import type { Viscosity } from '../numerics/step/dissipation.js';
import { ghostKernels, type Pass } from '../numerics/step/ghost-fill.js';
import { isGuarded } from '../numerics/step/guard.js';
import type { Problem } from '../numerics/step/problem.js';
import { Recorder } from '../numerics/step/recorder.js';
import { limitAt, phaseKey, type Step, type Update } from '../numerics/step/scheme.js';
import { sourceHalves } from '../numerics/step/sources.js';
import { stateStorage, type Space } from '../numerics/step/space.js';
import { createStep } from '../numerics/step/step.js';
import { withMargins } from '../numerics/step/temporary.js';
import { viscousHalves } from '../numerics/viscous/half-steps.js';
import { diffusesExplicitly } from '../numerics/viscous/limit.js';
import { rateSpread, weighRates } from './phase-limits.js';

type Operator = readonly [name: string, apply: (step: Step) => Update];

function isKernel(pass: Pass): pass is Kernel {
  return 'region' in pass;
}

/** A recorder for passes that end by finding the Courant rate for a step of the given phase. */
function recorderBefore(phase: number, problem: Problem, space: Space): Recorder {
  return new Recorder({ ...problem, scheme: { ...problem.scheme, limit: limitAt(problem.scheme, phase) } }, space);
}

/** Records the scheme, its dissipation, the viscous terms and the sources. The last update is returned, not stored. */
function recordPhase(problem: Problem, recorder: Recorder, phase: number, from: Field, dt: Scalar): [string, Update] {
  const { scheme, dissipation } = problem;
  const { space } = recorder;
  const stepFrom = (u: Field, viscous?: Viscosity['flux'], origin?: Field): Step =>
    createStep(recorder, { u, dt, axes: space.axes, phase }, viscous, origin);

  const viscosities = dissipation.filter((each) => 'flux' in each);
  // Until the scheme takes the viscous flux, which one that gives no fluxes never does.
  let owesViscosity = viscosities.length > 0;
  const viscous: Viscosity['flux'] = (step, axis) => {
    owesViscosity = false;
    return total(viscosities.map(({ flux }) => flux(step, axis)));
  };
  const viscousPass = (step: Step): Update =>
    transfer(
      step,
      step.axes.map((axis) => viscous(step, axis)),
    );

  const halves = sourceHalves(space, scheme, dt);
  let u = from;
  if (halves) u = recorder.commit('sources', { kind: 'direct', state: halves.first(u) }, []);
  const diffusion = diffusesExplicitly(problem) ? viscousHalves(recorder, u, dt) : undefined;
  if (diffusion) u = diffusion.opened;
  let name = scheme.name;
  let update = scheme.step(stepFrom(u, owesViscosity && !scheme.viscosityApart ? viscous : undefined, u));
  const operators: Operator[] = [
    ...(owesViscosity ? [['viscosity', viscousPass] satisfies Operator] : []),
    ...dissipation.filter((each) => 'filter' in each).map(({ name, filter }): Operator => [name, filter]),
    ...(diffusion ? [['viscous terms', ({ u }) => diffusion.close(u)] satisfies Operator] : []),
    ...(halves ? [['sources', ({ u, direct }) => direct(halves.second(u))] satisfies Operator] : []),
  ];
  for (const [nextName, apply] of operators) {
    update = apply(stepFrom(recorder.commit(name, update, 1)));
    name = nextName;
  }
  return [name, update];
}

/** A whole cycle of the scheme, then the multigrid correction if there is one, with the residual of the cycle. */
function recordSteady(problem: Problem, recorder: Recorder, u: Field, next: Storage): void {
  const { space, passes } = recorder;
  const { cycle = 1 } = problem.scheme;
  const { multigrid = 0 } = problem.time.steady ?? {};
  const { opening, dt, measure } = steadyPasses(problem, space, u);
  passes.push(...opening);
  const part = (from: Field, phase: number): [string, Update] =>
    recordPhase(problem, recorder, phase, from, dt.over(cycle));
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

function recordStep(problem: Problem, space: Space, phase: number, current: Storage, next: Storage): Pass[] {
  const { scheme } = problem;
  const following = (phase + 1) % (scheme.period ?? 1);
  const recorder = recorderBefore(following, problem, space);
  if (problem.time.steady) recordSteady(problem, recorder, fieldIn(current), next);
  else if (scheme.leap) recordLeap(problem, scheme.leap, recorder, current, next);
  else recorder.finish(...recordPhase(problem, recorder, phase, fieldIn(current), STEP_SIZE), next);
  return weighRates(withMargins(recorder.passes), scheme, following);
}

/** Friction or a hot wall can raise the sound speed and the viscosity severalfold within a step. */
function heatsItself({ equation }: Problem): boolean {
  return equation.gas !== undefined;
}

function timeControl(problem: Problem, isForced: boolean, iterates: boolean): TimeControl {
  const { time, scheme, grid } = problem;
  const courant = time.cfl * scheme.limit.courant;
  const finest = Math.min(...grid.cells.map((_, axis) => cellWidth(grid, axis)));
  // Waves that a source or a changing boundary is about to make are not in the state that dt is chosen from.
  const watchesForcing = isForced && time.dt === undefined;
  return {
    courant,
    fixedStep: time.dt ?? 0,
    longestStep: watchesForcing && time.end ? time.end / 16 : UNBOUNDED,
    idleStep: courant * finest,
    largestCourant: watchesForcing
      ? 1.25 * Math.max(courant, scheme.limit.courant) * rateSpread(scheme, grid.cells.length)
      : UNBOUNDED,
    // Halving the step until an iteration converges would hide the failure, and could slow the run a millionfold.
    retries: !iterates && (watchesForcing || isGuarded(problem)) ? 20 : 0,
    tolerance: time.steady?.tolerance,
    holdsRate: scheme.leap !== undefined,
    restartEvery: restartEvery(problem),
  };
}

/** Turns a problem on a fixed grid into buffers and kernels. */
export function lower(problem: Problem, space: Space): Plan {
  const [current, next] = [stateStorage(space), stateStorage(space)];
  const { components } = current;
  const { scheme } = problem;
  const period = scheme.period ?? 1;
  const keys = range(period).map((phase) =>
    JSON.stringify([phaseKey(scheme, phase), limitAt(scheme, (phase + 1) % period)]),
  );
  const distinct = [...new Set(keys)];
  const steps = distinct.map((key) => recordStep(problem, space, keys.indexOf(key), current, next));

  const reaches = distinctKernels(steps.flat().filter(isKernel))
    .filter(({ role }) => role !== 'boundary')
    .flatMap((kernel) => [...reachOf(outermostRoots(kernel))]);
  // One layer at least, so that output can take differences at the edge.
  const layer = offsetOf((axis) => Number(axis < space.axes.length));
  const stencil = widest([layer, ...reaches.map(([, reach]) => reach)]);
  // Within a split step, a prescribed ghost cell takes differences of the coefficients round it. Any ghost cell
  // may look at its neighbours' geometry.
  const looksFurther =
    !space.planes.isEmpty ||
    (space.equation.coefficients.length > 0 && problem.boundaries.flat().some(({ kind }) => kind === 'prescribed'));
  const halo = offsetOf((axis) => stencil[axis] + (looksFurther ? layer[axis] : 0));
  const depthFor = (storage: Storage): Offset =>
    storage === next
      ? stencil
      : widest([ORIGIN, ...reaches.filter(([read]) => read === storage).map(([, reach]) => reach)]);
  // An iteration lists the same fill in each round.
  const fills = new Map<Pass, Kernel[]>();
  const expand = (passes: readonly Pass[]): Kernel[] =>
    passes.flatMap((pass) =>
      isKernel(pass) ? [pass] : remember(fills, pass, () => ghostKernels(space, pass, depthFor(pass.storage))),
    );

  const buffers = [components, components, space.coefficients.components];
  const place = (kernels: readonly Kernel[], from: number, to: number): Phase => {
    const placed = new Map<Storage, number>()
      .set(current, from)
      .set(next, to)
      .set(space.coefficients, COEFFICIENT_BUFFER);
    return {
      kernels,
      buffers: allocateBuffers(kernels, placed, [from, COEFFICIENT_BUFFER], buffers),
      reducers: allocateReducers(kernels),
      current: from,
    };
  };
  // The state moves between buffers 0 and 1, so a cycle has an even number of steps.
  const kernels = steps.map(expand);
  const placings = kernels.map((each) => [0, 1].map((from) => place(each, from, 1 - from)));
  const cycle = restartEvery(problem) || period;
  const phases = range(cycle % 2 ? 2 * cycle : cycle).map((n) => placings[distinct.indexOf(keys[n % period])][n % 2]);

  const start = recorderBefore(0, problem, space);
  start.finish('initial state', { kind: 'direct', state: fieldIn(next) }, next);
  const inspections = weighRates(start.passes, scheme, 0).map((pass) =>
    isKernel(pass) ? { ...pass, stores: [] } : pass,
  );

  return {
    layout: createLayout(space.grid, halo),
    buffers,
    reducerCount: Math.max(...phases.map(({ reducers }) => reducers.size)),
    preparation: place(expand(inspections), INITIAL_BUFFER, INITIAL_BUFFER),
    phases,
    control: timeControl(
      problem,
      Boolean(space.equation.sources?.length) || heatsItself(problem) || dependsOnTime(kernels.flat().flatMap(rootsOf)),
      kernels.flat().some((kernel) => roundOf(kernel) !== undefined),
    ),
  };
}
