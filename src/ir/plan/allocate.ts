import { range, remember } from '../../base/lists.js';
import type { ReductionVariable, Storage } from '../expression/node.js';
import { codeKeyOf, storagesRead, storagesWritten, type Kernel } from '../kernel/kernel.js';
import { controlReducers } from './time-control.js';

/**
 * Gives each storage of a step a buffer, sharing buffers between storages that are not in use together. Going
 * backwards from the result lets earlier passes borrow the result's buffer. `sizes` gains the buffers that are
 * missing; `reserved` ones keep their contents through the step.
 */
export function allocateBuffers(
  kernels: readonly Kernel[],
  placed: ReadonlyMap<Storage, number>,
  reserved: readonly number[],
  sizes: number[],
): Map<Storage, number> {
  const buffers = new Map(placed);
  const firstWriter = (storage: Storage): number => kernels.findIndex((k) => storagesWritten(k).includes(storage));
  const seen = new Set<object>();
  for (const position of range(kernels.length).reverse()) {
    const kernel = kernels[position];
    // A later copy has placed the same storages.
    if (seen.has(codeKeyOf(kernel))) continue;
    seen.add(codeKeyOf(kernel));
    for (const storage of [...storagesWritten(kernel), ...storagesRead(kernel)]) {
      remember(buffers, storage, () => {
        const busy = [...buffers].filter(([other]) => firstWriter(other) <= position).map(([, buffer]) => buffer);
        const free = sizes.findIndex(
          (size, buffer) => size >= storage.components && !busy.includes(buffer) && !reserved.includes(buffer),
        );
        return free >= 0 ? free : sizes.push(storage.components) - 1;
      });
    }
  }
  return buffers;
}

export function allocateReducers(kernels: readonly Kernel[]): Map<ReductionVariable, number> {
  const written = kernels.flatMap(({ reductions }) => reductions.map(({ reducer }) => reducer));
  const all = new Set<ReductionVariable>([...Object.values(controlReducers), ...written]);
  return new Map([...all].map((reducer, slot) => [reducer, slot]));
}
