import { HARDWARE, SOFTWARE, type GpuProfile } from '../shaders/profiles.js';
import { bufferBytesOf, buildProgram, type Program } from '../shaders/program.js';
import type { Problem } from '../src/case/problem.js';
import { CaseError } from '../src/errors.js';
import type { Engine } from '../src/plan/engine.js';
import type { InitialData } from '../src/plan/initial-data.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Plan } from '../src/plan/plan.js';
import type { Space } from '../src/plan/space.js';
import { formats, type Precision } from '../src/precision.js';
import { describeDevice, type AdapterInfo } from './gpu/device.js';
import { GpuEngine } from './gpu/engine.js';
import { courierOn, type Courier } from './gpu/relay.js';
import { measureRates } from './gpu/stopwatch.js';
import { tuneKernels, type Tuning } from './tuning.js';

export type BackendName = 'gpu' | 'chrome' | 'wasm' | 'reference';

/** A place where plans run. */
export interface Backend {
  readonly name: BackendName;
  readonly precision: Precision;
  readonly adapter?: AdapterInfo;
  /** How many slabs were asked for. */
  readonly slabs?: number;
  /** Refuses a plan that does not fit however it is cut, before anything is allocated. */
  checkFits(plan: Plan): void;
  /** The most places in a plane of one slab, and what sets that. */
  largestPlane(plan: Plan): { readonly places: number; readonly limit: string };
  /** If other processes have some of the grid: this one's part of a plan. */
  share?(plan: Plan, space: Space, problem: Problem): Plan;
  start(plan: Plan, data: InitialData): Promise<Engine>;
  close(): void;
}

/** A WebGPU device, in this process or in a browser. */
export interface GpuHost {
  readonly name: 'gpu' | 'chrome';
  readonly adapter: AdapterInfo;
  start(program: Program, state: Float32Array, coefficients: Float32Array, courier?: Courier): Promise<Engine>;
  /** Runs per second of each dispatch in the program's preparation. */
  measure(program: Program): Promise<number[]>;
  /** Calls a module's export with the device and plain data. The module is in this package and imports no other. */
  call<Result>(module: URL, name: string, input: unknown): Promise<Result>;
  close(): void;
}

/** In one buffer of a slab, where kernels count cells and faults in 32 bits. */
export const MOST_VALUES = 2 ** 30;
/** In one array of the host. */
export const MOST_HELD_VALUES = 2 ** 32;
/** Browsers give no larger array, whatever the memory. */
export const BROWSER_ARRAY_BYTES = 2 ** 31 - 2 ** 21;

function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

function refuseBeyond(bytes: number, limit: number, what: string, whose: string): void {
  if (bytes <= limit) return;
  const cause = `${what} needs ${mebibytes(bytes)}, and ${whose} is ${mebibytes(limit)}`;
  throw new CaseError(['grid', 'cells'], `${cause}. Use fewer cells, or spread the run over machines with --mpi.`);
}

/** The bytes that a process has for a run, in all and in one array. */
export interface Room {
  readonly memory: number;
  readonly largestArray?: number;
}

/** The host holds arrays of all its rows. `isOnHost` says that the engine's buffers take its memory too. */
export function checkRoom(plan: Plan, precision: Precision, room: Room, isOnHost: boolean): void {
  const width = formats[precision].Array.BYTES_PER_ELEMENT;
  const [state, coefficients] = [INITIAL_BUFFER, COEFFICIENT_BUFFER].map(
    (buffer) => width * plan.buffers[buffer] * plan.layout.plane,
  );
  const buffers = (bufferBytesOf(plan).reduce((a, b) => a + b) * width) / 4;
  const copies = plan.split || !isOnHost ? state + coefficients : 0;
  refuseBeyond(copies + (isOnHost ? buffers : 0), room.memory, 'the run', 'the memory available');
  const largest = Math.min(width * MOST_HELD_VALUES, room.largestArray ?? Infinity);
  refuseBeyond(Math.max(state, coefficients), largest, 'one copy of the state', 'the limit for an array');
}

export function planeWithin(values: number, { buffers }: Plan): number {
  return Math.floor(values / Math.max(...buffers));
}

export function deviceHost(device: GPUDevice, close: () => void): GpuHost {
  return {
    name: 'gpu',
    adapter: describeDevice(device),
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
      const courier = plan.split?.peers && courierOn(plan.split.peers.link, program);
      return host.start(program, state as Float32Array, coefficients as Float32Array, courier);
    },
    close: () => host.close(),
  };
}
