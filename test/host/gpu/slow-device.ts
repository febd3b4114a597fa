import { setTimeout as sleep } from 'node:timers/promises';
import { requestDawnDevice } from '../../../host/node/dawn.js';
import { afterFile } from '../../support/cleanup.js';

export const DELAY_MILLISECONDS = 100;

/** A device that answers every wait late, as Firefox does, and notes the waits. */
export async function slowDevice() {
  const { device, close } = await requestDawnDevice();
  afterFile(close);
  const seen = { waits: 0, reads: 0, mostReads: 0, calls: 0 };
  const delay = (object, method: string) => {
    const original = object[method].bind(object);
    const reads = Number(method === 'mapAsync');
    object[method] = async (...input) => {
      // An error scope that is popped while a read is awaited, or the other way round, costs no further time.
      if (seen.calls++ === 0 || (reads && seen.reads > 0)) seen.waits++;
      seen.mostReads = Math.max(seen.mostReads, (seen.reads += reads));
      const result = await original(...input);
      await sleep(DELAY_MILLISECONDS);
      seen.reads -= reads;
      seen.calls--;
      return result;
    };
  };
  delay(device, 'popErrorScope');
  delay(device.queue, 'onSubmittedWorkDone');
  const createBuffer = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer(descriptor);
    delay(buffer, 'mapAsync');
    return buffer;
  };
  return { device, seen };
}
