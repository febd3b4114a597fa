import { nodesUnder } from '../expression/node.js';
import { rootsOf } from './kernel.js';
import type { Plan } from './plan.js';

/** What a step costs when the guard is idle, averaged over the plan's phases. */
export interface Cost {
  /** With the one that controls time, and without those that fill ghost cells. */
  readonly dispatches: number;
  readonly boundaryDispatches: number;
  /** Per cell, in f32, counting each value that a kernel reads or writes once. Halo overlap is left out. */
  readonly bytesPerCell: number;
  /** Memory, in copies of the state. */
  readonly stateCopies: number;
}

export function costOf({ phases, buffers }: Plan): Cost {
  const kernels = phases.flatMap((phase) => phase.kernels);
  const stencils = kernels.filter(({ role }) => role === 'stencil');
  const values = stencils.map(
    (kernel) => kernel.stores.length + nodesUnder(rootsOf(kernel)).filter(({ kind }) => kind === 'load').length,
  );
  return {
    dispatches: 1 + stencils.length / phases.length,
    boundaryDispatches: kernels.filter(({ role }) => role === 'boundary').length / phases.length,
    bytesPerCell: (4 * values.reduce((a, b) => a + b)) / phases.length,
    stateCopies: buffers.reduce((a, b) => a + b) / buffers[0],
  };
}
