import { CELLS_PER_THREAD } from '../host/cpu/wasm-backend.js';
import { createSimulation, type Case, type Simulation, type SimulationOptions } from '../host/node/index.js';
import { nodeThreading } from '../host/node/threads.js';
import { BackendError } from '../src/base/backend-error.js';
import { product } from '../src/base/lists.js';
import { bestRates } from './timing.js';
import { fourShocks, isentropicShocks, weakBlast } from './workloads.js';

export type Run = readonly [Case, SimulationOptions];

export interface Ratio {
  readonly name: string;
  readonly unit: string;
  readonly own: number;
  readonly other: number;
}

/** A figure of the fallback must not pass for one of the back end that was asked for. */
export function requireBackend(found: string, asked: string | undefined): void {
  if (found !== asked)
    throw new BackendError(`The back end "${asked}" cannot be measured here. See the warning above.`);
}

/** Million cell updates per second of each run. They take turns, for this many seconds each. */
export async function updateRatesOver(seconds: number, runs: readonly Run[]): Promise<number[]> {
  const simulations: Simulation[] = [];
  try {
    for (const [place, [caseObject, options]] of runs.entries()) {
      simulations.push(await createSimulation(caseObject, options));
      requireBackend(simulations[place].backend, options.backend);
      // Each phase compiles on its first step.
      await simulations[place].step(simulations[place].plan.phases.length);
    }
    const works = simulations.map((simulation) => (steps: number) => simulation.step(steps));
    const rates = await bestRates(works, seconds);
    return rates.map((rate, place) => (rate * product(simulations[place].grid.cells)) / 1e6);
  } finally {
    for (const simulation of simulations) simulation.destroy();
  }
}

/** What full vectors, a second thread and a power in the gas law do to the default step in f32. */
export async function measureCpuRatios(side: number, edge: number, seconds: number): Promise<Ratio[]> {
  const native = { backend: 'native', threads: 1 } as const;
  const wasm = { backend: 'wasm', threads: 1 } as const;
  const [square, isentropic, cube] = [fourShocks(side), isentropicShocks(side), weakBlast(edge)];
  const [plane, space] = [`${side}^2`, `${edge}^3`];
  const ratios: Ratio[] = [];
  for (const [size, workload, cells] of [
    [plane, square, side ** 2],
    [space, cube, edge ** 3],
  ] as const) {
    const [own, other, two] = await updateRatesOver(seconds, [
      [workload, native],
      [workload, wasm],
      [workload, { ...native, threads: 2 }],
    ]);
    ratios.push({ name: `${size}, native against wasm`, unit: 'M/s', own, other });
    if (nodeThreading.cores < 2 || cells < 2 * CELLS_PER_THREAD) continue;
    ratios.push({ name: `${size}, native, two threads against one`, unit: 'M/s', own: two, other: own });
  }
  for (const options of [native, wasm]) {
    const rates = await updateRatesOver(seconds, [
      [isentropic, options],
      [square, options],
    ]);
    const [own, other] = rates.map((rate) => 1e3 / rate);
    ratios.push({
      name: `${plane}, ${options.backend}, cost of isentropic Euler against Euler`,
      unit: 'ns',
      own,
      other,
    });
  }
  return ratios;
}

export const RATIO_HEADING = ['Measure', 'This', 'Against', 'Ratio'];

export function ratioCells({ name, unit, own, other }: Omit<Ratio, 'other'> & { readonly other?: number }): string[] {
  const [a, b] = [own, other].map((value) => (value === undefined ? '' : `${value.toPrecision(3)} ${unit}`));
  return [name, a, b, other === undefined ? '' : (own / other).toFixed(3)];
}
