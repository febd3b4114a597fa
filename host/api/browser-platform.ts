import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { browserThreading } from '../cpu/browser-threads.js';
import { BROWSER_ARRAY_BYTES } from '../engine/backend.js';
import { deviceHost, type GpuHost } from '../gpu/backend.js';
import { START_SECONDS, passOver, withinDeadline } from '../gpu/deadline.js';
import { requestDevice } from '../gpu/device.js';
import type { Memo } from '../gpu/tuning.js';
import type { Platform } from './choose-backend.js';

/** Undefined if the browser has no adapter of the kind. It rejects if the browser does not say in time. */
export function openBrowserDevice(hardwareOnly = false): Promise<GPUDevice | undefined> {
  const request = requestDevice(globalThis.navigator?.gpu, { hardwareOnly, orCompatible: true });
  return withinDeadline(request, START_SECONDS, 'WebGPU', (late) => late?.destroy());
}

async function openDevice(hardwareOnly: boolean): Promise<GpuHost | undefined> {
  const device = await openBrowserDevice(hardwareOnly);
  return device && deviceHost(device, () => device.destroy());
}

function refuse(error: unknown): never {
  throw new BackendError(`${messageOf(error)} Update the browser and the graphics driver, or use the back end "wasm".`);
}

/** Workers have no local storage, and a page may be denied it. Each run is then tuned afresh. */
function withStorage(use: (storage: Storage) => unknown): unknown {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const storedMemo: Memo = {
  get: (key) => withStorage((storage) => storage.getItem(`bowshock shape ${key}`)),
  set: (key, value) => void withStorage((storage) => storage.setItem(`bowshock shape ${key}`, value)),
};

export const browserPlatform: Platform = {
  // Browsers do not tell how much memory is free; this is about what a tab can count on.
  memory: 4 * 2 ** 30,
  largestArray: BROWSER_ARRAY_BYTES,
  threading: browserThreading,
  memo: storedMemo,
  hardwareGpu: () => openDevice(true).catch(passOver),
  async open(name) {
    const host = name === 'gpu' ? await openDevice(false).catch(refuse) : undefined;
    if (host) return host;
    throw new BackendError(
      `The back end "${name}" is not available. In Node, import from "bowshock/node". In a browser, WebGPU needs ` +
        'a recent version and a page on https or localhost. The back end "wasm" needs no GPU.',
    );
  },
};
