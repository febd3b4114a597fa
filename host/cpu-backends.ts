import type { Precision } from '../src/precision.js';
import { ReferenceEngine } from '../src/reference/engine.js';
import { MOST_VALUES, checkRoom, planeWithin, type Backend } from './backend.js';
import { BackendError } from './backend-error.js';
import type { Platform, SimulationOptions } from './choose-backend.js';
import { hasWasmSimd, wasmBackend } from './wasm/backend.js';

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

/** `wasm` where it can run, unless the reference is asked for. */
export function cpuBackend({ backend, precision, threads }: SimulationOptions, platform: Platform): Backend {
  if (backend !== 'reference' && hasWasmSimd()) {
    return wasmBackend(precision ?? 'f32', platform.memory, platform.threading, threads);
  }
  if (backend !== 'wasm') return referenceBackend(precision ?? 'f64', platform.memory);
  throw new BackendError(
    'WebAssembly with SIMD is missing here, or a security policy forbids it. Use the back end "reference".',
  );
}
