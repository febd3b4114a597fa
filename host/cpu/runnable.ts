import type { VectorKernel } from '../../src/backends/vector/symbols.js';
import type { Precision } from '../../src/base/precision.js';
import type { Layout } from '../../src/ir/fields/layout.js';
import { twinOf, type Kernel } from '../../src/ir/kernel/kernel.js';

/** Where a processor's kernels run. */
export interface Site {
  readonly layout: Layout;
  readonly precision: Precision;
  readonly threads: number;
  readonly memory: WebAssembly.Memory;
}

/** A kernel as machine code, from WebAssembly or from C. */
export interface Runnable extends Omit<VectorKernel, 'routines'> {
  /** For each reduction, the place of its partial results. */
  readonly twins: readonly number[];
  run(tiles: number, areShared: boolean): void;
}

export function runnableOf(kernel: Kernel, code: VectorKernel, run: Runnable['run']): Runnable {
  const { vectors, tiles, storages, inputs } = code;
  return { vectors, tiles, storages, inputs, twins: kernel.reductions.map((_, place) => twinOf(kernel, place)), run };
}
