import * as z from 'zod';
import { keys, read } from '../src/case/schema.js';
import { CaseError } from '../src/errors.js';
import { deviceHost, gpuBackend, referenceBackend, type Backend, type BackendName, type GpuHost } from './backend.js';
import { BackendError } from './backend-error.js';

export interface SimulationOptions {
  /** `auto`, the default, takes the given device, else a hardware GPU, else the CPU. `chrome` is for Node only. */
  readonly backend?: 'auto' | BackendName;
  /** The app's own device. The simulation never destroys it. */
  readonly device?: GPUDevice;
  /** A GPU has only f32. The reference back end has f64 by default. */
  readonly precision?: 'f32' | 'f64';
}

/** What a browser or Node offers. */
export interface Platform {
  /** Bytes that a run on the CPU may use. */
  readonly memory: number;
  hardwareGpu(): Promise<GpuHost | undefined>;
  /** Takes a software adapter too, and explains itself if there is none. */
  open(name: GpuHost['name']): Promise<GpuHost>;
}

const schema = keys({
  backend: z.enum(['auto', 'gpu', 'chrome', 'reference']).default('auto'),
  device: z
    .custom<GPUDevice>((value) => typeof Object(value).createBuffer === 'function', 'expected a GPUDevice.')
    .optional(),
  precision: z.enum(['f32', 'f64']).optional(),
});

export async function chooseBackend(options: SimulationOptions, platform: Platform): Promise<Backend> {
  const { backend, device, precision } = read(schema, options, ['options']);
  const onCpu = (): Backend => referenceBackend(precision ?? 'f64', platform.memory);
  if (backend === 'reference' || (backend === 'auto' && precision === 'f64')) return onCpu();
  if (precision === 'f64') {
    throw new CaseError(['options', 'precision'], 'a GPU has no f64. Use f32, or the reference back end.');
  }
  if (device && backend === 'chrome') throw new BackendError('Chrome cannot use the given device. Use backend "gpu".');
  if (device) return gpuBackend(deviceHost(device, () => undefined));
  const host = backend === 'auto' ? await platform.hardwareGpu() : await platform.open(backend);
  return host ? gpuBackend(host) : onCpu();
}
