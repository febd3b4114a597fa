import { expect } from 'vitest';
import { requestDawnDevice } from '../../../host/node/dawn.js';

/** Replaces one method of an object by one that also shows each result to `watch`. */
function observe(object, method: string, watch: (result) => void) {
  const original = object[method].bind(object);
  object[method] = (...input) => {
    const result = original(...input);
    watch(result);
    return result;
  };
}

/** Lends an app's own device, keeping count of its live buffers and dispatches. `limits` are those it is to report. */
export async function withDevice(use, limits?) {
  const { device, close } = await requestDawnDevice();
  const buffers = new Set<GPUBuffer>();
  let dispatches = 0;
  observe(device, 'createBuffer', (buffer) =>
    observe((buffers.add(buffer), buffer), 'destroy', () => buffers.delete(buffer)),
  );
  observe(device, 'createCommandEncoder', (encoder) =>
    observe(encoder, 'beginComputePass', (pass) => observe(pass, 'dispatchWorkgroups', () => dispatches++)),
  );
  if (limits) Object.defineProperty(device, 'limits', { value: limits });
  try {
    device.pushErrorScope('validation');
    await use(device, { buffers, dispatches: () => dispatches });
    expect((await device.popErrorScope())?.message).toBeUndefined();
  } finally {
    close();
  }
}
