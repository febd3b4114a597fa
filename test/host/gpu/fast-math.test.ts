import { describe, expect, it } from 'vitest';
import { RunError, createSimulation } from '../../../host/api/index.js';
import { UNSTABLE } from '../../../host/doctor/cases.js';
import { HARDWARE } from '../../../shaders/profiles.js';
import { buildProgram } from '../../../shaders/program.js';
import { extremesShader } from '../../../shaders/view/extremes.js';
import { planOf } from '../../support/plan.js';
import { withDevice } from './device.js';

it('no shader spells the bits of NaN or infinity, which a compiler would see through', () => {
  const source = { u: 'tanh(u) + atan2(u, x) + u^1.5' };
  const { shaders, controlShader } = buildProgram(
    planOf({ equation: { name: 'burgers', source }, grid: { cells: [8] }, initial: { u: 1 }, time: { steps: 1 } }),
    HARDWARE,
  );
  const code = [...shaders, controlShader, extremesShader].join();
  expect(code).toMatch(/fn keep_nan[^]*fn is_finite/);
  expect(code.match(/0x[7f]f[8c]0{5}/g)).toBeNull();
});

describe('on a driver that drops the test for finite values', () => {
  it('the host refuses every result', () =>
    withDevice(async (device) => {
      const compile = device.createShaderModule.bind(device);
      device.createShaderModule = ({ code }) => compile({ code: code.replaceAll('!= clock.exponent_bits', '!= 1u') });
      const simulation = await createSimulation(UNSTABLE, { device });
      await simulation.step(200);
      for (const result of [
        simulation.read('q'),
        simulation.totals(),
        simulation.checkpoint(),
        simulation.probe([[0.5]]),
      ]) {
        const error = await result.catch((reason) => reason);
        expect(error).toBeInstanceOf(RunError);
        expect(error.message).toMatch(/^by step 200, .* is no longer finite, and the device did not notice/);
      }
      simulation.destroy();
    }));
});
