import { product, remember } from '../../base/lists.js';
import { nodesUnder, type Offset } from '../expression/node.js';
import { codeKeyOf, rootsOf, type Kernel } from '../kernel/kernel.js';
import { boxesOf } from '../kernel/reach.js';
import { slabPlansOf, type Plan } from './plan.js';

/** What a step costs when the guard is idle and an iteration takes all its rounds, averaged over the plan's phases. */
export interface Cost {
  /** With the one that controls time, and without those that fill ghost cells. */
  readonly dispatches: number;
  readonly boundaryDispatches: number;
  /** Per cell, in f32, counting each value that a kernel reads or writes once. Halo overlap is left out. */
  readonly bytesPerCell: number;
  /** The same, in reads and writes of the whole state. */
  readonly stateTransfers: number;
  /** Memory, in copies of the state. */
  readonly stateCopies: number;
}

/** For each cell or item: the values that a kernel writes, and the planes that it reads. */
export function valuesMovedBy(kernel: Kernel): number {
  return kernel.stores.length + nodesUnder(rootsOf(kernel)).filter(({ kind }) => kind === 'load').length;
}

export function costOf({ phases, buffers, layout }: Plan): Cost {
  const kernels = phases.flatMap((phase) => phase.kernels);
  const stencils = kernels.filter(({ role }) => role === 'stencil' || role === 'line');
  const counts = new Map<object, number>();
  const values = stencils.map((kernel) => {
    const share = kernel.role === 'line' ? product(kernel.region.size) / product(layout.interior.size) : 1;
    return share * remember(counts, codeKeyOf(kernel), () => valuesMovedBy(kernel));
  });
  const valuesPerCell = values.reduce((a, b) => a + b) / phases.length;
  return {
    dispatches: 1 + stencils.length / phases.length,
    boundaryDispatches: kernels.filter(({ role }) => role === 'boundary').length / phases.length,
    bytesPerCell: 4 * valuesPerCell,
    stateTransfers: valuesPerCell / buffers[0],
    stateCopies: buffers.reduce((a, b) => a + b) / buffers[0],
  };
}

/** The further reads of the whole state in a step, if each box of cells fetches its own halo and no cache helps. */
export function haloOverlapOf({ phases, buffers }: Plan, footprintOf: (kernel: Kernel) => Offset): number {
  let values = 0;
  for (const kernel of phases.flatMap(({ kernels }) => kernels).filter(({ role }) => role === 'stencil')) {
    const footprint = footprintOf(kernel);
    for (const [node, [lowest, highest]] of boxesOf(rootsOf(kernel))) {
      if (node.kind !== 'load') continue;
      values += product(footprint.map((cells, axis) => 1 + (highest[axis] - lowest[axis]) / cells)) - 1;
    }
  }
  return values / phases.length / buffers[0];
}

export function bufferBytesOf(plan: Plan): number[] {
  return slabPlansOf(plan).flatMap(({ buffers, layout }) => buffers.map((components) => 4 * components * layout.plane));
}
