import { product } from '../../src/lists.js';
import type { Plan } from '../../src/plan/plan.js';
import type { Precision } from '../../src/precision.js';
import { CpuEngine } from '../../src/reference/clock.js';
import { Locals, MOST_PAGES, PAGE_BYTES, TYPE, encodeModule } from '../../src/wasm/encode.js';
import { mapMemory } from '../../src/wasm/memory-map.js';
import { refuseBeyond, type Backend } from '../backend.js';
import type { Threading } from './crew.js';
import { WasmProcessor } from './processor.js';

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
    checkFits(plan) {
      const { bytes } = mapMemory(plan, precision, threadsFor(plan));
      refuseBeyond(bytes, memory, 'the run', 'the memory available');
      refuseBeyond(bytes, MOST_PAGES * PAGE_BYTES, 'the run', "WebAssembly's limit");
    },
    start: async (plan, data) =>
      new CpuEngine(plan, new WasmProcessor(plan, data, precision, threadsFor(plan), threading), precision),
    close: () => undefined,
  };
}
