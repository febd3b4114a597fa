import { describe, expect, test } from 'vitest';
import { magnitude, maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { FILTERED, expectGpuAgrees, kept, ordersOf } from './support.js';

const rings = (cells: number[], more = {}) => ({ cells, geometry: 'axisymmetric', ...more });
const blast = {
  equation: 'euler',
  grid: rings([20, 16]),
  initial: { rho: 1, p: 'hypot(x - 0.4, y) < 0.3 ? 5 : 1' },
  boundaries: 'wall',
  time: { steps: 60 },
};
const METHODS = { default: {}, 'rotated Richtmyer with the switched filter': FILTERED };

describe.each(Object.entries(METHODS))('%s', (_, method) => {
  test('gas at rest stays at rest on the GPU, and a stream along the axis stays uniform', async () => {
    for (const u of [0, 2]) {
      const given = { ...blast, ...method, initial: { rho: 1.3, u, p: 0.7 }, boundaries: undefined };
      const { fields, initial } = await solve(given, 'gpu');
      expect(magnitude(fields.v)).toBeLessThan(1e-6);
      expect(maxDifference(fields.rho, initial.rho)).toBeLessThan(1e-6);
    }
  });

  test('the GPU agrees with the reference, and a closed drum keeps its mass and energy', async () => {
    const run = await expectGpuAgrees({ ...blast, ...method }, 2e-4);
    for (const name of ['rho', 'E']) expect(kept(run, name)).toBeCloseTo(1, 13);
  });
});

const pulse = (r: string) => `(${r}) * exp(-30 * (${r})^2)`;
const sphericalSound = (scheme) => (n: number) => ({
  equation: 'acoustics',
  define: { r: 'hypot(x, y)' },
  grid: rings([n, n]),
  initial: { p: 'exp(-30 * r^2)' },
  boundaries: ['wall', 'outflow'],
  scheme,
  time: { end: 0.2 },
  exact: { p: `(${pulse('r - t')} + ${pulse('r + t')}) / (2 * r)` },
});

test.each([
  { name: 'limited-lax-wendroff' },
  { name: 'rotated-richtmyer' },
  { name: 'maccormack', predictor: 'cycle' },
  { name: 'lax-wendroff' },
  { name: 'ni' },
  { name: 'cf' },
  { name: 'split' },
  { name: 'ww' },
])('$name is second order on a spherical wave, the axis included', async (scheme) => {
  const { l1, max } = await ordersOf(sphericalSound(scheme), [40, 80], 'p');
  expect(l1).toBeGreaterThan(1.8);
  expect(max).toBeGreaterThan(1.5);
});

test.each([
  ['limited-lax-wendroff', []],
  ['rotated-richtmyer', []],
  ['lax-wendroff', []],
  ['cf', []],
  ['richtmyer', 'fourth-difference'],
  ['modified-richtmyer', 'fourth-difference'],
  [{ name: 'lax-friedrichs', form: 'corner' }, 'fourth-difference'],
])('noise does not grow on the axis with %j and %j', async (scheme, dissipation) => {
  const initial = { p: 'sin(1e4 * x^2 + 3e3 * x * y^2 + 77 * y)' };
  const given = { equation: 'acoustics', grid: rings([12, 12]), initial, boundaries: 'wall', time: { steps: 2000 } };
  expect(magnitude((await solve({ ...given, scheme, dissipation }, 'wasm')).fields.v)).toBeLessThan(1);
});

test("Noh's spherical implosion converges", async () => {
  const noh = (n: number) => ({
    equation: { name: 'euler', gamma: '5/3' },
    define: { r: 'hypot(x, y)' },
    grid: rings([n, n], { upper: [0.4, 0.4] }),
    initial: { rho: 1, u: '-x / r', v: '-y / r', p: 0 },
    boundaries: ['wall', { type: 'inflow', rho: '(1 + t / r)^2', u: '-x / r', v: '-y / r', p: 0 }],
    time: { end: 0.6 },
    exact: 'noh',
  });
  expect((await ordersOf(noh, [32, 64], 'rho')).l1).toBeGreaterThan(0.7);
});

test("Sedov's blast is a sphere of the right radius", async () => {
  const sedov = (n: number) => ({
    equation: 'euler',
    grid: rings([n, n]),
    initial: { rho: 1, p: `max(x, y) < 1 / ${n} ? 0.4 * ${n}^3 / (2 * pi) : 1e-6` },
    boundaries: ['wall', 'outflow'],
    time: { end: 0.5 },
  });
  const { fields } = await solve(sedov(48), 'wasm');
  // The radius is 1.033 (E t^2 / rho)^(1/5). The front is where the density passes 2.
  const [radius, line] = [1.033 * 0.25 ** 0.2, Array.from({ length: 48 }, (_, cell) => cell)];
  for (const [stride, length] of [
    [1, 1],
    [48, 1],
    [49, Math.SQRT2],
  ]) {
    const front = line.findLast((cell) => fields.rho[cell * stride] > 2) + 1;
    expect(Math.abs((front * length) / 48 - radius)).toBeLessThan((1.5 * length) / 48);
  }
});

test('one boundary for all sides leaves the axis a plane of symmetry', async () => {
  const open = await solve({ ...blast, boundaries: 'outflow' }, 'wasm');
  const spelled = await solve({ ...blast, boundaries: { y: ['wall', 'outflow'] } }, 'wasm');
  expect(open.fields.rho).toEqual(spelled.fields.rho);
});

test('a lake stays at rest in a round basin', async () => {
  const lake = {
    equation: { name: 'shallow-water', bed: '0.5 * y^2' },
    grid: rings([2, 20]),
    initial: { h: '1 - bed' },
    boundaries: 'wall',
    time: { steps: 40 },
  };
  expect(magnitude((await solve(lake, 'f64')).fields.v)).toBeLessThan(1e-13);
});

test('a duct whose area closes as x^2 carries spherical waves', async () => {
  const line = (n: number) => ({
    ...sphericalSound(undefined)(n),
    define: { r: 'x' },
    grid: { cells: n, area: 'x^2' },
    boundaries: 'outflow',
  });
  expect((await ordersOf(line, [80, 160], 'p')).l1).toBeGreaterThan(1.8);
});
