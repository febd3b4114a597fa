import { expect, test } from 'vitest';
import { burgersFront, obliqueWave, sphericalWave } from '../../../validation/viscous-flows.js';
import { builtIn, measure, orderOf } from '../../support/cases.js';
import { maxDifference, nonEmpty, sample } from '../../support/compare.js';
import { solve, start } from '../../support/run.js';
import { SKEWED, gas, stirred } from './support.js';

test.each(['richtmyer', 'maccormack'])("%s is second order on Becker's shock", async (scheme) => {
  const caseFor = (cells: number) => builtIn('becker', [cells], { scheme, time: { end: 0.2 } });
  expect(await orderOf(caseFor, 60, 'rho')).toBeGreaterThan(1.8);
});

test.each([1, 2])("Burgers' front is second order in %dD", async (dimensions) => {
  expect(await orderOf((cells) => burgersFront(Array(dimensions).fill(cells)), 16, 'u')).toBeGreaterThan(1.8);
});

test('an unsplit scheme is second order on an oblique wave, with a source round it', async () => {
  const caseFor = (cells: number) => {
    const wave = obliqueWave('shear', [cells, cells]);
    return {
      ...wave,
      equation: { ...wave.equation, source: { rho_u: '-2 * rho_u', rho_v: '-2 * rho_v' } },
      scheme: 'rotated-richtmyer',
      exact: { u: `exp(-2 * t) * ${wave.exact.u}` },
    };
  };
  expect(await orderOf(caseFor, 12, 'u')).toBeGreaterThan(1.8);
});

// Refining the grid cannot show this, since the step then falls with the square of the cell width.
test.each([
  ['Burgers', { equation: { name: 'burgers', viscosity: 1 }, initial: { u: '2 * sin(2 * pi * x)' } }, 'u'],
  ['a gas', { equation: gas({ law: 'power', mu: 0.3, T: 1, exponent: 0.7 }), initial: stirred(1) }, 'E'],
  [
    'a wall that warms and cools',
    { equation: gas(0.5), initial: { rho: 1, p: 1 }, boundaries: { type: 'no-slip', T: '1 + 0.2 * sin(100 * t)' } },
    'E',
  ],
])('the step is second order in time on a fixed grid: %s', async (_, changes, field) => {
  const results = [];
  for (const steps of [16, 32, 64]) {
    const time = { end: 0.016, dt: 0.016 / steps };
    const given = { grid: { cells: 16 }, boundaries: 'periodic', scheme: 'richtmyer', time, ...changes };
    results.push((await solve(given, 'f64')).fields[field]);
  }
  const ratio = maxDifference(results[0], results[1]) / maxDifference(results[1], results[2]);
  expect(Math.log2(ratio)).toBeGreaterThan(1.8);
});

/** Constant viscosity, so u is linear, and T a parabola: Pr U^2 / (2 cp) is 0.9 / (2 * 3.5 * 2). */
const channel = (grid, lower, T: string) => ({
  equation: gas(0.1, { prandtl: 0.9, R: 2 }),
  grid,
  initial: { rho: `1 / (2 * (${T}))`, u: 'y', p: 1 },
  boundaries: { x: 'periodic', y: [lower, { type: 'no-slip', u: 1, T: 1 }] },
  time: { end: 3 },
  exact: { u: 'y', T },
});

test.each([
  ['stretched', (cells) => ({ cells: [1, cells], stretch: { y: 'y + 2 * y^2' } })],
  ['mapped', (cells) => ({ cells: [cells, cells], map: SKEWED })],
])('Couette flow over an adiabatic wall is second order on a %s grid', async (_, grid) => {
  const caseFor = (cells: number) => channel(grid(cells), 'no-slip', '1 + 0.9 / 14 * (1 - y^2)');
  const [coarse, fine] = [await measure(caseFor(8), 'wasm-f64'), await measure(caseFor(16), 'wasm-f64')];
  for (const name of ['u', 'T']) expect(fine.errors[name]).toBeLessThan(Math.max(coarse.errors[name] / 3.4, 1e-7));
  expect(fine.errors.T).toBeLessThan(3e-4);
});

test('vorticity is right in the cells beside a no-slip wall', async () => {
  const { initial } = await solve({ ...channel({ cells: [2, 4] }, 'no-slip', '1'), time: { steps: 1 } }, 'f32');
  expect(maxDifference(initial.vorticity, Array(8).fill(-1))).toBeLessThan(1e-5);
});

test("an oscillating wall makes Stokes's layer, in 3D", async () => {
  const w = '1e-4 * exp(-4 * x) * cos(1.6 * t - 4 * x)';
  const caseFor = (cells: number) => ({
    equation: gas(0.05),
    grid: { cells: [cells, 1, 1] },
    scheme: 'richtmyer',
    initial: { rho: 1, w, p: 1 },
    boundaries: { x: { type: 'no-slip', w }, y: 'periodic', z: 'periodic' },
    time: { end: 2 },
    exact: { w },
  });
  expect(await orderOf(caseFor, 12, 'w')).toBeGreaterThan(1.8);
});

