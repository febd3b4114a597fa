import { extremesShader } from '../../shaders/view/extremes.js';
import { lineShader } from '../../shaders/view/line.js';
import { mapShader } from '../../shaders/view/map.js';
import { CHANNELS } from '../../shaders/view/scene.js';
import { resampleShader, volumeShader } from '../../shaders/view/volume.js';
import { range, remember } from '../../src/base/lists.js';

const STAGE = { vertex: 1, fragment: 2, compute: 4 };
const LIGHTEST: GPUBlendComponent = { operation: 'max', srcFactor: 'one', dstFactor: 'one' };

/** What draws grids of one dimension. The first bind group of each is the scene's. */
export interface Pipelines {
  readonly sceneLayout: GPUBindGroupLayout;
  readonly extremes: GPUComputePipeline;
  readonly resample?: GPUComputePipeline;
  readonly render: GPURenderPipeline;
}

async function compile(device: GPUDevice, format: GPUTextureFormat, dimensions: number): Promise<Pipelines> {
  const sceneLayout = device.createBindGroupLayout({
    entries: range(3 + CHANNELS.length).map((binding) => ({
      binding,
      visibility: STAGE.vertex | STAGE.fragment | STAGE.compute,
      buffer: { type: binding === 0 ? 'uniform' : 'read-only-storage' },
    })),
  });
  const layoutWith = (visibility: number, ...extras: Partial<GPUBindGroupLayoutEntry>[]): GPUPipelineLayout => {
    const entries = extras.map((extra, binding) => ({ ...extra, binding, visibility }));
    const others = entries.length ? [device.createBindGroupLayout({ entries })] : [];
    return device.createPipelineLayout({ bindGroupLayouts: [sceneLayout, ...others] });
  };
  const compute = (code: string, result: Partial<GPUBindGroupLayoutEntry>): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({
      layout: layoutWith(STAGE.compute, result),
      compute: { module: device.createShaderModule({ code }) },
    });
  const isVolume = dimensions === 3;
  const module = device.createShaderModule({ code: [lineShader, mapShader, volumeShader][dimensions - 1] });
  // Strokes overlap at their ends, and must not darken there.
  const blend = dimensions === 1 ? { color: LIGHTEST, alpha: LIGHTEST } : undefined;
  const sampling: Partial<GPUBindGroupLayoutEntry>[] = [{ texture: { viewDimension: '3d' } }, { sampler: {} }];
  const [extremes, resample, render] = await Promise.all([
    compute(extremesShader, { buffer: { type: 'storage' } }),
    isVolume ? compute(resampleShader, { storageTexture: { format: 'rgba16float', viewDimension: '3d' } }) : undefined,
    device.createRenderPipelineAsync({
      layout: layoutWith(STAGE.fragment, ...(isVolume ? sampling : [])),
      vertex: { module },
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
