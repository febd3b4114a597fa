import { Simulation } from '../host/api/simulation.js';
import { cpuBackend } from '../host/cpu/backends.js';
import type { Backend } from '../host/engine/backend.js';
import { gpuBackend, profileFor, type GpuHost } from '../host/gpu/backend.js';
import { tuneKernels } from '../host/gpu/tuning.js';
import { BUILD_ROOT } from '../host/node/package-root.js';
import { nodePlatform } from '../host/node/platform.js';
import { emitWgsl } from '../shaders/emit.js';
import { product } from '../src/base/lists.js';
import type { Case } from '../src/case/case.js';
import { readProblem } from '../src/case/problem.js';
import { costOf, haloOverlapOf, type Cost } from '../src/ir/plan/cost.js';
import type { Plan } from '../src/ir/plan/plan.js';
import { measureCpuRatios, requireBackend, type Ratio } from './comparisons.js';
import { BASELINE_COST } from './hand-written.js';
import { bestRate } from './timing.js';
import { FILTERED, bareWave, baselineCase, edgeFor, fourShocks, weakBlast } from './workloads.js';

export interface Row {
  readonly name: string;
  readonly cells: readonly number[];
  readonly updatesPerSecond: number;
  readonly dispatchesPerStep: number;
  readonly boundaryDispatchesPerStep: number;
  readonly bytesPerCellStep: number;
  /** Reads and writes of the whole state in a step, and on a GPU the further reads of the workgroups' halos. */
  readonly stateTransfers: number;
  readonly haloOverlap?: number;
  readonly bandwidthShare: number;
}

export interface Report {
  readonly copyBytesPerSecond: number;
  readonly rows: readonly Row[];
  readonly ratios?: readonly Ratio[];
}

interface Measured extends Pick<Row, 'name' | 'cells' | 'haloOverlap'> {
  readonly stepRate: number;
  readonly cost: Omit<Cost, 'stateCopies'>;
}

function workloads(cells: number): Record<string, Case> {
  const side = edgeFor(cells);
  return {
    'rotated-richtmyer, filtered': baselineCase(cells),
    'rotated-richtmyer, filtered, 3D': { ...weakBlast(side), ...FILTERED },
    'rotated-richtmyer, bare': bareWave(cells),
    'default scheme': fourShocks(cells),
    'default scheme, 3D': weakBlast(side),
  };
}

async function measureAll(
  backend: Backend,
  cells: number,
  seconds: number,
  overlapOf?: (plan: Plan) => Promise<number>,
): Promise<Measured[]> {
  const measured: Measured[] = [];
  for (const [name, workload] of Object.entries(workloads(cells))) {
    const simulation = await Simulation.start(readProblem(workload), { ...backend, close: () => undefined });
    const stepRate = await bestRate((steps) => simulation.step(steps), seconds).finally(() => simulation.destroy());
    const { plan, grid } = simulation;
    measured.push({ name, cells: grid.cells, stepRate, cost: costOf(plan), haloOverlap: await overlapOf?.(plan) });
  }
  return measured;
}

function reportOf(measured: readonly Measured[], copyBytesPerSecond: number): Report {
  const rows = measured.map(({ name, cells, stepRate, cost, haloOverlap }) => ({
    name,
    cells,
    updatesPerSecond: stepRate * product(cells),
    dispatchesPerStep: cost.dispatches,
    boundaryDispatchesPerStep: cost.boundaryDispatches,
    bytesPerCellStep: cost.bytesPerCell,
    stateTransfers: cost.stateTransfers,
    haloOverlap,
    bandwidthShare: (stepRate * product(cells) * cost.bytesPerCell) / copyBytesPerSecond,
  }));
  return { copyBytesPerSecond, rows };
}

/** Kernels are tuned as in a user's run of the same size. */
export async function measureGpu(host: GpuHost, cells: number, seconds: number): Promise<Report> {
  const [profile, tuning] = [profileFor(host), { memo: nodePlatform.memo }];
  const measured = await measureAll(gpuBackend(host, profile, tuning), cells, seconds, async (plan) => {
    const tuned = await tuneKernels(host, plan, profile, tuning);
    return haloOverlapOf(plan, (kernel) => emitWgsl(kernel, plan.layout, tuned.get(kernel) ?? profile).footprint);
  });
  const handWritten = (name: string): Promise<number> =>
    host.call(new URL('bench/hand-written.js', BUILD_ROOT), name, { cells, seconds });
  const stepRate = await handWritten('baselineStepRate');
  measured.unshift({ name: 'hand-written baseline', cells: [cells, cells], stepRate, cost: BASELINE_COST });
  return reportOf(measured, await handWritten('copyBandwidth'));
}

/** In f32. The copy that the rows are compared with runs on one thread. */
export async function measureCpu(
  name: 'native' | 'wasm',
  cells: number,
  seconds: number,
  threads?: number,
): Promise<Report> {
  const backend = await cpuBackend({ backend: name, threads }, nodePlatform);
  requireBackend(backend.name, name);
  const measured = await measureAll(backend, cells, seconds);
  const [source, copy] = [1, 2].map((value) => new Float32Array(4 * cells ** 2).fill(value));
  const copies = await bestRate(async (rounds) => {
    for (let round = 0; round < rounds; round++) copy.set(source);
  }, seconds);
  const ratios = name === 'native' ? await measureCpuRatios(cells, edgeFor(cells), seconds) : undefined;
  return { ...reportOf(measured, 2 * source.byteLength * copies), ratios };
}
