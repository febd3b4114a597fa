import { describe, expect, test } from 'vitest';
import { cellPositions } from '../../../src/mesh/grid/positions.js';
import { magnitude, maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { WAVY, expectGpuAgrees, kept, ordersOf } from './support.js';

const SCHEMES = ['limited-lax-wendroff', 'maccormack', 'ni', 'rotated-richtmyer'];
const stream = { rho: 1.2, u: 0.7, v: -0.4, p: 0.9 };
const QUARTER_RING = { x: '(1 + 0.4 * x) * cos(pi * y / 2)', y: '(1 + 0.4 * x) * sin(pi * y / 2)' };

describe.each(SCHEMES)('%s', (scheme) => {
  test('keeps a uniform stream uniform to rounding', async () => {
    const grid = { cells: [16, 12], map: WAVY };
    const boundaries = { x: 'periodic', y: [{ type: 'inflow', ...stream }, 'non-reflecting'] };
    for (const [where, bound] of [
      ['f64', 1e-14],
      ['gpu', 5e-6],
    ] as const) {
      const { fields, initial } = await solve(
        { equation: 'euler', grid, initial: stream, boundaries, scheme, time: { steps: 50 } },
        where,
      );
      const drift = Math.max(...Object.keys(stream).map((name) => maxDifference(fields[name], initial[name])));
      expect(drift).toBeLessThan(bound);
    }
  });

  test('is second order', async () => {
    const define = { s: 'sin(2 * pi * (x + y - sqrt(2) * t))' };
    const state = { p: 's', u: 's / sqrt(2)', v: 's / sqrt(2)' };
    const shared = { define, boundaries: 'periodic', scheme, time: { end: 0.2 } };
    const sound = (n: number) => ({
      ...shared,
      equation: 'acoustics',
      grid: { cells: [n, n], map: WAVY },
      initial: state,
      exact: state,
    });
    expect((await ordersOf(sound, [32, 64], 'p')).l1).toBeGreaterThan(1.8);
    const rho = '1 + 0.2 * sin(2 * pi * (x - 0.7 * t)) * sin(2 * pi * (y + 0.4 * t))';
    const gas = (n: number) => ({ ...sound(n), equation: 'euler', initial: { ...stream, rho }, exact: { rho } });
    expect((await ordersOf(gas, [32, 64], 'rho')).l1).toBeGreaterThan(1.8);
  });

  test('lets nothing through curved walls, and agrees on the GPU', async () => {
    const run = await expectGpuAgrees({
      equation: 'euler',
      grid: { cells: [16, 12], map: WAVY },
      initial: { rho: 1, u: 0.2, p: '1 + exp(-20 * ((x - 0.3)^2 + (y - 0.2)^2))' },
      boundaries: 'wall',
      scheme,
      dissipation: { maccormack: 'jameson', ni: 'switched-shuman', 'rotated-richtmyer': 'lapidus' }[scheme],
      time: { steps: 40 },
    });
    for (const name of ['rho', 'E']) expect(kept(run, name)).toBeCloseTo(1, 13);
  });

  test('converges to the supersonic vortex between circular walls', async () => {
    const define = { r: 'hypot(x, y)', heat: '1 + 0.2 * 2.25^2 * (1 - 1 / r^2)' };
    const state = { rho: 'heat^2.5', u: '-2.25 * y / r^2', v: '2.25 * x / r^2', p: 'heat^3.5 / 1.4' };
    const vortex = (n: number) => ({
      equation: 'euler',
      define,
      grid: { cells: [n, 3 * n], map: QUARTER_RING },
      initial: state,
      boundaries: { x: 'wall', y: [{ type: 'inflow', ...state }, 'extrapolate'] },
      scheme,
      dissipation: scheme === SCHEMES[0] ? [] : 'jameson',
      time: { end: 1.5 },
      exact: state,
    });
    expect((await ordersOf(vortex, [16, 32], 'rho')).l1).toBeGreaterThan(1.3);
  });

  test('round an axis, keeps a stream uniform and conserves', async () => {
    const grid = {
      cells: [16, 12],
      geometry: 'axisymmetric',
      map: { x: WAVY.x, y: 'y * (1 + 0.2 * sin(2 * pi * x))' },
    };
    const shared = { equation: 'euler', grid, scheme, time: { steps: 40 } };
    const uniform = await solve({ ...shared, initial: { ...stream, v: 0 }, boundaries: 'non-reflecting' }, 'wasm-f64');
    expect(magnitude(uniform.fields.v)).toBeLessThan(1e-13);
    const closed = await solve({ ...shared, boundaries: 'wall', initial: { rho: 1, p: '1 + x * y' } }, 'wasm-f64');
    expect(kept(closed, 'rho')).toBeCloseTo(1, 13);
  });
});

test('a turned grid gives the turned answer, whichever way round its corners run', async () => {
  const tube = { equation: 'euler', boundaries: 'wall', time: { steps: 30 } };
  const initial = (along: string) => ({ rho: `${along} < 0.5 ? 1 : 0.125`, p: `${along} < 0.5 ? 1 : 0.1` });
  const plain = await solve({ ...tube, grid: { cells: [20, 4] }, initial: initial('x') }, 'wasm-f64');
  for (const way of [1, -1]) {
    const map = { x: `0.6 * x - 0.8 * ${way} * y`, y: `0.8 * x + 0.6 * ${way} * y` };
    const turned = await solve(
      { ...tube, grid: { cells: [20, 4], map }, initial: initial('0.6 * x + 0.8 * y') },
      'wasm-f64',
    );
    expect(maxDifference(turned.fields.rho, plain.fields.rho)).toBeLessThan(1e-12);
    expect(
      maxDifference(
        turned.fields.v,
        plain.fields.u.map((u) => 0.8 * u),
      ),
    ).toBeLessThan(1e-12);
  }
});

test('the guard repairs a near vacuum, and still conserves', async () => {
  const initial = { rho: 1, u: 'x < 0.5 ? -4 : 4', p: 0.05 };
  const given = {
    equation: 'euler',
    grid: { cells: [24, 12], map: WAVY },
    initial,
    boundaries: 'wall',
    time: { end: 0.08 },
  };
  for (const scheme of ['limited-lax-wendroff', 'ni']) {
    const run = await solve({ ...given, scheme }, scheme === 'ni' ? 'wasm' : 'gpu');
    expect(run.correctedCells).toBeGreaterThan(0);
    expect(kept(run, 'E')).toBeCloseTo(1, 5);
  }
});

test('vorticity and the place of a failure are physical', async () => {
  const grid = { cells: [12, 24], map: QUARTER_RING };
  const turning = { equation: 'euler', grid, initial: { rho: 1, u: '-y', v: 'x', p: 1 }, time: { steps: 0 } };
  const { fields, grid: made } = await solve(turning, 'f64');
  expect(fields.vorticity[12 * 10 + 5]).toBeCloseTo(2, 2);
  const { failure } = await solve({ ...turning, guard: false, time: { steps: 50, dt: 0.5 } }, 'f64').catch(
    (error) => error,
  );
  const place = failure.cell[0] + 12 * failure.cell[1];
  expect(failure.position).toEqual(cellPositions(made).map((column) => column[place]));
  expect(Math.hypot(...failure.position)).toBeGreaterThan(1);
});

test('a ring of cells closes round a cylinder, and takes a freestream along its normals', async () => {
  const map = { x: '4^x * cos(2 * pi * y)', y: '4^x * sin(2 * pi * y)' };
  const boundaries = { x: ['wall', 'freestream'], y: 'periodic' };
  const given = { equation: 'euler', grid: { cells: [24, 64], map }, boundaries, time: { end: 4 } };
  const [ahead, above] = [
    await solve({ ...given, freestream: { mach: 3 } }, 'wasm'),
    await solve({ ...given, freestream: { mach: 3, angle: 90 } }, 'wasm'),
  ];
  // The pitot pressure, on the side that faces the stream.
  expect(Math.abs(ahead.fields.p[24 * 32] / 12.06 - 1)).toBeLessThan(0.04);
  expect(above.fields.p[24 * 48]).toBeCloseTo(ahead.fields.p[24 * 32], 2);
});
