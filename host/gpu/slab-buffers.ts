import type { Patch } from '../../src/ir/runtime/engine.js';
import {
  bufferIn,
  firstFault,
  inwardRuns,
  outwardRuns,
  splitIndices,
  type SlabMap,
} from '../../src/ir/runtime/slab-map.js';
import { gather, scatter } from './gather.js';
import type { Resources } from './resources.js';
import { copy, download, downloadInto, upload } from './transfer.js';

/** The buffers of all slabs, behind arrays in the plan's layout. Buffers are numbered as in the plan. */
export class SlabBuffers {
  constructor(
    private readonly device: GPUDevice,
    private readonly map: SlabMap,
    private readonly resources: Resources,
  ) {}

  /** One for each slab. */
  of(buffer: number): GPUBuffer[] {
    return this.map.indexMaps.map((_, slab) => this.resources.storage(bufferIn(this.map, slab, buffer)));
  }

  async write(buffer: number, array: Float32Array): Promise<void> {
    const { map } = this;
    if (array.length === 0) return;
    const spans = this.of(buffer).flatMap((storage, slab) =>
      inwardRuns(map, map.indexMaps[slab], array.length).map(({ source, target, length }) => ({
        buffer: storage,
        byte: 4 * target,
        array: array.subarray(source, source + length),
      })),
    );
    await upload(this.device, spans);
  }

  async read(buffer: number): Promise<Float32Array> {
    const { map } = this;
    const array = new Float32Array(map.buffers[buffer] * map.plane);
    const spans = this.of(buffer).flatMap((storage, slab) =>
      outwardRuns(map, map.indexMaps[slab], array.length).map(({ source, target, length }) => ({
        buffer: storage,
        byte: 4 * source,
        array: array.subarray(target, target + length),
      })),
    );
    await downloadInto(this.device, spans);
    return array;
  }

  async readValues(buffer: number, wanted: Uint32Array): Promise<Float32Array> {
    const storages = this.of(buffer);
    const values = new Float32Array(wanted.length);
    await Promise.all(
      splitIndices(this.map, wanted).map(async ({ items, indices }, slab) => {
        const found = await gather(this.device, storages[slab], Uint32Array.from(indices));
        items.forEach((item, place) => (values[item] = found[place]));
      }),
    );
    return values;
  }

  async writeValues(buffer: number, patch: Patch): Promise<void> {
    const storages = this.of(buffer);
    for (const [slab, { items, indices }] of splitIndices(this.map, patch.indices).entries()) {
      const values = Float32Array.from(items, (item) => patch.values[item]);
      await scatter(this.device, storages[slab], Uint32Array.from(indices), values);
    }
  }

  async copy(from: number, to: number): Promise<void> {
    if (from === to) return;
    const targets = this.of(to);
    await Promise.all(this.of(from).map((source, slab) => copy(this.device, source, targets[slab])));
  }

  /** After a failure, which leaves the reducers as they are: the first fault as `Progress` gives it. */
  async fault(): Promise<number> {
    return firstFault(this.map, new Uint32Array((await download(this.device, this.resources.reducers)).buffer));
  }
}
