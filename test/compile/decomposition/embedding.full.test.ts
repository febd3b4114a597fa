import { expect, it } from 'vitest';
import { createSimulation } from '../../../host/api/index.js';
import { download } from '../../../host/gpu/transfer.js';
import { withDevice } from '../../host/gpu/device.js';
import { largest } from '../../support/compare.js';
import { outcomeOf, vacuum } from './cases.js';

/** A device that reports these limits, in bytes. */
const heldTo = (binding: number, buffer = binding) => ({
  maxStorageBufferBindingSize: binding,
  maxBufferSize: buffer,
  minStorageBufferOffsetAlignment: 256,
  maxTextureDimension2D: 8192,
  maxTextureDimension3D: 2048,
});

const cube = {
  equation: 'burgers',
  grid: { cells: [9, 7, 23] },
  initial: { u: '1 + x * y + sin(7 * z)' },
  scheme: 'rusanov',
  time: { steps: 3 },
};

it('a grid beyond the limit for a binding is cut without being asked, and its field comes whole or thinned', () =>
  withDevice(
    async (device, { buffers }) => {
      const simulation = await createSimulation(cube, { device });
      await simulation.step(3);
      expect(simulation.slabs).toBe(3);
      expect(largest([...buffers].map(({ size }) => size))).toBeLessThanOrEqual(4400);

      const exact = await createSimulation(cube, { backend: 'reference' });
      await exact.step(3);
      const { data } = await simulation.read('u');
      (await exact.read('u')).data.forEach((value, cell) => expect(data[cell]).toBeCloseTo(value, 5));

      expect(await download(device, (await simulation.gpuField('u')).buffer)).toEqual(data);
      const { buffer, shape } = await simulation.gpuField('u', { every: 4, texture: 'r32float' });
      const middles = [2, 6, 10, 14, 18, 22].flatMap((k) =>
        [2, 6].flatMap((j) => [2, 6, 8].map((i) => data[i + 9 * (j + 7 * k)])),
      );
      expect([shape, [...(await download(device, buffer))]]).toEqual([[6, 2, 3], middles]);
      simulation.destroy();
      await expect.poll(() => buffers.size).toBe(0);
    },
    heldTo(4400, 8800),
  ));

it('what cannot fit the device is refused with the remedy', () =>
  withDevice(async (device) => {
    const refusal = (caseObject, slabs?) => expect(createSimulation(caseObject, { device, slabs })).rejects;
    await refusal(cube, 2).toThrow(/options\.slabs: with 2, a slab is beyond the device's limit.*Give 3 or more/);
    await refusal({ ...cube, grid: { cells: [23, 23, 7] } }).toThrow(/grid\.cells: even the thinnest slab along z/);
    const spectral = { ...cube, grid: { cells: [16, 16, 16] }, boundaries: 'periodic', scheme: 'fourier' };
    await refusal(spectral).toThrow(/grid\.cells: .*the device's limit.* "fourier" couples whole lines/);
    const simulation = await createSimulation(cube, { device });
    await expect(simulation.gpuField('u')).rejects.toThrow(/gpuField\.every: .* Give 2 or more/);
  }, heldTo(4400)));

it("steps in an app's encoder cross slabs, with the guard, and differences in a field cross them too", () =>
  withDevice(async (device) => {
    const [whole, cut] = [
      await createSimulation(vacuum, { device }),
      await createSimulation(vacuum, { device, slabs: 3 }),
    ];
    const outcomes = [];
    for (const simulation of [whole, cut]) {
      const [stepper, field] = [await simulation.gpuStepper(), await simulation.gpuField('schlieren')];
      const encoder = device.createCommandEncoder();
      stepper.encode(encoder, 13);
      field.encode(encoder);
      device.queue.submit([encoder.finish()]);
      outcomes.push({
        field: await download(device, field.buffer),
        ...(await stepper.sync(), await outcomeOf(simulation)),
      });
    }
    expect(outcomes[0].guard.correctedCells).toBeGreaterThan(0);
    expect(outcomes[1]).toEqual(outcomes[0]);
  }));
