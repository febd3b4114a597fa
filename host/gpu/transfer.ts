import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { MAP_READ, USAGE, checked } from './device.js';

/** Transfers go in pieces, so that staging never holds another copy of a large state. */
const PIECE_BYTES = 16 * 2 ** 20;

export async function readMapped(staging: GPUBuffer, into: Uint8Array): Promise<void> {
  try {
    await staging.mapAsync(MAP_READ);
  } catch (error) {
    const remedy = 'Start the run again, with fewer cells if the system reset the GPU.';
    throw new BackendError(`The GPU device was lost (${messageOf(error)}). ${remedy}`);
  }
  into.set(new Uint8Array(staging.getMappedRange(), 0, into.length));
  staging.unmap();
}

export async function download(device: GPUDevice, source: GPUBuffer): Promise<Float32Array> {
  const values = new Float32Array(source.size / 4);
  await downloadInto(device, source, 0, values);
  return values;
}

/** Fills the array from this byte of the buffer on. */
export async function downloadInto(
  device: GPUDevice,
  source: GPUBuffer,
  from: number,
  into: Float32Array,
): Promise<void> {
  const size = Math.min(PIECE_BYTES, into.byteLength);
  const staging = device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTarget });
  try {
    for (let start = 0; start < into.byteLength; start += size) {
      const piece = new Uint8Array(into.buffer, into.byteOffset + start, Math.min(size, into.byteLength - start));
      await checked(device, () => {
        const encoder = device.createCommandEncoder();
        encoder.copyBufferToBuffer(source, from + start, staging, 0, piece.length);
        device.queue.submit([encoder.finish()]);
      });
      await readMapped(staging, piece);
    }
  } finally {
    staging.destroy();
  }
}

/** Writes the array from this byte of the buffer on. */
export async function upload(device: GPUDevice, target: GPUBuffer, data: Float32Array, to = 0): Promise<void> {
  for (let start = 0; start < data.byteLength; start += PIECE_BYTES) {
    const size = Math.min(PIECE_BYTES, data.byteLength - start);
    device.queue.writeBuffer(target, to + start, data.buffer, data.byteOffset + start, size);
    await device.queue.onSubmittedWorkDone();
  }
}

export function copy(device: GPUDevice, source: GPUBuffer, target: GPUBuffer): Promise<void> {
  return checked(device, () => {
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(source, 0, target, 0, source.size);
    device.queue.submit([encoder.finish()]);
  });
}