test('a tracer diffuses at the viscosity over the Schmidt number', async () => {
  const dye = '0.5 + 0.5 * exp(-0.01 / (2 * 0.25) * (2 * pi)^2 * t) * sin(2 * pi * x)';
  const caseFor = (cells: number) => ({
    equation: gas(0.01, { tracers: ['dye'], schmidt: 0.25 }),
    grid: { cells },
    initial: { rho: 2, p: 1, dye },
    boundaries: 'periodic',
    time: { end: 1 },
    exact: { dye },
  });
  expect(await orderOf(caseFor, 16, 'dye')).toBeGreaterThan(1.9);
});

test('sound round an axis is second order on a mapped grid too', async () => {
  const caseFor = (cells: number) => {
    const wave = sphericalWave('sound', [cells, cells]);
    return {
      ...wave,
      scheme: 'rotated-richtmyer',
      grid: { ...wave.grid, map: { x: 'x + 0.2 * y^2', y: 'y * (1 + 0.2 * x)' } },
    };
  };
  expect(await orderOf(caseFor, 12, 'u')).toBeGreaterThan(1.75);
});

test("a steady run with local steps finds Poiseuille's flow in a pipe", async () => {
  const caseFor = (cells: number) => ({
    equation: gas(0.2, { gravity: [0.008, 0] }),
    grid: { cells: [1, cells], geometry: 'axisymmetric', stretch: { y: 'y - 0.3 * y^2' } },
    initial: { rho: 1, p: 1 },
    boundaries: { x: 'periodic', y: { type: 'no-slip', T: 1 } },
    time: { steps: 20000, steady: { tolerance: 1e-10, local: true } },
    exact: { u: '0.01 * (1 - y^2)' },
  });
  const [coarse, fine] = [await measure(caseFor(6), 'f64'), await measure(caseFor(12), 'f64')];
  expect(fine.steps).toBeLessThan(20000);
  expect(fine.errors.u).toBeLessThan(Math.min(coarse.errors.u / 3.5, 4e-5));
});

test.each([
  ['power', { exponent: 0.75 }, 2 ** 0.75],
  ['sutherland', { S: 110 }, (2 ** 1.5 * (300 + 110)) / (600 + 110)],
])('the %s law gives its viscosity at twice the temperature', async (law, options, factor) => {
  const sheared = (viscosity) => ({
    equation: gas(viscosity, { R: 287 }),
    grid: { cells: [8, 1] },
    scheme: 'richtmyer',
    initial: { rho: 1, v: '0.01 * sin(2 * pi * x)', p: 287 * 600 },
    boundaries: 'periodic',
    time: { steps: 20 },
  });
  const [byLaw, constant] = [
    await solve(sheared({ law, mu: 20, T: 300, ...options }), 'f64'),
    await solve(sheared(20 * factor), 'f64'),
  ];
  expect(maxDifference(byLaw.fields.v, byLaw.initial.v)).toBeGreaterThan(1e-3);
  expect(maxDifference(byLaw.fields.v, constant.fields.v)).toBeLessThan(1e-10);
});

test('the exact solution "couette" is the textbook one at constant viscosity', async () => {
  const given = channel({ cells: [1, 10] }, { type: 'no-slip', T: 3 }, '1');
  const simulation = await start({ ...given, exact: 'couette' }, 'f64');
  const [T, rho, u] = simulation.problem.exact.sample(simulation.grid, 0);
  const fine = simulation.problem.exact.sample({ ...simulation.grid, cells: [1, 1000] }, 0)[1];
  expect(
    maxDifference(
      T,
      sample(simulation.grid, (_, y) => 3 - 2 * y + (0.9 / 14) * y * (1 - y)),
    ),
  ).toBeLessThan(1e-9);
  expect(
    maxDifference(
      u,
      sample(simulation.grid, (_, y) => y),
    ),
  ).toBeLessThan(1e-9);
  expect(rho[0] * T[0]).toBeCloseTo(rho[9] * T[9], 12);
  expect(fine.reduce((a, b) => a + b) / 1000).toBeCloseTo(0.5, 6);
  simulation.destroy();
});

test('the exact solution "becker" is the closed form at a density ratio of 2, and joins the states of a strong shock', async () => {
  const simulation = await start(await builtIn('becker'), 'f64');
  for (const { max } of nonEmpty(Object.values(await simulation.errors()))) expect(max).toBeLessThan(1e-12);
  simulation.destroy();
  const strong = await start(await builtIn('becker', [50], { exact: { name: 'becker', mach: 10 } }), 'f64');
  const [rho, , p] = strong.problem.exact.sample(strong.grid, 0);
  expect(maxDifference([rho[0], p[0], rho[49], p[49]], [1, 1, 40 / 7, 116.5])).toBeLessThan(1e-9);
  strong.destroy();
});
