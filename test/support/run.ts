import { Simulation } from '../../host/api/simulation.js';
import { referenceBackend } from '../../host/cpu/backends.js';
import { wasmBackend } from '../../host/cpu/wasm-backend.js';
import { gpuBackend } from '../../host/gpu/backend.js';
import { nodePlatform } from '../../host/node/platform.js';
import { readProblem } from '../../src/case/problem.js';
import { afterFile } from './cleanup.js';

/** `gpu` is Dawn; `f32` and `f64` are the reference; `wasm` is in f32. A missing device fails the test. */
export type Where = 'gpu' | 'chrome' | 'wasm' | 'wasm-f64' | 'f32' | 'f64';

const hosts = new Map();

/** One device for all tests of a file. */
export function hostFor(name: 'gpu' | 'chrome') {
  if (!hosts.has(name)) {
    const opening = nodePlatform.open(name);
    hosts.set(name, opening);
    afterFile(async () => {
      hosts.delete(name);
      (await opening).close();
    });
  }
  return hosts.get(name);
}

export async function start(caseObject, where: Where, profile?) {
  const problem = readProblem(caseObject);
  if (where === 'f32' || where === 'f64') return Simulation.start(problem, referenceBackend(where, Infinity));
  if (where === 'wasm' || where === 'wasm-f64') {
    // One thread, since test files run side by side.
    return Simulation.start(
      problem,
      wasmBackend(where === 'wasm' ? 'f32' : 'f64', Infinity, nodePlatform.threading, 1),
    );
  }
  return Simulation.start(problem, { ...gpuBackend(await hostFor(where), profile), close: () => undefined });
}

export async function readAll(simulation) {
  const fields: Record<string, Float32Array | Float64Array> = {};
  for (const name of simulation.fields) fields[name] = (await simulation.read(name)).data;
  return fields;
}

/** Runs a case to its end, and returns all its fields before and after, with the engine's progress. */
export async function solve(caseObject, where: Where, profile?) {
  const simulation = await start(caseObject, where, profile);
  try {
    const initial = await readAll(simulation);
    const { end, steps } = simulation.problem.time;
    await (end === undefined ? simulation.step(steps) : simulation.runUntil(end));
    return { initial, fields: await readAll(simulation), grid: simulation.grid, ...simulation.progress };
  } finally {
    simulation.destroy();
  }
}
