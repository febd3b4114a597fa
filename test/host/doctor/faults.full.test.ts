/** Each kind of check must be able to fail. The faults are put into the shaders on their way to the device. */
import { expect, it } from 'vitest';
import { CHECKS } from '../../../host/doctor/checks.js';
import { diagnose } from '../../../host/doctor/index.js';
import { Rig } from '../../../host/doctor/rig.js';
import { deviceHost } from '../../../host/gpu/backend.js';
import { withDevice } from '../gpu/device.js';

function miscompile(device, pattern: RegExp, replacement: string) {
  const compile = device.createShaderModule.bind(device);
  device.createShaderModule = ({ code }) => compile({ code: code.replace(pattern, replacement) });
}

const BIASED_STORES = [/^(\s*data_\d+\[.*\] = )(.*);$/gm, '$1$2 + 1e-3;'] as const;
const NO_FINITE_TEST = [/!= clock\.exponent_bits/g, '!= 1u'] as const;

it.each([
  ['Agreement: a shock tube', ...BIASED_STORES],
  ['Conservation', ...BIASED_STORES],
  ['A lake at rest', ...BIASED_STORES],
  ['The guard', /control\.corrected \+= .*;/, ''],
  ['Detection of overflow', ...NO_FINITE_TEST],
  ['Detection of NaN', /clock\.exponent_bits \| 0x400000u/, '0u'],
  ['Shape: tiles', /(max\(lane, \d+u\)) - \d+u/g, '$1'],
])('"%s" fails on a faulty device', (name, pattern, replacement) =>
  withDevice(async (device) => {
    miscompile(device, pattern, replacement);
    expect(await CHECKS.get(name)(new Rig(deviceHost(device, () => undefined)))).toMatchObject({ verdict: 'failed' });
  }),
);

it('a device that compiles nothing gets a whole report, and an abort stops the checks', () =>
  withDevice(async (device) => {
    device.createComputePipelineAsync = () => Promise.reject(new Error('out of\nregisters'));
    const { isSound, findings, report } = await diagnose({ device });
    expect([isSound, findings.length]).toEqual([false, CHECKS.size]);
    expect(report).toMatch(/^FAILED Conservation +The GPU could not compile a kernel: out of registers$/m);
    expect(report).toMatch(/^0 checks passed and \d\d failed. Do not trust/m);

    const stop = new AbortController();
    await expect(diagnose({ device, signal: stop.signal, onFinding: () => stop.abort() })).rejects.toThrow(/abort/);
    await expect(diagnose({ device: {} })).rejects.toThrow(/diagnose.device: expected a GPUDevice/);
  }));
