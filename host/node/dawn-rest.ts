/**
 * Dawn polls for its results on every turn of the event loop, which takes a whole core for as long as the device works.
 * Short naps between the turns give that core back. They grow with the wait, so a quick answer is not held up.
 */
import { MAP_READ } from '../gpu/device.js';

const NAP_GROWTH_MILLISECONDS = 0.01;
const LONGEST_NAP_MILLISECONDS = 0.5;

const neverWoken = new Int32Array(new SharedArrayBuffer(4));
let waits = 0;
let nap = 0;
let nextTurn: NodeJS.Immediate | undefined;

function rest(): void {
  Atomics.wait(neverWoken, 0, 0, nap);
  nap = Math.min(nap + NAP_GROWTH_MILLISECONDS, LONGEST_NAP_MILLISECONDS);
  // Dawn's own polling keeps the process alive.
  nextTurn = setImmediate(rest).unref();
}

async function restUntil<Result>(work: Promise<Result>): Promise<Result> {
  nap = 0;
  if (waits++ === 0) rest();
  try {
    return await work;
  } finally {
    if (--waits === 0) clearImmediate(nextTurn);
  }
}

/** Makes the process rest during the device's long waits: for a pipeline, for its queue, and for a buffer to read. */
export function restWhileWaiting(device: GPUDevice): void {
  const { queue, createBuffer, createComputePipelineAsync } = device;
  const { onSubmittedWorkDone } = queue;
  device.createComputePipelineAsync = (descriptor) => restUntil(createComputePipelineAsync.call(device, descriptor));
  queue.onSubmittedWorkDone = () => restUntil(onSubmittedWorkDone.call(queue));
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    if (descriptor.usage & MAP_READ) {
      const inherited = Object.getPrototypeOf(buffer) as GPUBuffer;
      buffer.mapAsync = (...range) => restUntil(inherited.mapAsync.apply(buffer, range));
    }
    return buffer;
  };
}
