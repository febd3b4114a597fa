import { describe, expect, it, vi } from 'vitest';
import * as browserEntry from '../../../host/api/index.js';
import { BackendError, CaseError, createSimulation } from '../../../host/node/index.js';
import { solve } from '../../support/run.js';
import { BARE, SOD } from '../gpu/cases.js';
import { withDevice } from '../gpu/device.js';

const RAMP = { ...BARE, equation: 'burgers', grid: { cells: [3, 2] }, initial: { u: 'floor(3*x) + 10*floor(2*y)' } };

describe.each(['reference', 'gpu', 'chrome'])('a simulation on %s', (backend) => {
  it('reports progress, can be read while it runs, and goes on after an abort as if there had been none', async () => {
    const simulation = await createSimulation(SOD, { backend });
    const [controller, seen, reads] = [new AbortController(), [], []];
    const onProgress = (progress) => {
      reads.push(simulation.read('rho'));
      if (seen.push(progress) === 2) controller.abort(new Error('enough'));
    };
    await expect(simulation.runUntil(0.2, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
    expect(seen).toHaveLength(2);
    expect(seen[1]).toEqual({ time: simulation.time, steps: simulation.steps });

    const where = backend === 'reference' ? 'f64' : 'gpu';
    expect((await reads[0]).data).toEqual((await solve({ ...SOD, time: { steps: seen[0].steps } }, where)).fields.rho);
    await simulation.runUntil();
    expect(await simulation.read('rho')).toEqual({ data: (await solve(SOD, where)).fields.rho, shape: [128] });
    expect(simulation.backend).toBe(backend);

    const endless = simulation.step(1e9, { onProgress: () => simulation.destroy() });
    await expect(endless).rejects.toThrow(/destroyed/);
    await expect(simulation.read('rho')).rejects.toThrow(/destroyed/);
  });
});

it('fields have x fastest, and are copies', async () => {
  const simulation = await createSimulation({ ...RAMP, time: { steps: 1 } }, { backend: 'reference' });
  (await simulation.read('u')).data.fill(0);
  expect(await simulation.read('u')).toEqual({ data: Float64Array.of(0, 1, 2, 10, 11, 12), shape: [2, 3] });
});

it('runs that overlap take turns', async () => {
  const simulation = await createSimulation(SOD, { backend: 'reference' });
  await Promise.all([simulation.step(3), simulation.step(4)]);
  expect(simulation.steps).toBe(7);
});

it('a timer can abort a run on the CPU', async () => {
  const simulation = await createSimulation(SOD, { backend: 'reference' });
  await expect(simulation.step(1e9, { signal: AbortSignal.timeout(1) })).rejects.toThrow(/timeout/);
});

it('wrong arguments are refused with a remedy', async () => {
  const simulation = await createSimulation(SOD, { backend: 'reference' });
  await simulation.runUntil(0.1);
  for (const [call, message] of [
    [() => simulation.read('density'), /Did you mean "rho"/],
    [() => simulation.runUntil(0.05), /in the past/],
    [() => simulation.runUntil(NaN), /finite number/],
    [() => simulation.step(1.5), /whole number/],
    [() => createSimulation(SOD, { backend: 'cpu' }), /Did you mean "reference"/],
    [() => createSimulation(SOD, { backend: 'gpu', precision: 'f64' }), /no f64/],
    [() => createSimulation(SOD, { device: {} }), /GPUDevice/],
    [() => createSimulation(undefined), /Give a mapping/],
  ]) {
    await expect(call()).rejects.toThrow(message);
    await expect(call()).rejects.toBeInstanceOf(CaseError);
  }
});

it('the browser entry points Node users to bowshock/node', async () => {
  await expect(browserEntry.createSimulation(SOD, { backend: 'gpu' })).rejects.toThrow(/"bowshock\/node"/);
});

describe("the app's own device", () => {
  it('gets every buffer back, and stays usable', () =>
    withDevice(async (device, { buffers }) => {
      for (let round = 0; round < 2; round++) {
        const simulation = await browserEntry.createSimulation(SOD, { device });
        await simulation.runUntil(0.05);
        expect((await simulation.read('p')).data).toBeInstanceOf(Float32Array);
        expect(buffers.size).toBeGreaterThan(2);
        simulation.destroy();
        await vi.waitFor(() => expect(buffers.size).toBe(0));
      }
    }));

  it('when lost, rejects runs and reads with a BackendError', () =>
    withDevice(async (device) => {
      const simulation = await browserEntry.createSimulation(SOD, { device });
      const run = simulation.step(1e9, { onProgress: () => device.destroy() });
      await expect(run).rejects.toThrow(/device was lost/);
      await expect(simulation.read('rho')).rejects.toBeInstanceOf(BackendError);
      await expect(browserEntry.createSimulation(SOD, { device })).rejects.toBeInstanceOf(BackendError);
      simulation.destroy();
    }));
});
