import { describe, expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../host/node/index.js';
import { disagreement } from '../../host/gpu/agreement.js';
import { magnitude, maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';

const less = (values, level: number) => magnitude(values.map((value) => value - level));

describe('the default side', () => {
  const blast = (grid, boundaries?) => ({
    equation: 'euler',
    grid,
    initial: {
      rho: 1.2,
      p: `1e5 * (1 + 20 * exp(-60 * (${[...'xyz']
        .slice(0, grid.cells.length)
        .map((x) => `(${x} - 0.45)^2`)
        .join('+')})))`,
    },
    boundaries,
    time: { end: 0.02 },
  });

  it.each([
    ['equal cells', { cells: [24, 24] }],
    ['a stretched grid', { cells: [24, 24], stretch: { x: 'sinh(2 * x)' } }],
    ['a mapped grid', { cells: [24, 24], map: { x: 'x + 0.3 * y', y: 'y + 0.1 * sin(3 * x)' } }],
    ['a box', { cells: [12, 12, 12] }],
  ])('brings the air back to its pressure after a blast, on %s', async (_, grid) => {
    expect(less((await solve(blast(grid), 'wasm')).fields.p, 1e5)).toBeLessThan(1e3);
  });

  it.each(['copy', { type: 'outflow', hold: false }])('%j leaves that pressure where it falls', async (side) => {
    expect(less((await solve(blast({ cells: [24, 24] }, side), 'wasm')).fields.p, 1e5)).toBeGreaterThan(5e3);
  });

  it('lets a shock and its contact out of a tube', async () => {
    const initial = { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' };
    const { fields } = await solve({ equation: 'euler', grid: { cells: 100 }, initial, time: { end: 2 } }, 'wasm');
    expect(fields.p[95] / 0.30313).toBeCloseTo(1, 1.5);
    expect(fields.u[95] / 0.92745).toBeCloseTo(1, 1.5);
  });

  const gas = { equation: 'euler', grid: { cells: [30, 6] }, time: { end: 0.6 } };
  it.each([
    [
      'a shock from an inlet',
      { ...gas, initial: { rho: 1, p: 1 } },
      [{ type: 'inflow', rho: 2, u: 0.9, p: 2.8 }, 'wall'],
    ],
    ['a slip line', { ...gas, initial: { rho: 1, u: 0.4, v: 'x < 0.1 ? 0.5 : -0.3', p: 1 } }, 'periodic'],
    [
      'cooling',
      { ...gas, equation: { name: 'euler', source: { E: '-p' } }, initial: { rho: 1, v: 0.2, p: '1 + x' } },
      'wall',
    ],
    ['a dam break', { ...gas, equation: 'shallow-water', initial: { h: 'x < 0.9 ? 2 : 0' } }, 'wall'],
  ])('is the copy, bit for bit, beside %s that runs along it', async (_, flow, x) => {
    const [open, copied] = await Promise.all(
      ['outflow', 'copy'].map((y) => solve({ ...flow, boundaries: { x, y } }, 'f32')),
    );
    expect(open.fields.u).toEqual(copied.fields.u);
    expect(maxDifference(open.fields.u, open.initial.u) + maxDifference(open.fields.v, open.initial.v)).toBeGreaterThan(
      0.01,
    );
  });

  it("bears a force that a case's own source gives", async () => {
    const column = {
      equation: { name: 'euler', source: { rho_u: '-0.2 * rho', E: '-0.2 * rho * u' } },
      grid: { cells: 50 },
      initial: { rho: 'exp(-0.2 * x)', p: 'exp(-0.2 * x)' },
      time: { end: 10 },
    };
    expect(magnitude((await solve(column, 'wasm')).fields.u)).toBeLessThan(0.01);
    expect(magnitude((await solve({ ...column, boundaries: 'copy' }, 'wasm')).fields.u)).toBeGreaterThan(0.5);
  });

  it('does not feed the short waves of leapfrog', async () => {
    const define = { b: '0.05 * exp(-60 * ((x - 0.4)^2 + (y - 0.5)^2))' };
    const initial = { rho: '1 + b', u: 0.3, p: '1 + 1.4 * b' };
    const pulse = {
      equation: 'euler',
      grid: { cells: [20, 20] },
      define,
      initial,
      scheme: 'leapfrog',
      time: { end: 40 },
    };
    expect(less((await solve(pulse, 'wasm')).fields.p, 1)).toBeLessThan(0.02);
  });

  it('is the same on the GPU', async () => {
    expect((await disagreement({ ...blast({ cells: [9, 7] }), time: { steps: 1 } }, 'gpu')).ulps).toBeLessThanOrEqual(
      4,
    );
  });
});

describe('after a write', () => {
  const still = { equation: 'euler', grid: { cells: [16, 16] }, initial: { rho: 1, p: 1 }, time: { end: 6 } };
  const hump = (level: number) =>
    Float32Array.from(
      { length: 256 },
      (_, n) => level + 0.3 * Math.exp(-(((n % 16) - 7) ** 2 + ((n >> 4) - 8) ** 2) / 3),
    );

  it.each([
    [1, undefined, 1e-4],
    [3, { type: 'outflow', hold: false }, 0.02],
  ])('a gas at the pressure %d stays at it, in a checkpoint too', async (level, boundaries, bound) => {
    const simulation = await createSimulation(still, { backend: 'reference' });
    await simulation.write({ p: hump(level) });
    const restored = await resumeSimulation(await simulation.checkpoint(), { backend: 'reference' });
    expect(restored.problem.case.boundaries).toEqual(boundaries);
    const pressures = [];
    for (const each of [simulation, restored]) {
      await each.runUntil(6);
      pressures.push((await each.read('p')).data);
      each.destroy();
    }
    expect(pressures[1]).toEqual(pressures[0]);
    expect(less(pressures[0], level)).toBeLessThan(bound);
  });
});

describe('an axisymmetric grid that starts off its axis', () => {
  const nose = (lower: number, boundaries?) => ({
    equation: 'euler',
    grid: { cells: [16, 16], lower: [-2, lower], upper: [0, 2], geometry: 'axisymmetric' },
    freestream: { mach: 2.5 },
    bodies: [{ shape: 'sphere', radius: 1 }],
    boundaries,
    time: { steps: 40 },
  });

  it.each([
    [1e-7, 1e-3],
    [0.002, 0.5],
  ])('by %d keeps it', async (lower, bound) => {
    const [on, off] = [await solve(nose(0), 'wasm'), await solve(nose(lower), 'wasm')];
    expect(maxDifference(on.fields.p.slice(0, 16), off.fields.p.slice(0, 16))).toBeLessThan(bound);
  });

  it('refuses an open side there', () =>
    expect(solve(nose(1e-6, { y: ['outflow', 'freestream'] }), 'f32')).rejects.toThrow(
      /^boundaries.y\[0\]: .*axis.*"wall"/,
    ));
});
