import { BackendError } from '../../src/base/backend-error.js';
import type { AdapterInfo } from '../engine/backend.js';

/** WebGPU's flags, by value: with a device from Dawn, their global names do not exist. */
export const USAGE = {
  mapRead: 1,
  copySource: 4,
  copyTarget: 8,
  index: 16,
  vertex: 32,
  uniform: 64,
  storage: 128,
} as const;
export const TEXTURE_USAGE = { copySource: 1, sampled: 4, storage: 8, attachment: 16 } as const;
export const MAP_READ = 1;
/** Firefox names no adapter. */
export const UNKNOWN_ADAPTER = 'unknown adapter';

export function describeDevice({ adapterInfo: info, limits, features }: GPUDevice | GPUAdapterLike): AdapterInfo {
  const name = [info?.vendor, info?.architecture, info?.description || info?.device].filter(Boolean).join(' ');
  return {
    name: name || UNKNOWN_ADAPTER,
    isSoftware: info?.isFallbackAdapter === true || /swiftshader|llvmpipe|lavapipe|basic render/i.test(name),
    largestBuffer: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize),
    hasSubgroups: features.has('subgroups'),
  };
}

interface GPUAdapterLike {
  readonly adapterInfo?: GPUAdapterInfo;
  readonly limits: GPUSupportedLimits;
  readonly features: GPUSupportedFeatures;
}

export interface DeviceWishes {
  readonly hardwareOnly?: boolean;
  /** WebGPU's default limits, in place of the largest buffers that the adapter allows. */
  readonly keepsDefaults?: boolean;
  /** Takes an adapter of WebGPU's compatibility mode, which is all that older GPUs have, if there is no other. */
  readonly orCompatible?: boolean;
}

/** Undefined if there is no adapter of the kind. */
export async function requestDevice(
  gpu: GPU | undefined,
  { hardwareOnly, keepsDefaults, orCompatible }: DeviceWishes = {},
): Promise<GPUDevice | undefined> {
  const request = async (more?: GPURequestAdapterOptions): Promise<GPUAdapter | null | undefined> =>
    gpu?.requestAdapter({ powerPreference: 'high-performance', ...more });
  const adapter = (await request()) ?? (orCompatible && (await request({ featureLevel: 'compatibility' })));
  if (!adapter) return undefined;
  const { info, limits, features } = adapter;
  const { isSoftware, hasSubgroups } = describeDevice({ adapterInfo: info, limits, features });
  if (hardwareOnly && isSoftware) return undefined;
  const { maxStorageBufferBindingSize, maxBufferSize } = limits;
  return adapter.requestDevice({
    requiredFeatures: hasSubgroups ? ['subgroups'] : [],
    requiredLimits: keepsDefaults ? {} : { maxStorageBufferBindingSize, maxBufferSize },
  });
}

/** Runs synchronous calls on a device, and turns the errors that they cause into an exception. */
export async function checked<Result>(
  device: GPUDevice,
  calls: () => Result,
  filters: readonly GPUErrorFilter[] = ['out-of-memory', 'validation'],
): Promise<Result> {
  for (const filter of filters) device.pushErrorScope(filter);
  let result: Result;
  let scopes: Promise<GPUError | null>[];
  try {
    result = calls();
  } finally {
    scopes = filters.map(() => device.popErrorScope()).reverse();
  }
  const errors = await Promise.all(scopes);
  const [memory, validation] = (['out-of-memory', 'validation'] as const).map((kind) => errors[filters.indexOf(kind)]);
  if (memory) throw new BackendError('The GPU is out of memory. Use fewer cells, or close other GPU programs.');
  if (validation) throw new BackendError(`The GPU refused a command: ${validation.message}`);
  return result;
}

const pipelines = new WeakMap<GPUDevice, Map<string, Promise<GPUComputePipeline>>>();
const MOST_CACHED_PIPELINES = 256;

/** Simulations on one device share their pipelines. The one that has gone unused for longest is dropped first. */
export function compilePipeline(device: GPUDevice, code: string): Promise<GPUComputePipeline> {
  const cache = pipelines.get(device) ?? new Map<string, Promise<GPUComputePipeline>>();
  pipelines.set(device, cache);
  const pipeline =
    cache.get(code) ??
    device.createComputePipelineAsync({
      layout: 'auto',
      compute: { module: device.createShaderModule({ code }), entryPoint: 'main' },
    });
  pipeline.catch(() => cache.delete(code));
  cache.delete(code);
  cache.set(code, pipeline);
  if (cache.size > MOST_CACHED_PIPELINES) cache.delete(cache.keys().next().value as string);
  return pipeline;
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
