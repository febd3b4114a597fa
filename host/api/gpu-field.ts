import * as z from 'zod/mini';
import type { FieldFormat } from '../../shaders/field-export.js';
import { CaseError } from '../../src/base/errors.js';
import { keys, read } from '../../src/base/schema.js';
import { checked } from '../gpu/device.js';
import type { GpuEngine } from '../gpu/engine.js';
import { encode } from '../gpu/resources.js';
import { Disposables } from './disposables.js';
import { packField, thinned, thinningFor } from './packed-field.js';
import type { Simulation } from './simulation.js';

export interface GpuFieldOptions {
  /** Asks for a texture too. Every device can filter `rgba16float`; `r32float` keeps all digits. */
  readonly texture?: FieldFormat;
  /** Takes only the middle cell of each block of this many along each axis, for a field that fits no buffer whole. */
  readonly every?: number;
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

const schema = keys({
  texture: z.optional(z.enum(['r32float', 'rgba16float'])),
  every: z._default(z.int().check(z.gte(1), z.lte(2 ** 16)), 1),
});

export async function createGpuField(
  simulation: Simulation,
  engine: GpuEngine,
  name: string,
  options: GpuFieldOptions,
): Promise<GpuField> {
  const { texture: format, every } = read(schema, options, ['gpuField']);
  const { device } = engine;
  const { limits } = device;
  const { cells } = simulation.space.grid;
  const entries = thinned(cells, every);
  const longest = cells.length === 3 ? limits.maxTextureDimension3D : limits.maxTextureDimension2D;
  if (format && Math.max(...entries) > longest) {
    const cause = `the device's textures have at most ${longest} texels along a side`;
    throw new CaseError(['gpuField', 'texture'], `${cause}. Use the buffer, or fewer cells, or a greater "every".`);
  }
  const least = thinningFor(cells, limits.maxBufferSize);
  if (every < least) {
    const cause = `the field is beyond the device's limit of ${limits.maxBufferSize} bytes for a buffer`;
    throw new CaseError(['gpuField', 'every'], `${cause}. Give ${least} or more, to take fewer of its cells.`);
  }
  const disposables = simulation.disposables.add(new Disposables());
  const destroy = (): void => simulation.disposables.drop(disposables);
  try {
    const { buffer, texture, commands } = await packField(simulation, engine, name, disposables, { every, format });
    const refresh = (encoder?: GPUCommandEncoder): GPUCommandEncoder => {
      if (disposables.isDestroyed) throw new Error('The field, or its simulation, was destroyed. Create a new one.');
      return encode(device, commands, encoder);
    };
    const update = (): void => device.queue.submit([refresh().finish()]);
    await checked(device, update);
    return { buffer, texture, shape: entries.reverse(), encode: (encoder) => void refresh(encoder), update, destroy };
  } catch (error) {
    destroy();
    throw error;
  }
}
