import { EXPONENT_BITS } from '../../shaders/control-block.js';
import { CELL_GROUP } from '../../shaders/field-export.js';
import { EXTREMES_GROUP, fromOrdered } from '../../shaders/view/extremes.js';
import { CHANNELS, COLOR_LEVELS, SCENE_FIELDS, VOLUME_MODES } from '../../shaders/view/scene.js';
import { product } from '../../src/base/lists.js';
import { DEPTH_RULES, filmDepth, type DepthRule } from '../../src/io/picture/water.js';
import { ORIGIN, offsetOf } from '../../src/ir/expression/node.js';
import { displacement, layoutFor, type Layout } from '../../src/ir/fields/layout.js';
import { Disposables } from '../api/disposables.js';
import { createFieldPlane } from '../api/field-plane.js';
import { packField, thinned, thinningFor, type PackedField } from '../api/packed-field.js';
import type { Simulation } from '../api/simulation.js';
import { TEXTURE_USAGE, USAGE, checked, describeDevice } from '../gpu/device.js';
import { encode } from '../gpu/resources.js';
import { readMapped } from '../gpu/transfer.js';
import { colorTable } from './colormaps.js';
import { stripIndices, thinnedMesh, type Mesh } from './mesh.js';
import type { Channels, Extremes, Painter, Scene } from './painter.js';
import { pipelinesFor, type Pipelines } from './pipelines.js';
import { canvasSurface, pixelSurface, type Surface } from './surface.js';

const FIELD_NAMES = Object.keys(SCENE_FIELDS) as (keyof typeof SCENE_FIELDS)[];
/** The matrix and the fields, in numbers. The mask follows them. */
const SCENE_LENGTH = 16 + 4 * FIELD_NAMES.length;
const WRITABLE_STORAGE = USAGE.storage | USAGE.vertex | USAGE.copyTarget | USAGE.copySource;
const RESULT_BYTES = 16;

/** The field in each binding. Depths take one that has them anyway, or a free one, or else that of the slopes. */
function bindingsOf(channels: Channels): (string | undefined)[] {
  const fields = CHANNELS.map((channel) => channels[channel]);
  if (fields.includes(channels.depths) || !channels.depths) return fields;
  return fields.with(
    fields.includes(undefined) ? fields.indexOf(undefined) : CHANNELS.indexOf('slopes'),
    channels.depths,
  );
}

/**
 * Draws with WebGPU. The fields of a simulation on the same device never leave it; those of a CPU run are uploaded.
 * Slabs are first put together in one buffer, thinned if that is what it takes to fit.
 */
export class GpuPainter implements Painter {
  readonly hasDepth = true;
  readonly finestRatio: number;
  readonly longestSide: number;
  private readonly disposables: Disposables;
  private readonly surface: Surface;
  private readonly layout: Layout;
  private mesh: Mesh;
  /** The cells along each axis that one entry of a field stands for. */
  private readonly every: number;
  private readonly isSoftware: boolean;
  private readonly uniforms = new Float32Array(SCENE_LENGTH + 4);
  private readonly buffers: Record<'scene' | 'colors' | 'nodes' | 'results' | 'staging', GPUBuffer>;
  private readonly planes = new Map<string, PackedField & { readonly disposables: Disposables }>();
  private readonly strips?: GPUBuffer;
  private readonly volume?: GPUTexture;
  private pipelines!: Pipelines;
  private channels!: Channels;
  private rule!: DepthRule;

  constructor(
    private readonly simulation: Simulation,
    whole: Mesh,
    private readonly device: GPUDevice,
  ) {
    const { gpuEngine, plan } = simulation;
    const { isSoftware, largestBuffer } = describeDevice(device);
    this.every = gpuEngine && plan.split ? thinningFor(whole.cells, largestBuffer) : 1;
    const mesh = (this.mesh = thinnedMesh(whole, this.every, largestBuffer));
    this.disposables = simulation.disposables.add(new Disposables());
    this.isSoftware = isSoftware;
    this.longestSide = device.limits.maxTextureDimension2D ?? Infinity;
    new Uint32Array(this.uniforms.buffer)[SCENE_LENGTH] = EXPONENT_BITS;
    this.finestRatio = !this.isSoftware ? 2 : mesh.cells.length === 3 ? 0.6 : 1;
    this.surface = (this.isSoftware ? pixelSurface : canvasSurface)(device, this.disposables);
    const entries = thinned(plan.layout.interior.size, this.every);
    this.layout =
      gpuEngine && !plan.split
        ? plan.layout
        : layoutFor(
            offsetOf((axis) => entries[axis]),
            ORIGIN,
          );
    this.buffers = {
      scene: this.allocate(this.uniforms.byteLength, USAGE.uniform | USAGE.copyTarget),
      colors: this.allocate(4 * COLOR_LEVELS, USAGE.uniform | USAGE.copyTarget),
      nodes: this.allocate(mesh.nodes.byteLength),
      results: this.allocate(RESULT_BYTES),
      staging: this.allocate(RESULT_BYTES, USAGE.mapRead | USAGE.copyTarget),
    };
    device.queue.writeBuffer(this.buffers.nodes, 0, mesh.nodes);
    if (mesh.cells.length === 2) {
      const indices = stripIndices(mesh.divisions);
      this.strips = this.allocate(indices.byteLength, USAGE.index | USAGE.copyTarget);
      device.queue.writeBuffer(this.strips, 0, indices);
    }
    if (mesh.cells.length === 3) {
      const usage = TEXTURE_USAGE.storage | TEXTURE_USAGE.sampled;
      const size = [...mesh.divisions];
      this.volume = this.disposables.add(device.createTexture({ format: 'rgba16float', dimension: '3d', size, usage }));
    }
  }

