import { describe, expect, it } from 'vitest';
import { USAGE } from '../../host/gpu/device.js';
import { readMapped } from '../../host/gpu/transfer.js';
import { readProblem } from '../../src/case/problem.js';
import { readAll, solve, start } from '../support/run.js';
import { startIn } from './decomposition/cases.js';

/** In each cell q = 100 + 4 x sin(t), and nothing moves. */
const swinging = {
  equation: { name: 'advection', velocity: 0, source: { q: '4 * x * cos(t)' } },
  grid: { cells: [4] },
  initial: { q: 100 },
  boundaries: 'periodic',
  measure: { max: 'q', min: 'q', mean: 'q', arrival: { q: 101 } },
  time: { end: 5, dt: 0.02 },
};
const amplitudes = [0.5, 1.5, 2.5, 3.5];
const furthest = (values, exact) => Math.max(...amplitudes.map((a, cell) => Math.abs(values[cell] - exact(a))));

/** Its first steps are too long for the rain that falls in them, and are taken again. */
const storm = {
  equation: { name: 'shallow-water', bed: '0.1 * x + 0.05 * y', source: { h: 'x > 4 && y < 6 ? 0.01 : 0' } },
  grid: { cells: [7, 9], upper: [7, 9] },
  initial: { h: 0 },
  boundaries: 'wall',
  measure: { max: ['h', 'vorticity'], mean: 'h', arrival: { h: 0.02 } },
  time: { end: 160 },
};

async function onDevice(simulation, name) {
  const [field, { device }] = [await simulation.gpuField(name), simulation];
  const staging = device.createBuffer({ size: field.buffer.size, usage: USAGE.mapRead | USAGE.copyTarget });
  const encoder = device.createCommandEncoder();
  field.encode(encoder);
  encoder.copyBufferToBuffer(field.buffer, 0, staging, 0, staging.size);
  device.queue.submit([encoder.finish()]);
  const values = new Float32Array(staging.size / 4);
  await readMapped(staging, new Uint8Array(values.buffer));
  staging.destroy();
  return values;
}

describe.each(['gpu', 'wasm'])('fields kept over a run on %s', (where) => {
  it('are those of an exact history', async () => {
    const { initial, fields } = await solve(swinging, where);
    for (const name of ['max_q', 'min_q', 'mean_q']) expect([...initial[name]]).toEqual([100, 100, 100, 100]);
    expect(furthest(fields.max_q, (a) => 100 + a)).toBeLessThan(3e-4);
    expect(furthest(fields.min_q, (a) => 100 - a)).toBeLessThan(3e-4);
    expect(furthest(fields.mean_q, (a) => 100 + (a * (1 - Math.cos(5))) / 5)).toBeLessThan(1e-4);
    expect(furthest(fields.arrival_q, (a) => (a < 1 ? -1 : Math.asin(1 / a)))).toBeLessThan(1e-4);
  });

  it('go on from a saved state to the same bits', async () => {
    const [first, second] = [await start(swinging, where), await start(swinging, where)];
    await first.step(101);
    await second.restoreState(await first.save(), true);
    for (const each of [first, second]) await each.runUntil();
    expect(await readAll(second)).toEqual(await readAll(first));
    for (const each of [first, second]) each.destroy();
  });
});

it('count only the steps that are kept, and change none', async () => {
  const [kept, plain] = [await start(storm, 'wasm'), await start({ ...storm, measure: {} }, 'wasm')];
  const highest = { h: new Float32Array(63), vorticity: new Float32Array(63) };
  for (let step = 0; step < 12; step++) {
    for (const each of [kept, plain]) await each.step();
    for (const [name, most] of Object.entries(highest))
      (await plain.read(name)).data.forEach((value, cell) => (most[cell] = Math.max(most[cell], value)));
  }
  expect(kept.guard.retriedSteps).toBeGreaterThan(0);
  expect((await kept.read('max_h')).data).toEqual(highest.h);
  (await kept.read('max_vorticity')).data.forEach((value, cell) =>
    expect(value).toBeCloseTo(highest.vorticity[cell], 5),
  );
  for (const each of [kept, plain]) each.destroy();
});

