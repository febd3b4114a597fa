import { extremesShader } from '../../shaders/view/extremes.js';
import { lineShader } from '../../shaders/view/line.js';
import { mapShader } from '../../shaders/view/map.js';
import { CHANNELS } from '../../shaders/view/scene.js';
import { resampleShader, volumeShader } from '../../shaders/view/volume.js';
import { range, remember } from '../../src/base/lists.js';

const STAGE = { vertex: 1, fragment: 2, compute: 4 };
const LIGHTEST: GPUBlendComponent = { operation: 'max', srcFactor: 'one', dstFactor: 'one' };

/** By dimension: the centres and values at both ends of a stroke; the quads' corners; nothing. */
const VERTEX_BUFFERS: GPUVertexBufferLayout[][] = [
  range(4).map((shaderLocation) => ({
    arrayStride: 4,
    stepMode: 'instance',
    attributes: [{ shaderLocation, offset: 0, format: 'float32' }],
  })),
  [{ arrayStride: 8, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x2' }] }],
  [],
];

/** Whether the device's fragment shaders can read all of a picture's fields. */
export function canDrawOn({ limits }: GPUDevice): boolean {
  return (limits.maxStorageBuffersInFragmentStage ?? Infinity) >= CHANNELS.length;
}

/** What draws grids of one dimension. The first bind group of each is the scene's. */
export interface Pipelines {
  readonly sceneLayout: GPUBindGroupLayout;
  readonly extremes: GPUComputePipeline;
  readonly resample?: GPUComputePipeline;
  readonly render: GPURenderPipeline;
}

async function compile(device: GPUDevice, format: GPUTextureFormat, dimensions: number): Promise<Pipelines> {
  const sceneLayout = device.createBindGroupLayout({
    entries: range(2 + CHANNELS.length).map((binding) => ({
      binding,
      visibility: (binding === 0 ? STAGE.vertex : 0) | STAGE.fragment | STAGE.compute,
      buffer: { type: binding < 2 ? 'uniform' : 'read-only-storage' },
    })),
  });
  const layoutWith = (visibility: number, ...extras: Partial<GPUBindGroupLayoutEntry>[]): GPUPipelineLayout => {
    const entries = extras.map((extra, binding) => ({ ...extra, binding, visibility }));
    const others = entries.length ? [device.createBindGroupLayout({ entries })] : [];
    return device.createPipelineLayout({ bindGroupLayouts: [sceneLayout, ...others] });
  };
  const compute = (code: string, ...extras: Partial<GPUBindGroupLayoutEntry>[]): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({
      layout: layoutWith(STAGE.compute, ...extras),
      compute: { module: device.createShaderModule({ code }) },
    });
  const isVolume = dimensions === 3;
  const module = device.createShaderModule({ code: [lineShader, mapShader, volumeShader][dimensions - 1] });
  // Strokes overlap at their ends, and must not darken there.
  const blend = dimensions === 1 ? { color: LIGHTEST, alpha: LIGHTEST } : undefined;
  const sampling: Partial<GPUBindGroupLayoutEntry>[] = [{ texture: { viewDimension: '3d' } }, { sampler: {} }];
  const [extremes, resample, render] = await Promise.all([
    compute(extremesShader, { buffer: { type: 'storage' } }),
    isVolume
      ? compute(
          resampleShader,
          { storageTexture: { format: 'rgba16float', viewDimension: '3d' } },
          { buffer: { type: 'read-only-storage' } },
        )
      : undefined,
    device.createRenderPipelineAsync({
      layout: layoutWith(STAGE.fragment, ...(isVolume ? sampling : [])),
      vertex: { module, buffers: VERTEX_BUFFERS[dimensions - 1] },
      primitive: dimensions === 2 ? { topology: 'triangle-strip', stripIndexFormat: 'uint32' } : {},
      fragment: { module, targets: [{ format, blend }] },
    }),
  ]);
  return { sceneLayout, extremes, resample, render };
}

const compiled = new WeakMap<GPUDevice, Map<string, Promise<Pipelines>>>();

export function pipelinesFor(device: GPUDevice, format: GPUTextureFormat, dimensions: number): Promise<Pipelines> {
  const ofDevice = compiled.get(device) ?? new Map<string, Promise<Pipelines>>();
  compiled.set(device, ofDevice);
  return remember(ofDevice, `${format} ${dimensions}`, () => compile(device, format, dimensions));
}
