import { HARDWARE, SOFTWARE, type GpuProfile } from '../shaders/profiles.js';
import { buildProgram, type Program } from '../shaders/program.js';
import { CaseError } from '../src/errors.js';
import type { Engine } from '../src/plan/engine.js';
import type { InitialData } from '../src/plan/initial-data.js';
import type { Plan } from '../src/plan/plan.js';
import { formats, type Precision } from '../src/precision.js';
import { ReferenceEngine } from '../src/reference/engine.js';
import { describeDevice, type AdapterInfo } from './gpu/device.js';
import { GpuEngine } from './gpu/engine.js';
import { measureRates } from './gpu/stopwatch.js';
import { tuneKernels, type Tuning } from './tuning.js';

export type BackendName = 'gpu' | 'chrome' | 'wasm' | 'reference';

/** A place where plans run. */
export interface Backend {
  readonly name: BackendName;
  readonly precision: Precision;
  readonly adapter?: AdapterInfo;
  /** Refuses a plan that does not fit, before anything is allocated. */
  checkFits(plan: Plan): void;
  start(plan: Plan, data: InitialData): Promise<Engine>;
  close(): void;
}

/** A WebGPU device, in this process or in a browser. */
export interface GpuHost {
  readonly name: 'gpu' | 'chrome';
  readonly adapter: AdapterInfo;
  start(program: Program, state: Float32Array, coefficients: Float32Array): Promise<Engine>;
  /** Runs per second of each dispatch in the program's preparation. */
  measure(program: Program): Promise<number[]>;
  /** Calls a module's export with the device and plain data. The module is in this package and imports no other. */
  call<Result>(module: URL, name: string, input: unknown): Promise<Result>;
  close(): void;
}

/** Cells and faults are counted in 32 bits. */
const MOST_VALUES = 2 ** 30;

function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

export function refuseBeyond(bytes: number, limit: number, what: string, whose: string): void {
  if (bytes <= limit) return;
  const cause = `${what} needs ${mebibytes(bytes)}, and ${whose} is ${mebibytes(limit)}`;
  throw new CaseError(['grid', 'cells'], `${cause}. Use fewer cells.`);
}

export function deviceHost(device: GPUDevice, close: () => void): GpuHost {
  return {
    name: 'gpu',
    adapter: describeDevice(device),
    start: (program, state, coefficients) => GpuEngine.start(device, program, state, coefficients),
    measure: (program) => measureRates(device, program),
    call: async (module, name, input) => (await import(/* @vite-ignore */ module.href))[name](device, input),
    close,
  };
}

export function profileFor({ adapter }: GpuHost): GpuProfile {
  return adapter.isSoftware ? SOFTWARE : HARDWARE;
}

export function gpuBackend(host: GpuHost, profile = profileFor(host), tuning?: Tuning): Backend {
  const limit = Math.min(host.adapter.largestBuffer, 4 * MOST_VALUES);
  return {
    name: host.name,
    precision: 'f32',
    adapter: host.adapter,
    checkFits: ({ buffers, layout }) =>
      refuseBeyond(
        4 * Math.max(...buffers) * layout.plane,
        limit,
        'one copy of the state',
        "the device's limit for a buffer",
      ),
    async start(plan, { state, coefficients }) {
      const tuned = tuning && (await tuneKernels(host, plan, profile, tuning));
      return host.start(buildProgram(plan, profile, tuned), state as Float32Array, coefficients as Float32Array);
    },
    close: () => host.close(),
  };
}

export function referenceBackend(precision: Precision, memory: number): Backend {
  const width = formats[precision].Array.BYTES_PER_ELEMENT;
  return {
    name: 'reference',
    precision,
    checkFits({ buffers, layout }) {
      refuseBeyond(width * layout.plane * buffers.reduce((a, b) => a + b), memory, 'the run', 'the memory available');
      refuseBeyond(
        width * layout.plane * buffers[0],
        width * MOST_VALUES,
        'one copy of the state',
        'the limit for an array',
      );
    },
    start: async (plan, data) => new ReferenceEngine(plan, data, precision),
    close: () => undefined,
  };
}
