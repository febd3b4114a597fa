import * as z from 'zod';
import { cellWorkgroups, packShader, type FieldFormat } from '../../shaders/field-export.js';
import { keys, read } from '../../src/case/schema.js';
import { CaseError } from '../../src/errors.js';
import { product } from '../../src/lists.js';
import { TEXTURE_USAGE, USAGE, checked, compilePipeline } from '../gpu/device.js';
import type { GpuEngine } from '../gpu/engine.js';
import { encode } from '../gpu/resources.js';
import type { Simulation } from '../simulation.js';
import { createFieldPlane } from './field-plane.js';
import { Holdings } from './holdings.js';

export interface GpuFieldOptions {
  /** Asks for a texture too. Every device can filter `rgba16float`; `r32float` keeps all digits. */
  readonly texture?: FieldFormat;
}

/** A field on the device. It holds what `read` would give, as of its last `encode` or `update`. */
export interface GpuField {
  /** One f32 per cell, x fastest, with no ghost cells or padding. Its usage is STORAGE, VERTEX and COPY_SRC. */
  readonly buffer: GPUBuffer;
  /** Texel (i, j, k) has cell (i, j, k) in its red channel. It is 3D for a 3D grid, and otherwise 2D. */
  readonly texture?: GPUTexture;
  /** (nz, ny, nx), without the absent axes. */
  readonly shape: number[];
  /** Adds a compute pass that refreshes the buffer and the texture from the state at that point of the encoder. */
  encode(encoder: GPUCommandEncoder): void;
  /** The same, in a submission of its own. */
  update(): void;
  destroy(): void;
}

const schema = keys({ texture: z.enum(['r32float', 'rgba16float']).optional() });

export async function createGpuField(
  simulation: Simulation,
  engine: GpuEngine,
  name: string,
  options: GpuFieldOptions,
): Promise<GpuField> {
  const { texture: format } = read(schema, options, ['gpuField']);
  const { device } = engine;
  const { layout } = simulation.plan;
  const { cells } = simulation.space.grid;
  const isVolume = cells.length === 3;
  const longest = isVolume ? device.limits.maxTextureDimension3D : device.limits.maxTextureDimension2D;
  if (format && Math.max(...cells) > longest) {
    const cause = `the device's textures have at most ${longest} texels along a side`;
    throw new CaseError(['gpuField', 'texture'], `${cause}. Use the buffer, or fewer cells.`);
  }
  const holdings = simulation.holdings.add(new Holdings());
  const destroy = (): void => simulation.holdings.drop(holdings);
  try {
    const [plane, pipeline] = await Promise.all([
      createFieldPlane(simulation, engine, name, holdings),
      compilePipeline(device, packShader(layout, isVolume, format)),
    ]);
    return await checked(device, () => {
      const usage = USAGE.storage | USAGE.vertex | USAGE.copySource;
      const buffer = holdings.add(device.createBuffer({ size: 4 * product(cells), usage }));
      const texture =
        format &&
        holdings.add(
          device.createTexture({
            format,
            size: [...layout.interior.size],
            dimension: isVolume ? '3d' : '2d',
            usage: TEXTURE_USAGE.storage | TEXTURE_USAGE.sampled | TEXTURE_USAGE.copySource,
          }),
        );
      const resources = [{ buffer: plane.buffer }, { buffer }, ...(texture ? [texture.createView()] : [])];
      const bindGroup = device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: resources.map((resource, binding) => ({ binding, resource })),
      });
      const commands = [...plane.commands, { pipeline, bindGroup, workgroups: cellWorkgroups(layout.interior.size) }];
      const refresh = (encoder?: GPUCommandEncoder): GPUCommandEncoder => {
        if (holdings.isDestroyed) throw new Error('The field, or its simulation, was destroyed. Create a new one.');
        return encode(device, commands, encoder);
      };
      const update = (): void => device.queue.submit([refresh().finish()]);
      update();
      const shape = [...cells].reverse();
      return { buffer, texture, shape, encode: (encoder) => void refresh(encoder), update, destroy };
    });
  } catch (error) {
    destroy();
    throw error;
  }
}
