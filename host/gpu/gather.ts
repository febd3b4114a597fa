import { pickShader, sparseWorkgroups } from '../../shaders/sparse.js';
import { USAGE, bind, checked, compilePipeline } from './device.js';
import { encode } from './resources.js';
import { downloadInto } from './transfer.js';

/** Lists go in pieces, each well within the limit for a binding. */
const PIECE = 2 ** 22;

async function pick(
  device: GPUDevice,
  data: GPUBuffer,
  indices: Uint32Array,
  values: Float32Array,
  isWriting: boolean,
): Promise<void> {
  if (indices.length === 0) return;
  if (indices.length > PIECE) {
    await pick(device, data, indices.subarray(0, PIECE), values.subarray(0, PIECE), isWriting);
    return pick(device, data, indices.subarray(PIECE), values.subarray(PIECE), isWriting);
  }
  const pipeline = await compilePipeline(device, pickShader(isWriting));
  const usage = USAGE.storage | USAGE.copyTarget | USAGE.copySource;
  const lists = [0, 1].map(() => device.createBuffer({ size: indices.byteLength, usage }));
  try {
    await checked(device, () => {
      (isWriting ? [indices, values] : [indices]).forEach(({ buffer, byteOffset, byteLength }, place) =>
        device.queue.writeBuffer(lists[place], 0, buffer, byteOffset, byteLength),
      );
      const bindGroup = bind(device, pipeline, [data, ...lists]);
      device.queue.submit([
        encode(device, [{ pipeline, bindGroup, workgroups: sparseWorkgroups(indices.length) }]).finish(),
      ]);
    });
    if (!isWriting) await downloadInto(device, [{ buffer: lists[1], byte: 0, array: values }]);
  } finally {
    for (const list of lists) list.destroy();
  }
}

/** Compiles ahead what `gather` and `scatter` need, so that the first move of a body does not wait for it. */
export async function compilePicks(device: GPUDevice): Promise<void> {
  await Promise.all([false, true].map((isWriting) => compilePipeline(device, pickShader(isWriting))));
}

/** The values of a buffer at these indices. */
export async function gather(device: GPUDevice, source: GPUBuffer, indices: Uint32Array): Promise<Float32Array> {
  const values = new Float32Array(indices.length);
  await pick(device, source, indices, values, false);
  return values;
}

export function scatter(
  device: GPUDevice,
  target: GPUBuffer,
  indices: Uint32Array,
  values: Float32Array,
): Promise<void> {
  return pick(device, target, indices, values, true);
}