it('take the speed, and are drawn from the device as they are read', async () => {
  const turning = {
    equation: { name: 'shallow-water', coriolis: 1 },
    grid: { cells: [3], upper: [3] },
    initial: { h: 1, u: 0.3, v: 0.4 },
    boundaries: 'periodic',
    measure: { min: 'speed', arrival: { u: 0.45 } },
    time: { end: 2, dt: 0.02 },
  };
  const simulation = await start(turning, 'gpu');
  await simulation.runUntil();
  const fields = await readAll(simulation);
  expect(fields.min_speed[0]).toBeCloseTo(0.5, 4);
  expect(fields.arrival_u[0]).toBeCloseTo(Math.asin(0.9) - Math.asin(0.6), 3);
  for (const name of ['min_speed', 'arrival_u'])
    expect((await onDevice(simulation, name))[0]).toBeCloseTo(fields[name][0], 6);
  simulation.destroy();
});

it('are the same in slabs', async () => {
  const results = [];
  for (const slabs of [1, 3]) {
    const simulation = await startIn(slabs, storm, 'wasm');
    await simulation.step(9);
    results.push(await readAll(simulation));
    simulation.destroy();
  }
  expect(results[1]).toEqual(results[0]);
});

it('keep a mean to rounding over many steps in f32', async () => {
  const { fields } = await solve(
    {
      ...swinging,
      equation: { name: 'advection', velocity: 0 },
      initial: { q: 0.7 },
      time: { steps: 60_000, dt: 0.3 },
    },
    'wasm',
  );
  expect(Math.abs(fields.mean_q[0] / 0.7 - 1)).toBeLessThan(2e-7);
});

it.each([
  ['older time levels', { scheme: 'leapfrog' }],
  ['a moving mesh', { grid: { cells: [16], moving: true } }],
  ['a body', { bodies: [{ shape: 'expression', distance: '0.8 - x' }] }],
])('lie beside %s', async (_, changes) => {
  const sound = {
    equation: 'euler',
    grid: { cells: [16] },
    initial: { rho: 1, p: '1 + 0.1 * cos(pi * x)' },
    boundaries: 'wall',
    time: { end: 1 },
    ...changes,
  };
  const [{ fields: plain }, { fields }] = [
    await solve(sound, 'f64'),
    await solve({ ...sound, measure: { min: 'p' } }, 'f64'),
  ];
  expect(fields.p).toEqual(plain.p);
  expect(fields.min_p[0]).toBeLessThan(0.97);
  expect(fields.min_p[0]).toBeGreaterThan(0.88);
});

it('start when a resumed case first asks for them', async () => {
  const [first, second] = [await start({ ...swinging, measure: {} }, 'f64'), await start(swinging, 'f64')];
  await first.runUntil(3);
  await second.restoreState(await first.save(), false);
  await second.runUntil();
  const fields = await readAll(second);
  expect(furthest(fields.max_q, (a) => 100 + a * Math.sin(3))).toBeLessThan(1e-4);
  expect(furthest(fields.mean_q, (a) => 100 + (a * (Math.cos(3) - Math.cos(5))) / 2)).toBeLessThan(2e-4);
  for (const each of [first, second]) each.destroy();
});

it.each([
  [{ measure: { max: 'qq' } }, /^measure\.max: unknown field "qq"/],
  [{ measure: { arrival: ['q'] } }, /^measure\.arrival: expected a mapping/],
  [{ time: { steps: 9, steady: { tolerance: 0, local: true } } }, /^time\.steady\.local: .*no true time/],
])('refuse %j', (changes, message) => {
  expect(() => readProblem({ ...swinging, ...changes })).toThrow(message);
});
