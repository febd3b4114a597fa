import { slotOf, type Processor, type StepContext } from '../../src/backends/javascript/processor.js';
import { lineTiles } from '../../src/backends/vector/emit-line.js';
import { packBytes, packTable } from '../../src/backends/vector/emit-list.js';
import { emitVectors } from '../../src/backends/vector/emit.js';
import { ADDRESS, mapMemory, scratchOf } from '../../src/backends/vector/memory-map.js';
import type { Input } from '../../src/backends/vector/symbols.js';
import { Vectors } from '../../src/backends/vector/vectors.js';
import { PAGE_BYTES, encodeModule } from '../../src/backends/wasm/encode.js';
import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { remember } from '../../src/base/lists.js';
import { formats, type FloatArray, type Precision } from '../../src/base/precision.js';
import type { InitialData } from '../../src/compile/initial-data.js';
import type { ReductionVariable } from '../../src/ir/expression/node.js';
import { codeKeyOf, type Kernel } from '../../src/ir/kernel/kernel.js';
import type { List, Table } from '../../src/ir/kernel/list.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Plan } from '../../src/ir/plan/plan.js';
import { placeOfPart } from '../../src/ir/plan/series-steps.js';
import type { NativeKernels } from './native-kernels.js';
import { runnableOf, type Runnable, type Site } from './runnable.js';
import { ThreadPool, type Job, type Threading } from './thread-pool.js';

function allocate(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (error) {
    const remedy = 'Use fewer cells, lift any limit on virtual memory, or use the back end "reference".';
    throw new BackendError(`WebAssembly got no memory for the run (${messageOf(error)}). ${remedy}`);
  }
}

/**
 * Runs kernels as WebAssembly, until they are ready as C. Each is compiled when it is first needed, so an idle guard
 * costs no set-up.
 */
export class VectorProcessor implements Processor {
  readonly buffers: readonly FloatArray[];
  readonly native?: NativeKernels;
  private readonly memory: WebAssembly.Memory;
  private readonly addresses: readonly number[];
  private readonly vectors: Vectors;
  private pool?: ThreadPool;
  /** The memory below the buffers. */
  private readonly words: Uint32Array;
  private readonly floats: FloatArray;
  private readonly emitted = new Map<object, Runnable>();
  private readonly jobs = new Map<string, Job>();
  private packed?: { readonly table: Table; readonly pieces: readonly Uint8Array[] };

  constructor(
    private readonly plan: Plan,
    data: InitialData,
    precision: Precision,
    private readonly threads: number,
    private readonly threading: Threading,
    makeNative?: (site: Site) => NativeKernels,
  ) {
    const { buffers, bytes } = mapMemory(plan, precision, threads);
    const memory = allocate(bytes, threads > 1);
    const { Array: Floats } = formats[precision];
    this.vectors = new Vectors(precision);
    this.addresses = buffers;
    this.buffers = buffers.map(
      (start, index) => new Floats(memory.buffer, start, plan.buffers[index] * plan.layout.plane),
    );
    this.buffers[INITIAL_BUFFER].set(data.state);
    this.buffers[COEFFICIENT_BUFFER].set(data.coefficients);
    this.words = new Uint32Array(memory.buffer, 0, buffers[0] / 4);
    this.floats = new Floats(memory.buffer, 0, buffers[0] / this.vectors.bytes);
    this.memory = memory;
    this.native = makeNative?.({ layout: plan.layout, precision, threads, memory });
  }

  run(kernel: Kernel, context: StepContext): void {
    const { native } = this;
    const ready = native?.find(kernel);
    if (ready || !native) return this.runAs(ready ?? this.asWasm(kernel), kernel, context);
    const [runnable, began] = [this.asWasm(kernel), performance.now()];
    this.runAs(runnable, kernel, context);
    native.charge(kernel, (performance.now() - began) / 1000);
  }

  destroy(): void {
    this.pool?.dismiss();
    this.native?.destroy();
  }

  private runAs(runnable: Runnable, kernel: Kernel, context: StepContext): void {
    const { words, floats } = this;
    const { vectors, tiles, storages, inputs, twins } = runnable;
    storages.forEach((storage, place) => {
      words[ADDRESS.storages / 4 + place] = this.addresses[context.phase.buffers.get(storage) as number];
    });
    inputs.forEach((input, place) => {
      floats[ADDRESS.inputs / this.vectors.bytes + place] = this.valueOf(input, kernel, context);
    });
    if (kernel.list) return this.runRows(runnable, kernel.list, context.table);
    if (kernel.role === 'line') return runnable.run(lineTiles(kernel), true);
    const threads = tiles > 1 ? this.threads : 1;
    for (let thread = 0; thread < threads; thread++) {
      words.fill(0, scratchOf(thread) / 4, (scratchOf(thread) + kernel.reductions.length * vectors.width) / 4);
    }
    runnable.run(tiles, true);
    kernel.reductions.forEach(({ reducer }, place) => {
      const slot = slotOf(context.phase, reducer);
      for (let thread = 0; thread < threads; thread++) {
        context.reducers[slot] = this.fold(
          reducer,
          context.reducers[slot],
          scratchOf(thread) + twins[place] * vectors.width,
          vectors,
        );
      }
    });
  }

  private runRows(runnable: Runnable, list: List, table: Table): void {
    if (this.packed?.table !== table) this.packed = { table, pieces: packTable(table, list, this.vectors) };
    for (const piece of this.packed.pieces) {
      new Uint8Array(this.words.buffer).set(piece, scratchOf(0));
      runnable.run(piece.length / packBytes(list), false);
    }
  }

  private valueOf(input: Input, kernel: Kernel, context: StepContext): number {
    if (input.kind === 'reducer') return context.reducers[slotOf(context.phase, input.reducer)];
    if (input.kind === 'machine') return formats[this.vectors.precision][input.name];
    if (input.kind === 'parameter')
      return kernel.arguments?.[input.name] ?? context.changed.get(input.name) ?? input.value;
    if (input.kind === 'series') return context.series[placeOfPart(input)];
    return input.kind === 'clock' ? context[input.name] : input.value;
  }

  /** Takes one thread's vector of partial results into the total. */
  private fold({ kind }: ReductionVariable, total: number, address: number, { lanes, bytes }: Vectors): number {
    for (let lane = 0; lane < lanes; lane++) {
      if (kind === 'count') total += this.words[(address + lane * bytes) / 4];
      else
        total = Math.max(
          total,
          kind === 'maximum' ? this.floats[address / bytes + lane] : this.words[address / 4 + lane],
        );
    }
    return total;
  }

  private asWasm(kernel: Kernel): Runnable {
    return remember(this.emitted, codeKeyOf(kernel), () => {
      const { plan, vectors, threads } = this;
      const pool = (this.pool ??= new ThreadPool(this.memory, threads, this.threading));
      const code = emitVectors(kernel, plan.layout, vectors, threads);
      const bytes = encodeModule(code.routines, vectors, threads > 1);
      const job = remember(this.jobs, bytes.join(), () => pool.load(bytes));
      return runnableOf(kernel, code, (tiles, areShared) => pool.run(job, tiles, areShared));
    });
  }
}
