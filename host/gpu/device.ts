import { BackendError } from '../backend-error.js';

/** WebGPU's flags, by value: with a device from Dawn, their global names do not exist. */
export const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 } as const;
export const MAP_READ = 1;

export interface AdapterInfo {
  readonly name: string;
  /** The adapter is a CPU that emulates a GPU. */
  readonly isSoftware: boolean;
  /** The size of the largest storage buffer, in bytes. */
  readonly largestBuffer: number;
}

export function describeDevice({ adapterInfo: info, limits }: GPUDevice | GPUAdapterLike): AdapterInfo {
  const name = [info?.vendor, info?.architecture, info?.description || info?.device].filter(Boolean).join(' ');
  return {
    name: name || 'unknown adapter',
    isSoftware: info?.isFallbackAdapter === true || /swiftshader|llvmpipe|lavapipe|basic render/i.test(name),
    largestBuffer: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize),
  };
}

interface GPUAdapterLike {
  readonly adapterInfo?: GPUAdapterInfo;
  readonly limits: GPUSupportedLimits;
}

/** A device with the largest buffers that its adapter allows, or undefined if there is no adapter of the kind. */
export async function requestDevice(gpu: GPU | undefined, hardwareOnly: boolean): Promise<GPUDevice | undefined> {
  const adapter = await gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) return undefined;
  if (hardwareOnly && describeDevice({ adapterInfo: adapter.info, limits: adapter.limits }).isSoftware)
    return undefined;
  const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
  return adapter.requestDevice({ requiredLimits: { maxStorageBufferBindingSize, maxBufferSize } });
}

/** Runs synchronous calls on a device, and turns the errors that they cause into an exception. */
export async function checked<Result>(device: GPUDevice, calls: () => Result): Promise<Result> {
  device.pushErrorScope('validation');
  device.pushErrorScope('out-of-memory');
  let result: Result;
  let scopes: Promise<GPUError | null>[];
  try {
    result = calls();
  } finally {
    scopes = [device.popErrorScope(), device.popErrorScope()];
  }
  const [memory, validation] = await Promise.all(scopes);
  if (memory) throw new BackendError('The GPU is out of memory. Use fewer cells, or close other GPU programs.');
  if (validation) throw new BackendError(`The GPU refused a command: ${validation.message}`);
  return result;
}

export function compilePipeline(device: GPUDevice, code: string): Promise<GPUComputePipeline> {
  const module = device.createShaderModule({ code });
  return device.createComputePipelineAsync({ layout: 'auto', compute: { module, entryPoint: 'main' } });
}

/** Binds each buffer at its place in the list. */
export function bind(
  device: GPUDevice,
  pipeline: GPUComputePipeline,
  buffers: readonly (GPUBuffer | undefined)[],
): GPUBindGroup {
  const entries = buffers.flatMap((buffer, binding) => (buffer ? [{ binding, resource: { buffer } }] : []));
  return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
}
