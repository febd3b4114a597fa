import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { MAP_READ, USAGE, checked } from './device.js';

/** Transfers go in pieces, so that staging never holds another copy of a large state. */
const PIECE_BYTES = 16 * 2 ** 20;
/** This many pieces share one wait. Two such groups are under way at a time, so the device has work during each. */
const GROUP_PIECES = 4;

/** An array of the host, and the byte of a buffer at which it starts there. */
export interface Span {
  readonly buffer: GPUBuffer;
  readonly byte: number;
  readonly array: ArrayBufferView;
}

type Piece = Span & { readonly array: Uint8Array };

/** Spans of at most a piece, in groups of about `GROUP_PIECES` pieces' bytes. */
function groupsOf(spans: readonly Span[]): Piece[][] {
  const groups: Piece[][] = [];
  let room = 0;
  for (const { buffer, byte, array } of spans) {
    for (let start = 0; start < array.byteLength; start += PIECE_BYTES) {
      const piece = new Uint8Array(
        array.buffer,
        array.byteOffset + start,
        Math.min(PIECE_BYTES, array.byteLength - start),
      );
      if (piece.length > room) {
        groups.push([]);
        room = GROUP_PIECES * PIECE_BYTES;
      }
      groups[groups.length - 1].push({ buffer, byte: byte + start, array: piece });
      room -= piece.length;
    }
  }
  return groups;
}

/** Starts each group before the one ahead of it has ended. */
async function overlapped<Group>(groups: readonly Group[], move: (group: Group) => Promise<unknown>): Promise<void> {
  let ahead: Promise<unknown> | undefined;
  for (const group of groups) {
    const moving = move(group);
    moving.catch(() => undefined);
    await ahead;
    ahead = moving;
  }
  await ahead;
}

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
  await downloadInto(device, [{ buffer: source, byte: 0, array: values }]);
  return values;
}

async function downloadPiece(device: GPUDevice, { buffer, byte, array }: Piece): Promise<void> {
  const staging = device.createBuffer({ size: array.length, usage: USAGE.mapRead | USAGE.copyTarget });
  const send = (): void => {
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(buffer, byte, staging, 0, array.length);
    device.queue.submit([encoder.finish()]);
  };
  await Promise.all([checked(device, send), readMapped(staging, array)]).finally(() => staging.destroy());
}

/** Fills the spans' arrays from their buffers. */
export function downloadInto(device: GPUDevice, spans: readonly Span[]): Promise<void> {
  return overlapped(groupsOf(spans), (group) => Promise.all(group.map((piece) => downloadPiece(device, piece))));
}

/** Writes the spans' arrays to their buffers. A write copies its array at once, so waits only hold the staging down. */
export function upload(device: GPUDevice, spans: readonly Span[]): Promise<void> {
  const groups = groupsOf(spans);
  return overlapped(groups, async (group) => {
    for (const { buffer, byte, array } of group) {
      device.queue.writeBuffer(buffer, byte, array.buffer, array.byteOffset, array.length);
    }
    if (group !== groups.at(-1)) await device.queue.onSubmittedWorkDone();
  });
}

export function copy(device: GPUDevice, source: GPUBuffer, target: GPUBuffer): Promise<void> {
  return checked(device, () => {
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(source, 0, target, 0, source.size);
    device.queue.submit([encoder.finish()]);
  });
}
