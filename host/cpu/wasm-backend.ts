import { CpuEngine } from '../../src/backends/javascript/clock.js';
import type { ProcessorMaker } from '../../src/backends/javascript/processor.js';
import { SlabProcessor } from '../../src/backends/javascript/slabs.js';
import { Locals, MOST_PAGES, PAGE_BYTES, TYPE, encodeModule } from '../../src/backends/wasm/encode.js';
import { mapMemory } from '../../src/backends/wasm/memory-map.js';
import { product } from '../../src/base/lists.js';
import { formats, type Precision } from '../../src/base/precision.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import { checkRoom, type Backend } from '../engine/backend.js';
import { WasmProcessor } from './processor.js';
import type { Threading } from './thread-pool.js';

/** With fewer cells than this for each, threads would spend their time waiting for each other. */
const CELLS_PER_THREAD = 8192;
const MOST_THREADS = 64;

/** False in an old engine, and on a page whose security policy forbids compiling. */
export function hasWasmSimd(): boolean {
  const locals = new Locals(0);
  locals.add(TYPE.v128);
  try {
    return Boolean(new WebAssembly.Module(encodeModule([], [{ locals, body: [] }], false)));
  } catch {
    return false;
  }
}

/** `threads` is an upper bound. */
export function wasmBackend(precision: Precision, memory: number, threading: Threading, threads = Infinity): Backend {
  const threadsFor = ({ layout }: Plan): number =>
    Math.min(threads, threading.cores, MOST_THREADS, Math.floor(product(layout.interior.size) / CELLS_PER_THREAD) || 1);
  return {
    name: 'wasm',
    precision,
    checkFits: (plan) => checkRoom(plan, precision, { memory }, true),
    largestPlane(plan) {
      const { bytes } = mapMemory({ ...plan, layout: { ...plan.layout, plane: 1 } }, precision, threadsFor(plan));
      const perPlace = formats[precision].Array.BYTES_PER_ELEMENT * plan.buffers.reduce((a, b) => a + b);
      return {
        places: Math.floor((MOST_PAGES * PAGE_BYTES - bytes) / perPlace),
        limit: "WebAssembly's limit of 4 GiB",
      };
    },
    async start(plan, data) {
      const make: ProcessorMaker = (slab, own) => new WasmProcessor(slab, own, precision, threadsFor(slab), threading);
      return new CpuEngine(plan, new SlabProcessor(plan, data, precision, make), precision);
    },
    close: () => undefined,
  };
}
