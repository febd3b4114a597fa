import { expect, it } from 'vitest';
import { BackendError, CaseError, RunError, createSimulation } from '../../../host/api/index.js';
import { download } from '../../../host/gpu/transfer.js';
import { withDevice } from '../gpu/device.js';
import { maxDifference } from '../../support/compare.js';

const BLAST = {
  equation: 'euler',
  grid: { cells: [21, 13] },
  initial: { rho: '1 + x', u: 'y', p: 'hypot(x - 0.4, y - 0.5) < 0.2 ? 5 : 1' },
  scheme: 'rusanov',
  time: { end: 1 },
};

function submit(device, record) {
  const encoder = device.createCommandEncoder();
  const result = record(encoder);
  device.queue.submit([encoder.finish()]);
  return result;
}

async function texels(device, texture) {
  const { width, height, depthOrArrayLayers: depth } = texture;
  const buffer = device.createBuffer({ size: 256 * height * depth, usage: 4 | 8 });
  submit(device, (encoder) =>
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256, rowsPerImage: height }, [
      width,
      height,
      depth,
    ]),
  );
  return (await download(device, buffer)).filter((_, place) => place % 64 < width);
}

it("steps in an app's encoder give the bits of the simulation's own, mixed with those in any order", () =>
  withDevice(async (device) => {
    const [own, lent] = [await createSimulation(BLAST, { device }), await createSimulation(BLAST, { device })];
    const stepper = await lent.gpuStepper();
    await own.runUntil(0.01);
    await lent.runUntil(0.01);
    await own.step(17);

    submit(device, (encoder) => [3, 2].forEach((steps) => stepper.encode(encoder, steps)));
    const syncing = stepper.sync();
    expect(submit(device, (encoder) => stepper.encode(encoder, 4))).toBe(true);
    await syncing;
    const stepping = lent.step(5);
    expect(submit(device, (encoder) => stepper.encode(encoder, 9))).toBe(false);
    await stepping;
    submit(device, (encoder) => stepper.encode(encoder, 3));

    expect((await lent.read('p')).data).toEqual((await own.read('p')).data);

    // A write keeps the other fields as the encoded steps left them.
    const rho = new Float32Array(21 * 13).fill(2);
    await own.step();
    submit(device, (encoder) => stepper.encode(encoder));
    await Promise.all([own.write({ rho }), lent.write({ rho })]);
    await own.step(2);
    submit(device, (encoder) => stepper.encode(encoder, 2));
    expect((await lent.read('p')).data).toEqual((await own.read('p')).data);
    expect([lent.steps, lent.time]).toEqual([own.steps, own.time]);
  }));

it.each([[[37]], [[21, 13]], [[7, 6, 5]]])('a field on the device is what `read` gives, on %j cells', (cells) =>
  withDevice(async (device) => {
    const initial = { rho: '1 + x', u: cells.length > 1 ? 'y * y' : 0, p: 'x < 0.5 ? 5 : 1' };
    const simulation = await createSimulation({ ...BLAST, grid: { cells }, initial }, { device });
    const stepper = await simulation.gpuStepper();
    for (const name of ['mach', cells.length > 1 ? 'vorticity' : 'schlieren']) {
      const field = await simulation.gpuField(name, { texture: 'r32float' });
      // The state changes buffers with each step, and the host is not told.
      for (const steps of [1, 2, 1]) {
        submit(device, (encoder) => [stepper.encode(encoder, steps), field.encode(encoder)]);
        const values = await download(device, field.buffer);
        const { data, shape } = await simulation.read(name);
        expect(field.shape).toEqual(shape);
        expect(values).toHaveLength(data.length);
        expect(maxDifference(values, data)).toBeLessThan(1e-5 * Math.max(...data.map(Math.abs)));
        expect(await texels(device, field.texture)).toEqual(values);
      }
    }
  }),
);

it('a failure among encoded steps is reported, and leaves the last good state', () =>
  withDevice(async (device) => {
    const simulation = await createSimulation({ ...BLAST, guard: false, time: { end: 1, cfl: 4 } }, { device });
    const stepper = await simulation.gpuStepper();
    submit(device, (encoder) => stepper.encode(encoder, 50));
    await expect(stepper.sync()).rejects.toThrow(RunError);
    expect(simulation.steps).toBeLessThan(50);
    expect(Math.min(...(await simulation.read('rho')).data)).toBeGreaterThan(0);
  }));

it('`destroy` frees the fields and steppers of one simulation, and leaves its neighbour on the device running', () =>
  withDevice(async (device, { buffers }) => {
    const neighbour = await createSimulation(BLAST, { device });
    const before = buffers.size;
    const simulation = await createSimulation(BLAST, { device });
    const [field, stepper] = [await simulation.gpuField('p'), await simulation.gpuStepper()];
    const late = simulation.gpuField('rho');
    simulation.destroy();
    await expect(late).rejects.toThrow(/destroyed/);
    await neighbour.step(3);
    expect(buffers.size).toBe(before);
    expect(() => field.update()).toThrow(/destroyed/);
    expect(() => stepper.encode(device.createCommandEncoder())).toThrow(/destroyed/);
  }));

it('mistakes are named', async () => {
  const simulation = await createSimulation(BLAST, { backend: 'wasm' });
  await expect(simulation.gpuField('rh')).rejects.toThrow(CaseError);
  await expect(simulation.gpuField('rho')).rejects.toThrow(BackendError);
  await expect(simulation.gpuStepper()).rejects.toThrow(/Use the back end "gpu"/);
  await withDevice(async (device) => {
    const long = await createSimulation({ ...BLAST, initial: { rho: 1, p: 1 }, grid: { cells: [9000] } }, { device });
    await expect(long.gpuField('p', { texture: 'r32float' })).rejects.toThrow(/at most 8192 texels/);
    const stepper = await long.gpuStepper();
    expect(() => stepper.encode(device.createCommandEncoder(), 1.5)).toThrow(/encode: expected a whole number/);
  });
});

it('`totals` integrates over the fluid, on any grid', async () => {
  const totalsFor = async (changes) => {
    const gas = { equation: 'euler', initial: { rho: 2, u: 'x', p: 0.4 }, time: { end: 1 } };
    return (await createSimulation({ ...gas, ...changes }, { backend: 'wasm', precision: 'f64' })).totals();
  };
  const box = { cells: [10, 8], upper: [1, 2] };
  expect(await totalsFor({ grid: box })).toMatchObject({ rho: expect.closeTo(4, 12), rho_u: expect.closeTo(2, 12) });
  expect((await totalsFor({ grid: { ...box, stretch: { x: 'x^2' } } })).rho_u).toBeCloseTo(2, 12);
  expect((await totalsFor({ grid: { ...box, geometry: 'axisymmetric' } })).rho).toBeCloseTo(8 * Math.PI, 12);
  const bodies = [{ shape: 'box', lower: [0.7, -1], upper: [2, 3] }];
  expect((await totalsFor({ grid: box, bodies })).rho).toBeCloseTo(2.8, 12);
});
