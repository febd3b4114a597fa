import { describe, expect, it } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { lower } from '../../../src/compile/passes.js';
import { createSpace } from '../../../src/compile/space.js';
import { costOf } from '../../../src/ir/plan/cost.js';
import { pitotPressure } from '../../../validation/supersonic.js';
import { COLD_SHARE, largest, leastInternalShare, magnitude, maxDifference, smallest } from '../../support/compare.js';
import { readAll, solve, start } from '../../support/run.js';
import { BOTH_SCHEMES, CIRCLE, FILTERED, inFluid, tunnel } from './cases.js';

const CROWD = [
  { ...CIRCLE, radius: 0.7 },
  { shape: 'box', center: [0.8, 0.4], size: [1.5, 0.7], angle: 20 },
  { shape: 'wedge', halfAngle: 30, position: [2, -1.8] },
];

describe.each(BOTH_SCHEMES)('bodies with %s', (_, keys) => {
  it('give the same flow on the GPU, in WebAssembly and in the reference', async () => {
    const flow = tunnel(CROWD, keys);
    const [gpu, wasm, reference] = [await solve(flow, 'gpu'), await solve(flow, 'wasm'), await solve(flow, 'f32')];
    expect(wasm.fields).toEqual(reference.fields);
    expect(largest(reference.fields.p)).toBeGreaterThan(10);
    for (const name of ['rho', 'u', 'v', 'p']) {
      expect(maxDifference(gpu.fields[name], reference.fields[name])).toBeLessThan(2e-3);
    }
  });

  it('leave a gas at rest as it is', async () => {
    const { fields } = await solve(tunnel(CROWD, { ...keys, freestream: { mach: 0, rho: 0.3, p: 0.07 } }), 'gpu');
    expect(Math.max(magnitude(fields.u), magnitude(fields.v))).toBeLessThan(1e-6);
    expect(magnitude(inFluid(fields, 'p').map((p) => p - 0.07))).toBeLessThan(1e-7);
  });

  it('leave a gas at rest on the axis', async () => {
    const grid = { cells: [24, 12], lower: [-2, 0], upper: [2, 2], geometry: 'axisymmetric' };
    const { fields } = await solve(tunnel([CIRCLE], { ...keys, grid, freestream: { mach: 0 } }), 'wasm-f64');
    expect(Math.max(magnitude(fields.u), magnitude(fields.v))).toBeLessThan(1e-13);
  });

  it('let a stream run along a slanted wall', async () => {
    const slope = { shape: 'expression', distance: 'y + 0.5 - x * tan(20 * pi / 180)' };
    const { fields } = await solve(tunnel([slope], { ...keys, freestream: { mach: 3, angle: 20 } }), 'gpu');
    expect(magnitude(inFluid(fields, 'p').map((p) => p - 1))).toBeLessThan(1e-4);
  });

  it.each([10, 20])('survive Mach %i with a wake, and keep the bow shock whole', async (mach) => {
    const grid = { cells: [60, 44], lower: [-1.75, -1.375], upper: [2, 1.375] };
    const flow = await start(tunnel([CIRCLE], { ...keys, grid, freestream: { mach } }), 'gpu');
    await flow.runUntil(10 / mach);
    const [fields, { values, standoff }] = [await readAll(flow), await flow.stagnation()];
    flow.destroy();
    for (const values of Object.values(fields)) expect(values.every(Number.isFinite)).toBe(true);
    expect(smallest(fields.rho)).toBeGreaterThan(0);
    expect(leastInternalShare(fields)).toBeGreaterThan(COLD_SHARE);
    expect(values.p / pitotPressure(mach)).toBeGreaterThan(0.85);
    expect(standoff).toBeGreaterThan(0.35);
    expect(standoff).toBeLessThan(0.55);
  });

  it('are the wall of the grid when they lie along its faces, in any units', async () => {
    // Far slower and thinner than the state that the cells in a body hold, which must not show.
    const initial = { rho: 'x + y < 0.6 ? 4e-3 : 1e-3', p: 'x + y < 0.6 ? 4e-7 : 1e-7' };
    const common = { equation: 'euler', initial, boundaries: 'wall', time: { steps: 40 }, ...keys };
    const walled = await solve({ ...common, grid: { cells: [16, 16] }, bodies: [] }, 'wasm-f64');
    const bodies = [{ shape: 'box', lower: [0, 1], upper: [1, 1.5] }];
    const filled = await solve({ ...common, grid: { cells: [16, 24], upper: [1, 1.5] }, bodies }, 'wasm-f64');
    expect(filled.time / walled.time).toBeCloseTo(1, 10);
    expect(maxDifference(inFluid(filled.fields, 'rho'), walled.fields.rho)).toBeLessThan(1e-13);
  });

  it.each([0, 30, 45])('stop the flow even when far thinner than a cell, at %i degrees', async (angle) => {
    const plate = { shape: 'box', center: [0.52, 0.5], size: [0.001, 3], angle };
    const initial = { rho: 1, p: '(x - 0.52) * cos(a) - (y - 0.5) * sin(a) < 0 ? 5 + 3 * x : 1' };
    const grid = { cells: [24, 24] };
    const define = { a: `${angle} * pi / 180` };
    const flow = await start(
      { equation: 'euler', grid, define, initial, boundaries: 'wall', bodies: [plate], time: { end: 1 }, ...keys },
      'wasm-f64',
    );
    const before = await readAll(flow);
    await flow.runUntil();
    const { p, solid } = await readAll(flow);
    const behind = p.filter((_, cell) => !solid[cell] && before.p[cell] < 2);
    expect(flow.warnings).toEqual([expect.stringMatching(/^bodies\[0\]: it is thinner than two cells/)]);
    expect(behind.length).toBeGreaterThan(150);
    expect(magnitude(behind.map((value) => value - 1))).toBeLessThan(1e-9);
    flow.destroy();
  });
});

