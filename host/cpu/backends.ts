import { ReferenceEngine } from '../../src/backends/javascript/engine.js';
import { BackendError } from '../../src/base/backend-error.js';
import type { Precision } from '../../src/base/precision.js';
import { MOST_VALUES, checkRoom, planeWithin, type Backend, type Room } from '../engine/backend.js';
import type { Threading } from './thread-pool.js';
import { hasWasmSimd, wasmBackend } from './wasm-backend.js';

export function referenceBackend(precision: Precision, memory: number): Backend {
  return {
    name: 'reference',
    precision,
    checkFits: (plan) => checkRoom(plan, precision, { memory }, true),
    largestPlane: (plan) => ({ places: planeWithin(MOST_VALUES, plan), limit: `${MOST_VALUES} values in an array` }),
    start: async (plan, data) => new ReferenceEngine(plan, data, precision),
    close: () => undefined,
  };
}

interface CpuOptions {
  readonly backend?: string;
  readonly precision?: Precision;
  readonly threads?: number;
}

/** `wasm` where it can run, unless the reference is asked for. */
export function cpuBackend(
  { backend, precision, threads }: CpuOptions,
  platform: Room & { readonly threading: Threading },
): Backend {
  if (backend !== 'reference' && hasWasmSimd()) {
    return wasmBackend(precision ?? 'f32', platform.memory, platform.threading, threads);
  }
  if (backend !== 'wasm') return referenceBackend(precision ?? 'f64', platform.memory);
  throw new BackendError(
    'WebAssembly with SIMD is missing here, or a security policy forbids it. Use the back end "reference".',
  );
}
