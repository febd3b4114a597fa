import { HARDWARE, SOFTWARE, type GpuProfile } from '../../shaders/profiles.js';
import { buildProgram, type Program } from '../../shaders/program.js';
import type { Engine } from '../../src/ir/runtime/engine.js';
import {
  BROWSER_ARRAY_BYTES,
  MOST_VALUES,
  checkRoom,
  mebibytes,
  planeWithin,
  type AdapterInfo,
  type Backend,
  type Room,
} from '../engine/backend.js';
import { describeDevice } from './device.js';
import { GpuEngine } from './engine.js';
import { measureRates } from './stopwatch.js';
import { transportOn, type Transport } from './transport.js';
import { tuneKernels, type Tuning } from './tuning.js';

/** A WebGPU device, in this process or in a browser. */
export interface GpuHost {
  readonly name: 'gpu' | 'chrome';
  readonly adapter: AdapterInfo;
  /** The most invocations in a workgroup. */
  readonly largestWorkgroup: number;
  start(program: Program, state: Float32Array, coefficients: Float32Array, transport?: Transport): Promise<Engine>;
  /** Runs per second of each dispatch in the program's preparation. Empty if the device cannot time them. */
  measure(program: Program): Promise<number[]>;
  /** Calls a module's export with the device and plain data. The module is in this package and imports no other. */
  call<Result>(module: URL, name: string, input: unknown): Promise<Result>;
  close(): void;
}

export function deviceHost(device: GPUDevice, close: () => void): GpuHost {
  return {
    name: 'gpu',
    adapter: describeDevice(device),
    largestWorkgroup: device.limits.maxComputeInvocationsPerWorkgroup,
    start: (...input) => GpuEngine.start(device, ...input),
    measure: (program) => measureRates(device, program),
    call: async (module, name, input) => (await import(/* @vite-ignore */ module.href))[name](device, input),
    close,
  };
}

export function profileFor({ adapter }: GpuHost): GpuProfile {
  return adapter.isSoftware ? SOFTWARE : HARDWARE;
}

export function gpuBackend(
  host: GpuHost,
  profile = profileFor(host),
  tuning?: Tuning,
  room: Room = { memory: Infinity },
): Backend {
  const limit = Math.min(host.adapter.largestBuffer, 4 * MOST_VALUES);
  return {
    name: host.name,
    precision: 'f32',
    adapter: host.adapter,
    checkFits(plan) {
      const largestArray = host.name === 'chrome' ? BROWSER_ARRAY_BYTES : room.largestArray;
      checkRoom(plan, 'f32', { ...room, largestArray }, host.adapter.isSoftware);
    },
    largestPlane: (plan) => ({
      places: planeWithin(limit / 4, plan),
      limit: `the device's limit of ${mebibytes(limit)} for a buffer`,
    }),
    async start(plan, { state, coefficients }) {
      const tuned = tuning && (await tuneKernels(host, plan, profile, tuning));
      const program = buildProgram(plan, profile, tuned);
      const transport = plan.split?.peers && transportOn(plan.split.peers.link, program);
      return host.start(program, state as Float32Array, coefficients as Float32Array, transport);
    },
    close: () => host.close(),
  };
}
