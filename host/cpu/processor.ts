import { slotOf, type Processor, type StepContext } from '../../src/backends/javascript/processor.js';
import { emitWasm, type WasmKernel } from '../../src/backends/wasm/emit.js';
import { emitWasmLines, lineTiles } from '../../src/backends/wasm/emit-line.js';
import { emitWasmList, packBytes, packTable } from '../../src/backends/wasm/emit-list.js';
import { PAGE_BYTES } from '../../src/backends/wasm/encode.js';
import { ADDRESS, mapMemory, scratchOf } from '../../src/backends/wasm/memory-map.js';
import type { Input } from '../../src/backends/wasm/symbols.js';
import { VECTOR_BYTES, Vectors } from '../../src/backends/wasm/vectors.js';
import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { remember } from '../../src/base/lists.js';
import { formats, type FloatArray, type Precision } from '../../src/base/precision.js';
import type { InitialData } from '../../src/compile/initial-data.js';
import type { ReductionVariable } from '../../src/ir/expression/node.js';
import { codeKeyOf, twinOf, type Kernel } from '../../src/ir/kernel/kernel.js';
import type { List, Table } from '../../src/ir/kernel/list.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Plan } from '../../src/ir/plan/plan.js';
import { placeOfPart } from '../../src/ir/plan/series-steps.js';
import { ThreadPool, type Job, type Threading } from './thread-pool.js';

type Compiled = WasmKernel & { readonly job: Job; readonly twins: readonly number[] };

function allocate(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (error) {
    const remedy = 'Use fewer cells, lift any limit on virtual memory, or use the back end "reference".';
    throw new BackendError(`WebAssembly got no memory for the run (${messageOf(error)}). ${remedy}`);
  }
}

/** Runs kernels as WebAssembly. Each is compiled when it is first needed, so an idle guard costs no set-up. */
export class WasmProcessor implements Processor {
  readonly buffers: readonly FloatArray[];
  private readonly addresses: readonly number[];
  private readonly vectors: Vectors;
  private readonly pool: ThreadPool;
  /** The memory below the buffers. */
  private readonly words: Uint32Array;
  private readonly floats: FloatArray;
  private readonly emitted = new Map<object, Compiled>();
  private readonly jobs = new Map<string, Job>();
  private packed?: { readonly table: Table; readonly pieces: readonly Uint8Array[] };

  constructor(
    private readonly plan: Plan,
    data: InitialData,
    precision: Precision,
    private readonly threads: number,
    threading: Threading,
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
    this.pool = new ThreadPool(memory, threads, threading);
  }

  run(kernel: Kernel, context: StepContext): void {
    const { words, floats } = this;
    const { job, tiles, storages, inputs, twins } = this.compile(kernel);
    storages.forEach((storage, place) => {
      words[ADDRESS.storages / 4 + place] = this.addresses[context.phase.buffers.get(storage) as number];
    });
    inputs.forEach((input, place) => {
      floats[ADDRESS.inputs / this.vectors.bytes + place] = this.valueOf(input, kernel, context);
    });
    if (kernel.list) return this.runRows(job, kernel.list, context.table);
    if (kernel.role === 'line') return this.pool.run(job, lineTiles(kernel));
    const threads = tiles > 1 ? this.threads : 1;
    for (let thread = 0; thread < threads; thread++) {
      words.fill(0, scratchOf(thread) / 4, (scratchOf(thread) + kernel.reductions.length * VECTOR_BYTES) / 4);
    }
    this.pool.run(job, tiles);
    kernel.reductions.forEach(({ reducer }, place) => {
      const slot = slotOf(context.phase, reducer);
      for (let thread = 0; thread < threads; thread++) {
        context.reducers[slot] = this.fold(
          reducer,
          context.reducers[slot],
          scratchOf(thread) + twins[place] * VECTOR_BYTES,
        );
      }
    });
  }

  destroy(): void {
    this.pool.dismiss();
  }

  private runRows(job: Job, list: List, table: Table): void {
    if (this.packed?.table !== table) this.packed = { table, pieces: packTable(table, list, this.vectors) };
    job.prepare();
    for (const piece of this.packed.pieces) {
      new Uint8Array(this.words.buffer).set(piece, scratchOf(0));
      for (let pack = 0; pack < piece.length / packBytes(list); pack++) job.tile(scratchOf(0), pack);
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
  private fold({ kind }: ReductionVariable, total: number, address: number): number {
    const { lanes, bytes } = this.vectors;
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

  private compile(kernel: Kernel): Compiled {
    return remember(this.emitted, codeKeyOf(kernel), () => {
      const { plan, vectors, threads } = this;
      const code = kernel.list
        ? emitWasmList(kernel, kernel.list, plan.layout, vectors, threads)
        : (kernel.role === 'line' ? emitWasmLines : emitWasm)(kernel, plan.layout, vectors, threads);
      const twins = kernel.reductions.map((_, place) => twinOf(kernel, place));
      return { ...code, twins, job: remember(this.jobs, code.bytes.join(), () => this.pool.load(code.bytes)) };
    });
  }
}
