import { gpuBackend, type GpuHost } from '../host/backend.js';
import { Simulation } from '../host/simulation.js';
import { readProblem } from '../src/case/problem.js';
import type { Bench } from './section.js';

/** Runs every case on one WebGPU device, with the bare scheme: the papers have no guard. */
export function benchOn(host: GpuHost, isQuick: boolean): Bench {
  return {
    isQuick,
    async run(caseObject, use) {
      const problem = readProblem({ guard: false, ...caseObject });
      const simulation = await Simulation.start(problem, { ...gpuBackend(host), close: () => undefined });
      try {
        return await use(simulation);
      } finally {
        simulation.destroy();
      }
    },
  };
}
