/** The entry `bowshock/doctor`, kept apart so that a page that only solves does not load it. */
import * as z from 'zod/mini';
import { read } from '../../src/base/schema.js';
import { browserPlatform } from '../api/browser-platform.js';
import { deviceSchema } from '../api/choose-backend.js';
import { deviceHost } from '../gpu/backend.js';
import { examine, type Diagnosis, type ExaminationOptions } from './examine.js';

export type { Finding } from './checks.js';
export type { Diagnosis };

export interface DiagnoseOptions extends ExaminationOptions {
  /** By default, the device that the back end `gpu` would open. */
  readonly device?: GPUDevice;
}

/** Checks a WebGPU device against the reference, in about half a minute. */
export async function diagnose({ device, ...options }: DiagnoseOptions = {}): Promise<Diagnosis> {
  read(z.optional(deviceSchema), device, ['diagnose', 'device']);
  const host = device ? deviceHost(device, () => undefined) : await browserPlatform.open('gpu');
  return examine(host, globalThis.navigator?.userAgent ?? 'unknown', options).finally(() => host.close());
}