describe('bodies', () => {
  it.each([
    { scheme: 'maccormack', dissipation: 'lapidus' },
    { scheme: 'richtmyer', dissipation: 'shuman' },
    { scheme: 'cflf4' },
    { scheme: { name: 'split', scheme: 'lax-wendroff', sequence: 'strang' }, dissipation: 'switched-shuman' },
    { scheme: 'rusanov', guard: false },
  ])('hold a bow shock with %j', async (keys) => {
    const { fields } = await solve(tunnel([CIRCLE], { ...keys, time: { end: 3 } }), 'wasm-f64');
    expect(largest(inFluid(fields, 'p')) / pitotPressure(3)).toBeCloseTo(1, 0.5);
    const mirrored = fields.p.map((_, cell) => fields.p[(31 - Math.floor(cell / 48)) * 48 + (cell % 48)]);
    if (keys.scheme !== 'maccormack') expect(maxDifference(fields.p, mirrored)).toBeLessThan(1e-6);
  });

  it('work in 3D on the GPU', async () => {
    const grid = { cells: [14, 12, 12], lower: [-2, -2, -2], upper: [2, 2, 2] };
    const flow = tunnel([{ shape: 'sphere', center: [0.1, 0.2, 0], radius: 1 }], { grid, time: { steps: 8 } });
    const [gpu, wasm] = [await solve(flow, 'gpu'), await solve(flow, 'wasm-f64')];
    expect(magnitude(wasm.fields.w)).toBeGreaterThan(1);
    expect(maxDifference(gpu.fields.w, wasm.fields.w)).toBeLessThan(1e-3);
  });

  it('stand on a stretched grid, also with local time steps', async () => {
    const grid = {
      cells: [40, 30],
      lower: [-3, 0],
      upper: [0, 4],
      stretch: { x: '1 - (1 - x) * (2 - x) / 2', y: 'sinh(2 * y)' },
    };
    for (const time of [{ end: 10 }, { steps: 700, steady: { tolerance: 1e-9, local: true } }]) {
      const flow = await start(tunnel([CIRCLE], { grid, boundaries: { y: ['wall', 'freestream'] }, time }), 'wasm');
      await (time.end ? flow.runUntil() : flow.step(time.steps));
      const [{ values, standoff }, { area }] = [await flow.stagnation(), await flow.forces()];
      expect([values.p / pitotPressure(3), standoff, area]).toEqual(
        [1, 0.71, 1].map((value) => expect.closeTo(value, 1.3)),
      );
      flow.destroy();
    }
  });

  it('go on across a periodic side', async () => {
    const at = (x) =>
      solve(tunnel([{ ...CIRCLE, position: [x, 0] }], { boundaries: 'periodic', ...FILTERED }), 'wasm-f64');
    const [inside, across] = [(await at(0.25)).fields.p, (await at(3.25)).fields.p];
    const shifted = inside.map((_, cell) => inside[cell - (cell % 48) + ((cell + 24) % 48)]);
    expect(maxDifference(across, shifted)).toBeLessThan(1e-8);
  });

  it('keep a lake at rest over a bed', async () => {
    const lake = {
      equation: { name: 'shallow-water', bed: '0.1 * x + 0.2 * sin(y)' },
      initial: { h: '1 - bed' },
      boundaries: 'wall',
    };
    const { fields } = await solve(tunnel([CIRCLE], { ...lake, freestream: undefined }), 'wasm-f64');
    expect(Math.max(magnitude(fields.u), magnitude(fields.v))).toBeLessThan(1e-12);
  });

  it('need no sensible initial data or exact solution inside them', async () => {
    const formulas = { rho: '1 + sqrt(x^2 + y^2 - 1)', p: 1 };
    const flow = await start(tunnel([CIRCLE], { initial: formulas, exact: formulas }), 'f64');
    expect((await flow.errors()).rho.max).toBeLessThan(1e-12);
    flow.destroy();
  });

  it('cost one sparse pass for each stored state, and nothing in a case without them', () => {
    const plans = (bodies) => {
      const problem = readProblem(tunnel(bodies));
      const space = createSpace(problem);
      return [lower(problem, { ...space, immersion: undefined }), lower(problem, space)];
    };
    const [, without] = plans(undefined);
    expect(without.distanceBuffer).toBeUndefined();
    expect(without.phases.flatMap(({ kernels }) => kernels).filter(({ list }) => list).length).toBe(0);
    const [bare, immersed] = plans([CIRCLE]).map(costOf);
    expect(immersed.dispatches).toBe(bare.dispatches);
    expect(immersed.boundaryDispatches).toBe(bare.boundaryDispatches + 2);
  });
});
