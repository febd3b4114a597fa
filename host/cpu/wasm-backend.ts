import { CpuEngine } from '../../src/backends/javascript/clock.js';
import { SlabProcessor } from '../../src/backends/javascript/slabs.js';
import { Locals } from '../../src/backends/vector/code.js';
import { mapMemory } from '../../src/backends/vector/memory-map.js';
import { Vectors } from '../../src/backends/vector/vectors.js';
import { MOST_PAGES, PAGE_BYTES, encodeModule } from '../../src/backends/wasm/encode.js';
import { product } from '../../src/base/lists.js';
import { formats, type Precision } from '../../src/base/precision.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import { checkRoom, type Backend } from '../engine/backend.js';
import type { NativeKernels } from './native-kernels.js';
import { VectorProcessor } from './processor.js';
import type { Site } from './runnable.js';
import type { Threading } from './thread-pool.js';

/** With fewer cells than this for each, threads would spend their time waiting for each other. */
export const CELLS_PER_THREAD = 8192;
const MOST_THREADS = 64;

/** False in an old engine, and on a page whose security policy forbids compiling. */
export function hasWasmSimd(): boolean {
  const locals = new Locals(0);
  locals.add('vector');
  try {
    return Boolean(new WebAssembly.Module(encodeModule([{ locals, body: [] }], new Vectors('f32'), false)));
  } catch {
    return false;
  }
}

/** How compiled C takes the place of WebAssembly. */
export interface Acceleration {
  readonly kernelsAt: (site: Site) => NativeKernels;
  /** What to wait for before a slab's first step. */
  prepare?(kernels: NativeKernels, slab: Plan): Promise<unknown>;
}

/** `threads` is an upper bound. */
export function wasmBackend(
  precision: Precision,
  memory: number,
  threading: Threading,
  threads = Infinity,
  acceleration?: Acceleration,
): Backend {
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
      const natives = new Map<Plan, NativeKernels>();
      const slabs = new SlabProcessor(plan, data, precision, (slab, own) => {
        const processor = new VectorProcessor(
          slab,
          own,
          precision,
          threadsFor(slab),
          threading,
          acceleration?.kernelsAt,
        );
        if (processor.native) natives.set(slab, processor.native);
        return processor;
      });
      await Promise.all([...natives].map(([slab, native]) => acceleration?.prepare?.(native, slab)));
      const listen = (): Promise<unknown> => Promise.all([...natives.values()].map((native) => native.listen()));
      return new CpuEngine(plan, slabs, precision, acceleration && listen);
    },
    close: () => undefined,
  };
}
