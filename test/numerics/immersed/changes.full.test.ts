import { describe, expect, it, vi } from 'vitest';
import { pitotPressure } from '../../../validation/supersonic.js';
import { largest, magnitude, maxDifference, sumOf } from '../../support/compare.js';
import { readAll, solve, start } from '../../support/run.js';
import { CIRCLE, inFluid, tunnel } from './cases.js';

async function eventful(where) {
  const flow = await start(tunnel([]), where);
  await flow.step(1);
  await flow.setBodies([CIRCLE]);
  await flow.step(6);
  await flow.setBodies([{ ...CIRCLE, position: [0.9, 0.4] }]);
  await flow.setFreestream({ mach: 4, angle: 10 });
  await flow.step(6);
  const result = { ...(await readAll(flow)), forces: await flow.forces() };
  flow.destroy();
  return result;
}

describe('changes during a run', () => {
  it.each(['gpu', 'chrome', 'wasm'])('have the same effect on %s as in the reference', async (where) => {
    const [found, expected] = [await eventful(where), await eventful('f32')];
    expect(found.solid).toEqual(expected.solid);
    expect(maxDifference(found.p, expected.p)).toBeLessThan(1e-3);
    expect(found.forces.drag / expected.forces.drag).toBeCloseTo(1, 4);
  });

  it('compile nothing', async () => {
    const flow = await start(tunnel([CIRCLE], { guard: false, freestream: { mach: 1.5 } }), 'gpu');
    await flow.step(3);
    const compile = vi.spyOn(flow.device, 'createShaderModule');
    await flow.setBodies([
      { shape: 'box', size: [1, 1], angle: 30 },
      { ...CIRCLE, center: [2, 1] },
    ]);
    await flow.setFreestream({ mach: 1.2 });
    await flow.step(3);
    expect(compile).not.toHaveBeenCalled();
    expect([flow.bodies.length, flow.freestream]).toEqual([2, { mach: 1.2, angle: 0, rho: 1, p: 1 }]);
    compile.mockRestore();
    flow.destroy();
  });

  it('give a body added at the start the flow of one in the case', async () => {
    const flow = await start(tunnel([]), 'gpu');
    await flow.setBodies([CIRCLE]);
    await flow.step(30);
    expect((await flow.read('p')).data).toEqual((await solve(tunnel([CIRCLE]), 'gpu')).fields.p);
    flow.destroy();
  });

  it('give uncovered cells the state of the fluid round them', async () => {
    const flow = await start(tunnel([CIRCLE], { freestream: { mach: 0, rho: 0.02, p: 300 } }), 'gpu');
    for (const bodies of [[{ ...CIRCLE, position: [0.3, 0] }], [{ ...CIRCLE, position: [2.3, 1] }], []]) {
      await flow.step(3);
      await flow.setBodies(bodies);
      expect(magnitude(inFluid(await readAll(flow), 'p').map((p) => p / 300 - 1))).toBeLessThan(1e-5);
    }
    expect(sumOf((await flow.read('solid')).data)).toBe(0);
    flow.destroy();
  });

  it('let a body be dragged through its own bow shock and wake', async () => {
    const flow = await start(tunnel([CIRCLE], { freestream: { mach: 6 } }), 'wasm');
    for (let frame = 0; frame < 60; frame++) {
      await flow.setBodies([{ ...CIRCLE, position: [2 * Math.sin(frame / 5), 1.5 * Math.sin(frame / 3)] }]);
      await flow.step(3);
    }
    expect(largest((await flow.read('p')).data)).toBeLessThan(4 * pitotPressure(6));
    flow.destroy();
  });

  it('bring the flow to a new Mach number', async () => {
    const flow = await start(tunnel([CIRCLE]), 'gpu');
    await flow.runUntil(0.5);
    await flow.setFreestream({ mach: 5 });
    await flow.runUntil(3);
    expect((await flow.stagnation()).values.p / pitotPressure(5)).toBeCloseTo(1, 1);
    flow.destroy();
  });

  it('are refused with a remedy, and then change nothing', async () => {
    const plain = await start(tunnel(undefined, { freestream: undefined, initial: { rho: 1, p: 1 } }), 'f64');
    await expect(plain.setBodies([CIRCLE])).rejects.toThrow('Give it "bodies: []"');
    await expect(plain.setFreestream({ mach: 2 })).rejects.toThrow('freestream: the case has none');
    await expect(plain.forces()).rejects.toThrow('bodies: missing');
    const flow = await start(tunnel([CIRCLE]), 'f64');
    await expect(flow.setBodies([{ ...CIRCLE, radius: 50 }])).rejects.toThrow('fill the whole grid');
    await expect(flow.setFreestream({ mach: -1 })).rejects.toThrow('freestream.mach');
    expect([flow.bodies, flow.freestream.mach]).toEqual([[CIRCLE], 3]);
    for (const each of [plain, flow]) each.destroy();
  });
});

describe('a freestream', () => {
  it.each([0.4, 1, 3])('of Mach %d stays uniform, at an angle', async (mach) => {
    const { fields } = await solve(tunnel([], { freestream: { mach, angle: 25, p: 2 } }), 'gpu');
    expect(magnitude(fields.mach.map((value) => value - mach))).toBeLessThan(1e-5);
    expect(fields.v[0] / fields.u[0]).toBeCloseTo(Math.tan((25 * Math.PI) / 180), 5);
  });

  it('lets a subsonic flow settle to the isentropic stagnation pressure', async () => {
    const flow = await start(tunnel([{ ...CIRCLE, radius: 0.6 }], { freestream: { mach: 0.3 } }), 'wasm');
    await flow.runUntil(25);
    const { values, standoff } = await flow.stagnation();
    expect(values.p).toBeCloseTo((1 + 0.2 * 0.3 ** 2) ** 3.5, 1.5);
    expect(standoff).toBeUndefined();
    flow.destroy();
  });

  it('holds a bow shock in place where it leaves a narrow grid with subsonic flow behind it', async () => {
    const grid = { cells: [36, 36], lower: [-3, -1.5], upper: [0, 1.5] };
    const flow = await start(tunnel([CIRCLE], { grid }), 'wasm');
    await flow.runUntil(20);
    expect((await flow.stagnation()).standoff).toBeCloseTo(0.7, 1);
    flow.destroy();
  });

  it('has a Froude number in shallow water', async () => {
    const river = { equation: 'shallow-water', freestream: { mach: 2, h: 0.5 }, time: { steps: 0 } };
    expect((await solve(tunnel([], river), 'f64')).fields.u[0]).toBeCloseTo(2 * Math.sqrt(9.81 * 0.5), 12);
  });
});
