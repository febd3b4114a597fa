import * as z from 'zod/mini';
import { BackendError } from '../../src/base/backend-error.js';
import { CaseError } from '../../src/base/errors.js';
import { keys, read } from '../../src/base/schema.js';
import type { CpuPlatform } from '../cpu/backends.js';
import type { Backend, BackendName } from '../engine/backend.js';
import { deviceHost, gpuBackend, type GpuHost } from '../gpu/backend.js';
import type { Memo } from '../gpu/tuning.js';

export interface SimulationOptions {
  /**
   * `auto`, the default, takes the given device, else a hardware GPU, else `wasm`, whose kernels it replaces with those
   * of `native` as a run goes on. `chrome` and `native` are for Node only.
   */
  readonly backend?: 'auto' | BackendName;
  /** The app's own device. The simulation never destroys it. */
  readonly device?: GPUDevice;
  /** A GPU has only f32. The default is f32, and f64 for the back end "reference". */
  readonly precision?: 'f32' | 'f64';
  /** The most threads for `wasm` and `native`, by default one per core. Results do not depend on it. */
  readonly threads?: number;
  /** Cuts the grid into this many slabs. By default, the fewest that fit. Results do not depend on it. */
  readonly slabs?: number;
  /** Whether to time kernel shapes on the GPU, once per machine. By default: from 4 million cells, on hardware. */
  readonly tune?: boolean;
}

/** What a browser or Node offers. */
export interface Platform extends CpuPlatform {
  readonly memo: Memo;
  hardwareGpu(): Promise<GpuHost | undefined>;
  /** Takes a software adapter too, and explains itself if there is none. */
  open(name: GpuHost['name']): Promise<GpuHost>;
}

/** Each has buffers and dispatches of its own. */
const MOST_SLABS = 1024;

export const deviceSchema = z.custom<GPUDevice>(
  (value) => typeof Object(value).createBuffer === 'function',
  'expected a GPUDevice.',
);

const schema = keys({
  backend: z._default(z.enum(['auto', 'gpu', 'chrome', 'native', 'wasm', 'reference']), 'auto'),
  device: z.optional(deviceSchema),
  precision: z.optional(z.enum(['f32', 'f64'])),
  threads: z.optional(z.int().check(z.gte(1))),
  slabs: z.optional(z.int().check(z.gte(1), z.lte(MOST_SLABS))),
  tune: z.optional(z.boolean()),
});

export async function chooseBackend(options: SimulationOptions, platform: Platform): Promise<Backend> {
  const { slabs, ...rest } = read(schema, options, ['options']);
  return { ...(await openBackend(rest, platform)), slabs };
}

async function openBackend(options: z.output<typeof schema>, platform: Platform): Promise<Backend> {
  const { backend, device, precision, tune } = options;
  const onCpu = async (): Promise<Backend> => (await import('../cpu/backends.js')).cpuBackend(options, platform);
  if (
    backend === 'reference' ||
    backend === 'wasm' ||
    backend === 'native' ||
    (backend === 'auto' && precision === 'f64')
  )
    return onCpu();
  if (precision === 'f64') {
    throw new CaseError(['options', 'precision'], 'a GPU has no f64. Use f32, or the back end "wasm".');
  }
  if (device && backend === 'chrome') throw new BackendError('Chrome cannot use the given device. Use backend "gpu".');
  const onGpu = (host: GpuHost): Backend => gpuBackend(host, undefined, { memo: platform.memo, tune }, platform);
  if (device) return onGpu(deviceHost(device, () => undefined));
  const host = backend === 'auto' ? await platform.hardwareGpu() : await platform.open(backend);
  return host ? onGpu(host) : onCpu();
}
