import { Simulation } from '../../../host/api/simulation.js';
import { referenceBackend } from '../../../host/cpu/backends.js';
import { wasmBackend } from '../../../host/cpu/wasm-backend.js';
import { gpuBackend } from '../../../host/gpu/backend.js';
import { nodePlatform } from '../../../host/node/platform.js';
import { readProblem } from '../../../src/case/problem.js';
import { hostFor, readAll } from '../../support/run.js';

export async function backendOn(where) {
  if (where === 'reference') return referenceBackend('f64', Infinity);
  if (where === 'wasm') return wasmBackend('f32', Infinity, nodePlatform.threading, 1);
  return { ...gpuBackend(await hostFor(where)), close: () => undefined };
}

export async function startIn(slabs: number | undefined, caseObject, where) {
  return Simulation.start(readProblem(caseObject), { ...(await backendOn(where)), slabs });
}

/** All that a run leaves, with the fields as bytes, so that equal means the same bits. */
export async function outcomeOf(simulation) {
  const { time, steps, guard, residualHistory, progress } = simulation;
  const fields = Object.entries(await readAll(simulation));
  const bits = fields.map(([name, data]) => [name, Buffer.from(data.buffer).toString('base64')]);
  return { time, steps, guard, residualHistory, rate: progress.rate, ...Object.fromEntries(bits) };
}

export async function runIn(
  slabs: number,
  caseObject,
  where,
  act = (simulation) => simulation.step(caseObject.time.steps ?? 6),
) {
  const simulation = await startIn(slabs, caseObject, where);
  try {
    const result = await act(simulation);
    return { result, ...(await outcomeOf(simulation)) };
  } finally {
    simulation.destroy();
  }
}

const ripples = { rho: '1 + 0.4 * sin(7 * x + 5 * y) + (y > 0.4 ? 0.5 : 0)', u: 0.3, v: '0.6 + 0.2 * x', p: '1 + y' };
export const gas = {
  equation: 'euler',
  grid: { cells: [9, 17] },
  initial: ripples,
  scheme: 'rotated-richtmyer',
  guard: false,
  time: { steps: 8 },
};

export const tunnel = {
  equation: 'euler',
  grid: { cells: [20, 29], lower: [-1, -1.45], upper: [1, 1.45] },
  freestream: { mach: 2, angle: 20 },
  boundaries: { x: ['freestream', 'outflow'], y: 'wall' },
  bodies: [{ shape: 'circle', center: [0, 0.05], radius: 0.62 }],
  scheme: 'rusanov',
  guard: false,
  time: { steps: 8 },
};

/** Streams that part across both cuts, and leave a vacuum that the plain scheme cannot hold. */
export const vacuum = {
  equation: 'euler',
  grid: { cells: [37] },
  initial: { rho: 1, u: 'x < 0.35 ? -9 : x < 0.51 ? 0 : 9', p: 0.1 },
  scheme: 'richtmyer',
  time: { steps: 12 },
};

/** Run on every back end. No number of rows divides by two or three. */
export const EVERYWHERE = {
  'periodic sides and the switched filter': { ...gas, boundaries: 'periodic', dissipation: 'switched-shuman' },
  'mixed sides in 3D': {
    equation: 'burgers',
    grid: { cells: [5, 4, 11] },
    initial: { u: '1 + 0.5 * sin(3 * x + 2 * y + 9 * z)' },
    boundaries: {
      x: [{ type: 'inflow', u: '1 + z * cos(t)' }, 'outflow'],
      y: 'periodic',
      z: [{ type: 'inflow', u: '1 + x + z' }, 'extrapolate'],
    },
    scheme: 'maccormack',
    time: { steps: 5 },
  },
  'a body across the cuts': tunnel,
  'the guard at work': vacuum,
};
