import { Simulation } from '../host/api/simulation.js';
import { wasmBackend } from '../host/cpu/wasm-backend.js';
import { gpuBackend, type GpuHost } from '../host/gpu/backend.js';
import { nodePlatform } from '../host/node/platform.js';
import { readProblem } from '../src/case/problem.js';
import type { Bench } from './section.js';

/** Runs cases on one WebGPU device or on one thread, with the bare scheme: the papers have no guard. */
export function benchOn(host: GpuHost, isQuick: boolean): Bench {
  return {
    isQuick,
    async run(caseObject, use, place = 'gpu') {
      const problem = readProblem({ guard: false, ...caseObject });
      const backend =
        place === 'gpu'
          ? { ...gpuBackend(host), close: () => undefined }
          : wasmBackend('f64', Infinity, nodePlatform.threading, 1);
      const simulation = await Simulation.start(problem, backend);
      try {
        return await use(simulation);
      } finally {
        simulation.destroy();
      }
    },
  };
}