  get isDestroyed(): boolean {
    return this.disposables.isDestroyed;
  }

  async refresh(channels: Channels, rule: DepthRule): Promise<Extremes> {
    const { device, buffers, layout } = this;
    const names = new Set(Object.values(channels).filter(Boolean) as string[]);
    for (const [name, plane] of this.planes) {
      if (!names.has(name) && this.planes.delete(name)) this.disposables.drop(plane.disposables);
    }
    [this.pipelines] = await Promise.all([
      pipelinesFor(device, this.surface.format, this.mesh.cells.length),
      ...[...names].map((name) => this.prepare(name)),
    ]);
    [this.channels, this.rule] = [channels, rule];
    const words = await this.query((encoder) => {
      const commands = [...this.planes.values()].flatMap((plane) => plane.commands);
      encode(device, commands, encoder).clearBuffer(buffers.results);
      const { size } = layout.interior;
      const features = [0, 0, 0, Number(Boolean(channels.distances))];
      this.setUniforms({ cells: [...size, layout.origin], strides: layout.strides, features, water: this.water(0) });
      const groups = Math.min(this.isSoftware ? 8 : 512, Math.ceil(product(size) / EXTREMES_GROUP));
      const search = (): void =>
        this.compute(encoder, this.pipelines.extremes, [{ buffer: buffers.results }], [groups, 1, 1]);
      if (channels.depths) {
        search();
        encoder.clearBuffer(buffers.results, 0, RESULT_BYTES - 4);
      }
      search();
      encoder.copyBufferToBuffer(buffers.results, 0, buffers.staging, 0, RESULT_BYTES);
    });
    const [least, high, steepest, deepest] = [...new Uint32Array(words)].map(fromOrdered);
    return { low: -least, high, steepest, film: filmDepth(deepest) };
  }

  moveTo(mesh: Mesh): void {
    this.mesh = mesh;
    this.device.queue.writeBuffer(this.buffers.nodes, 0, mesh.nodes);
  }

  async valueAt(channel: keyof Channels, cell: readonly number[]): Promise<number | undefined> {
    const field = this.channels[channel];
    if (!field) return undefined;
    const at = offsetOf((axis) => Math.floor((cell[axis] ?? 0) / this.every));
    const byte = 4 * (this.layout.origin + displacement(this.layout, 0, at));
    const source = this.bufferOf(field);
    const bytes = await this.query((encoder) => encoder.copyBufferToBuffer(source, byte, this.buffers.staging, 0, 4));
    return new Float32Array(bytes)[0];
  }

  paint(scene: Scene): Promise<OffscreenCanvas> {
    const { device, mesh, volume } = this;
    this.requireAlive();
    this.describe(scene);
    return this.surface.render(scene.width, scene.height, (view) => {
      const { render, resample } = this.pipelines;
      const encoder = device.createCommandEncoder();
      if (volume && resample) {
        const groups = offsetOf((axis) => Math.ceil(mesh.divisions[axis] / (axis < 2 ? CELL_GROUP : 1)));
        this.compute(encoder, resample, [volume.createView(), { buffer: this.buffers.nodes }], groups);
      }
      const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
      pass.setPipeline(render);
      pass.setBindGroup(0, this.sceneGroup());
      this.draw(pass, scene);
      pass.end();
      return encoder;
    });
  }

  destroy(): void {
    this.simulation.disposables.drop(this.disposables);
  }

  private draw(pass: GPURenderPassEncoder, { settings }: Scene): void {
    const { volume, strips, buffers } = this;
    if (volume) {
      const sampler = this.device.createSampler({ minFilter: 'linear', magFilter: 'linear' });
      pass.setBindGroup(1, this.group(this.pipelines.render.getBindGroupLayout(1), [volume.createView(), sampler]));
      pass.draw(3);
    } else if (strips) {
      pass.setVertexBuffer(0, buffers.nodes);
      pass.setIndexBuffer(strips, 'uint32');
      pass.drawIndexed(strips.size / 4, settings.mirror ? 2 : 1);
    } else {
      const [cells] = this.mesh.divisions;
      // A single cell is a stroke of no length.
      [0, Math.min(1, cells - 1)].forEach((cell, end) => {
        pass.setVertexBuffer(2 * end, buffers.nodes, 4 * cell);
        pass.setVertexBuffer(2 * end + 1, this.bufferOf(this.channels.values), 4 * (this.layout.origin + cell));
      });
      pass.draw(6, Math.max(1, cells - 1));
    }
  }

