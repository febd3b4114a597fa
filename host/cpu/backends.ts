import { ReferenceEngine } from '../../src/backends/javascript/engine.js';
import { BackendError } from '../../src/base/backend-error.js';
import type { Precision } from '../../src/base/precision.js';
import { MOST_VALUES, checkRoom, planeWithin, type Backend, type Room } from '../engine/backend.js';
import type { Threading } from './thread-pool.js';
import type { ToolchainOpener } from './toolchain.js';
import { hasWasmSimd, wasmBackend, type Acceleration } from './wasm-backend.js';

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

/** What a platform offers the back ends on the CPU. */
export interface CpuPlatform extends Room {
  readonly threading: Threading;
  readonly openToolchain?: ToolchainOpener;
}

/** `wasm` where it can run, unless another is asked for. */
export async function cpuBackend({ backend, precision, threads }: CpuOptions, platform: CpuPlatform): Promise<Backend> {
  const { memory, threading, openToolchain } = platform;
  if (backend === 'native' && !openToolchain) {
    throw new BackendError('The back end "native" is for Node only. Import from "bowshock/node", or use "wasm".');
  }
  if (backend !== 'reference' && hasWasmSimd()) {
    const wasm = (acceleration?: Acceleration): Backend =>
      wasmBackend(precision ?? 'f32', memory, threading, threads, acceleration);
    if (backend === 'wasm' || !openToolchain) return wasm();
    const { nativeBackend, onceWorthwhile } = await import('./native-backend.js');
    return backend === 'native' ? nativeBackend(openToolchain, wasm) : wasm(onceWorthwhile(openToolchain));
  }
  if (backend !== 'wasm' && backend !== 'native') return referenceBackend(precision ?? 'f64', memory);
  throw new BackendError(
    'WebAssembly with SIMD is missing here, or a security policy forbids it. Use the back end "reference".',
  );
}
