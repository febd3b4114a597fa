import { GATHER_SHADER, sparseWorkgroups } from '../../shaders/sparse.js';
import { USAGE, bind, checked, compilePipeline } from './device.js';
import { encode } from './resources.js';
import { download } from './transfer.js';

/** The values of a buffer at these indices. */
export async function gather(device: GPUDevice, source: GPUBuffer, indices: Uint32Array): Promise<Float32Array> {
  if (indices.length === 0) return new Float32Array();
  const pipeline = await compilePipeline(device, GATHER_SHADER);
  const [given, values] = [USAGE.copyTarget, USAGE.copySource].map((usage) =>
    device.createBuffer({ size: indices.byteLength, usage: USAGE.storage | usage }),
  );
  try {
    await checked(device, () => {
      device.queue.writeBuffer(given, 0, indices.buffer, indices.byteOffset, indices.byteLength);
      const bindGroup = bind(device, pipeline, [source, given, values]);
      device.queue.submit([
        encode(device, [{ pipeline, bindGroup, workgroups: sparseWorkgroups(indices.length) }]).finish(),
      ]);
    });
    return await download(device, values);
  } finally {
    given.destroy();
    values.destroy();
  }
}
