import { gpuBackend, type GpuHost } from '../host/backend.js';
import { BUILD_ROOT } from '../host/node/package-root.js';
import { Simulation } from '../host/simulation.js';
import type { Case } from '../src/case/case.js';
import { readProblem } from '../src/case/problem.js';
import { product } from '../src/lists.js';
import { costOf, type Cost } from '../src/plan/cost.js';
import { BASELINE_COST, QUADRANTS } from './hand-written.js';
import { bestRate } from './timing.js';

export interface Row {
  readonly name: string;
  readonly cells: readonly number[];
  readonly updatesPerSecond: number;
  readonly dispatchesPerStep: number;
  readonly boundaryDispatchesPerStep: number;
  readonly bytesPerCellStep: number;
  readonly bandwidthShare: number;
}

const FILTERED = { scheme: 'rotated-richtmyer', dissipation: [{ name: 'switched-shuman', chi: 0.5, m: 1 }] };

/** The case that the hand-written baseline solves. */
export function baselineCase(cells: number): Case {
  const [rho, u, v, p] = [0, 1, 2, 3].map((field) => {
    const [sw, se, nw, ne] = QUADRANTS.map((state) => state[field]);
    return `y < 0.5 ? (x < 0.5 ? ${sw} : ${se}) : (x < 0.5 ? ${nw} : ${ne})`;
  });
  return {
    equation: 'euler',
    grid: { cells: [cells, cells] },
    initial: { rho, u, v, p },
    time: { steps: 1 },
    ...FILTERED,
  };
}

function workloads(cells: number): Record<string, Case> {
  const side = Math.ceil(cells ** (2 / 3));
  const blast = { grid: { cells: [side, side, side] }, initial: { rho: 1, p: 'hypot(x, y, z) < 0.5 ? 2 : 1' } };
  return {
    'rotated-richtmyer, filtered': baselineCase(cells),
    'rotated-richtmyer, filtered, 3D': { ...baselineCase(cells), ...blast },
  };
}

export async function runSuite(
  host: GpuHost,
  cells: number,
  seconds: number,
): Promise<{ copyBytesPerSecond: number; rows: Row[] }> {
  const measured: { name: string; cells: readonly number[]; stepRate: number; cost: Omit<Cost, 'stateCopies'> }[] = [];
  for (const [name, workload] of Object.entries(workloads(cells))) {
    const simulation = await Simulation.start(readProblem(workload), { ...gpuBackend(host), close: () => undefined });
    const stepRate = await bestRate((steps) => simulation.step(steps), seconds).finally(() => simulation.destroy());
    measured.push({ name, cells: simulation.grid.cells, stepRate, cost: costOf(simulation.plan) });
  }
  const handWritten = (name: string): Promise<number> =>
    host.call(new URL('bench/hand-written.js', BUILD_ROOT), name, { cells, seconds });
  const stepRate = await handWritten('baselineStepRate');
  measured.unshift({ name: 'hand-written baseline', cells: [cells, cells], stepRate, cost: BASELINE_COST });
  const copyBytesPerSecond = await handWritten('copyBandwidth');

  const rows = measured.map(({ name, cells, stepRate, cost }) => ({
    name,
    cells,
    updatesPerSecond: stepRate * product(cells),
    dispatchesPerStep: cost.dispatches,
    boundaryDispatchesPerStep: cost.boundaryDispatches,
    bytesPerCellStep: cost.bytesPerCell,
    bandwidthShare: (stepRate * product(cells) * cost.bytesPerCell) / copyBytesPerSecond,
  }));
  return { copyBytesPerSecond, rows };
}