  private async prepare(name: string): Promise<void> {
    const { simulation, planes } = this;
    if (!planes.has(name)) {
      const disposables = this.disposables.add(new Disposables());
      planes.set(name, { ...(await this.fieldOf(name, disposables)), disposables });
    }
    if (simulation.gpuEngine) return;
    const { data } = await simulation.read(name);
    this.requireAlive();
    this.device.queue.writeBuffer(this.bufferOf(name), 0, new Float32Array(data));
  }

  private async fieldOf(name: string, disposables: Disposables): Promise<PackedField> {
    const { simulation, every } = this;
    const engine = simulation.gpuEngine;
    if (!engine) return { buffer: disposables.add(this.allocate(4 * this.layout.plane)), commands: [] };
    if (simulation.plan.split) return packField(simulation, engine, name, disposables, { every });
    const { buffer, commands } = await createFieldPlane(simulation, engine, name, disposables);
    return { buffer, commands: commands.flat() };
  }

  private describe({ settings, range, placement, ...scene }: Scene): void {
    const [left, bottom, width, height] = placement;
    this.device.queue.writeBuffer(this.buffers.colors, 0, colorTable(scene.colormap));
    if (scene.clipToBox) this.uniforms.set(scene.clipToBox);
    const isLit = settings.schlieren && bindingsOf(this.channels).includes('schlieren');
    this.setUniforms({
      water: this.water(scene.film),
      placement: [2 * left - 1, 2 * bottom - 1, 2 * width, 2 * height],
      pixels: [scene.width, scene.height, scene.pixelRatio],
      scale: [range[0], 1 / (range[1] - range[0]), 1 / scene.steepest, 1 / Math.max(...this.mesh.sides)],
      features: [settings.contours, Number(isLit), Number(Boolean(this.channels.mach))],
      mesh: this.mesh.divisions,
      slice: [...settings.slice, settings.level],
      box: [...offsetOf((axis) => this.mesh.proportions[axis] ?? 0), VOLUME_MODES.indexOf(settings.mode)],
    });
  }

  private water(film: number): number[] {
    const { depths } = this.channels;
    return [film, depths ? 1 + bindingsOf(this.channels).indexOf(depths) : 0, DEPTH_RULES.indexOf(this.rule)];
  }

  private setUniforms(values: Partial<Record<keyof typeof SCENE_FIELDS, readonly number[]>>): void {
    FIELD_NAMES.forEach((name, place) => this.uniforms.set(values[name] ?? [], 16 + 4 * place));
    this.device.queue.writeBuffer(this.buffers.scene, 0, this.uniforms);
  }

  /** Submits commands that end by filling the staging buffer, and reads it. */
  private async query(commands: (encoder: GPUCommandEncoder) => void): Promise<ArrayBuffer> {
    const { device } = this;
    const bytes = new Uint8Array(RESULT_BYTES);
    this.requireAlive();
    const submitted = checked(device, () => {
      const encoder = device.createCommandEncoder();
      commands(encoder);
      device.queue.submit([encoder.finish()]);
    });
    await Promise.all([submitted, readMapped(this.buffers.staging, bytes)]);
    return bytes.buffer;
  }

  private compute(
    encoder: GPUCommandEncoder,
    pipeline: GPUComputePipeline,
    extras: GPUBindingResource[],
    [x, y, z]: readonly number[],
  ): void {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.sceneGroup());
    pass.setBindGroup(1, this.group(pipeline.getBindGroupLayout(1), extras));
    pass.dispatchWorkgroups(x, y, z);
    pass.end();
  }

  /** Channels that are not drawn are bound to the values, since a binding cannot be empty. */
  private sceneGroup(): GPUBindGroup {
    const { scene, colors } = this.buffers;
    const fields = bindingsOf(this.channels).map((field) => this.bufferOf(field ?? this.channels.values));
    const bound = [scene, colors, ...fields].map((buffer) => ({ buffer }));
    return this.group(this.pipelines.sceneLayout, bound);
  }

  private group(layout: GPUBindGroupLayout, resources: GPUBindingResource[]): GPUBindGroup {
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    return this.device.createBindGroup({ layout, entries });
  }

  private bufferOf(name: string): GPUBuffer {
    return (this.planes.get(name) as PackedField).buffer;
  }

  private allocate(size: number, usage: number = WRITABLE_STORAGE): GPUBuffer {
    return this.disposables.add(this.device.createBuffer({ size, usage }));
  }

  private requireAlive(): void {
    if (this.isDestroyed) throw new Error('The view, or its simulation, was destroyed.');
  }
}
