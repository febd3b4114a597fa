import { cellWorkgroups, packShader, type FieldFormat, type Packing } from '../../shaders/field-export.js';
import { product } from '../../src/base/lists.js';
import { offsetOf, type Offset } from '../../src/ir/expression/node.js';
import type { Layout } from '../../src/ir/fields/layout.js';
import { slabPlansOf } from '../../src/ir/plan/plan.js';
import { TEXTURE_USAGE, USAGE, checked, compilePipeline } from '../gpu/device.js';
import type { GpuEngine } from '../gpu/engine.js';
import type { Command } from '../gpu/resources.js';
import type { Disposables } from './disposables.js';
import { createFieldPlane } from './field-plane.js';
import type { Simulation } from './simulation.js';

/** One field of all slabs, with no ghost cells, and the commands that compute it from the current state. */
export interface PackedField {
  readonly buffer: GPUBuffer;
  readonly texture?: GPUTexture;
  readonly commands: readonly Command[];
}

/** The cells that are left if one is taken from each block of `every` along each axis. */
export function thinned(cells: readonly number[], every: number): number[] {
  return cells.map((count) => Math.ceil(count / every));
}

/** The least `every` with which a field takes no more than these bytes. */
export function thinningFor(cells: readonly number[], bytes: number): number {
  let every = 1;
  while (4 * product(thinned(cells, every)) > bytes) every++;
  return every;
}

/** The entries of the packed field whose cells a slab has. */
function packingOf(layout: Layout, cells: Offset, every: number, alignment: number): Packing {
  const entries = offsetOf((axis) => Math.ceil(cells[axis] / every));
  const entryFrom = (axis: number, cell: number): number =>
    cell === cells[axis] ? entries[axis] : Math.max(0, Math.ceil((cell - (every >> 1)) / every));
  const start = offsetOf((axis) => entryFrom(axis, layout.corner[axis]));
  const size = offsetOf((axis) => entryFrom(axis, layout.corner[axis] + layout.interior.size[axis]) - start[axis]);
  const first = start[0] + entries[0] * (start[1] + entries[1] * start[2]);
  const skipped = first - (first % (alignment / 4));
  return { layout, cells, every, entries, region: { start, size }, skipped, bound: first - skipped + product(size) };
}

/** The buffer and the texture go to `disposables`. Each slab binds only its own part, so the buffer may pass that limit. */
export async function packField(
  simulation: Simulation,
  engine: GpuEngine,
  name: string,
  disposables: Disposables,
  { every, format }: { readonly every: number; readonly format?: FieldFormat },
): Promise<PackedField> {
  const { device } = engine;
  const { plan, space } = simulation;
  const isVolume = space.axes.length === 3;
  const packings = slabPlansOf(plan).map(({ layout }) =>
    packingOf(layout, plan.layout.interior.size, every, device.limits.minStorageBufferOffsetAlignment),
  );
  const [plane, pipelines] = await Promise.all([
    createFieldPlane(simulation, engine, name, disposables),
    Promise.all(packings.map((packing) => compilePipeline(device, packShader(packing, isVolume, format)))),
  ]);
  return checked(device, () => {
    const [{ entries }] = packings;
    const usage = USAGE.storage | USAGE.vertex | USAGE.copySource;
    const buffer = disposables.add(device.createBuffer({ size: 4 * product(entries), usage }));
    const texture =
      format &&
      disposables.add(
        device.createTexture({
          format,
          size: [...entries],
          dimension: isVolume ? '3d' : '2d',
          usage: TEXTURE_USAGE.storage | TEXTURE_USAGE.sampled | TEXTURE_USAGE.copySource,
        }),
      );
    const commands = packings.flatMap(({ region, skipped, bound }, slab): Command[] => {
      if (product(region.size) === 0) return [];
      const part = { buffer, offset: 4 * skipped, size: 4 * bound };
      const resources = [{ buffer: plane.buffer }, part, ...(texture ? [texture.createView()] : [])];
      const pipeline = pipelines[slab];
      const bindGroup = device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: resources.map((resource, binding) => ({ binding, resource })),
      });
      return [...plane.commands[slab], { pipeline, bindGroup, workgroups: cellWorkgroups(region.size) }];
    });
    return { buffer, texture, commands };
  });
}
