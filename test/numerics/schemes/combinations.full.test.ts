import { describe, expect, test } from 'vitest';
import { loadCase } from '../../../host/node/case-file.js';
import { readProblem } from '../../../src/case/problem.js';
import { CaseError } from '../../../src/base/errors.js';
import { maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { expectGpuToAgree, roughGas } from './flows.js';
import { shockTube } from './shock-tube.js';

const densityAfter = async (dimensions: number, scheme, rest = {}) =>
  (await solve({ ...roughGas(dimensions), scheme, time: { steps: 6, dt: 0.004 }, ...rest }, 'wasm-f64')).fields.rho;
const staggered = { name: 'lax-friedrichs', form: 'staggered' };

test.each([
  [1, { name: 'lerat-peyret', alpha: 1, beta: 1 }, { name: 'maccormack', predictor: 'backward' }],
  [1, { name: 'lerat-peyret', alpha: 1, beta: 0 }, 'maccormack'],
  [1, { name: 'lerat-peyret', alpha: 1 }, 'burstein'],
  [1, 'thommen', 'richtmyer'],
  [2, { name: 'corrected-viscosity', beta: 0 }, 'lax-friedrichs'],
  [2, { name: 'gottlieb-turkel', form: 'linear', gamma: 0 }, 'rotated-richtmyer'],
  [2, { name: 'composite', high: 'cf', low: { name: 'lax-friedrichs', form: 'transport' }, every: 3 }, 'cflf3'],
  [2, { name: 'hybrid', switch: 'constant', chi: 1 }, staggered],
  [2, { name: 'hybrid', chi: 0 }, 'rotated-richtmyer'],
])('in %i D, %j is %j', async (dimensions, scheme, same) => {
  expect(maxDifference(await densityAfter(dimensions, scheme), await densityAfter(dimensions, same))).toBeLessThan(
    1e-13,
  );
});

test('a hybrid takes a viscosity once', async () => {
  const densityOf = (scheme) => densityAfter(2, scheme, { dissipation: 'jameson' });
  const blend = { name: 'hybrid', switch: 'constant', low: 'rotated-richtmyer' };
  expect(maxDifference(await densityOf(blend), await densityOf('rotated-richtmyer'))).toBeLessThan(1e-13);
});

test('a composite takes its diffusive step last', async () => {
  const gapAfter = async (steps: number) => {
    const time = { steps, dt: 0.004 };
    return maxDifference(await densityAfter(1, 'lwlf7', { time }), await densityAfter(1, 'richtmyer', { time }));
  };
  expect(await gapAfter(6)).toBe(0);
  expect(await gapAfter(7)).toBeGreaterThan(0.01);
});

test.each(['gpu', 'f64'] as const)(
  'each step of a composite is as long as its own limit allows, on %s',
  async (where) => {
    const wave = { equation: 'advection', grid: { cells: [8, 8] }, initial: { q: 'x' }, scheme: 'cfcw3' };
    const { time } = await solve({ ...wave, time: { steps: 7, cfl: 1 } }, where);
    // Five steps with a largest Courant number of 1, and two with a sum of 1/4.
    expect(time).toBeCloseTo(5 / 8 + 2 / 64, 6);
  },
);

test('a long cycle runs on the GPU', () =>
  expectGpuToAgree({ ...roughGas(1), scheme: 'lwlf999', guard: false, time: { steps: 5 } }));

test('CFLF4 takes the steps of Liska and Wendroff on configuration 4', async () => {
  const riemann = await loadCase('riemann2d-4');
  const { steps } = await solve({ ...riemann, scheme: 'cflf4', guard: false, time: { end: 0.25, cfl: 1 } }, 'wasm');
  expect(steps).toSatisfy((count) => count >= 268 && count <= 270);
});

test.each(['harten-zwas', 'harten', 'maccormack-baldwin', 'constant'])(
  'the %s switch is sharper than Lax-Friedrichs and calmer than Lax-Wendroff',
  async (name) => {
    const blend = await shockTube({ scheme: { name: 'hybrid', switch: name } });
    expect(blend.error).toBeLessThan(0.75 * (await shockTube({ scheme: staggered })).error);
    expect(blend.oscillation).toBeLessThan(0.2 * (await shockTube({ scheme: 'richtmyer' })).oscillation);
  },
);

test.each([
  'cf',
  'cfcw4',
  { name: 'hybrid', chi: 0.1 },
  'maccormack',
  'lax-wendroff',
  'richtmyer',
  { name: 'split', sequence: 'averaged' },
])('the guard takes %j through a blast', async (scheme) => {
  const blast = { equation: 'euler', grid: { cells: [24, 24] }, boundaries: 'wall' };
  const initial = { rho: 1, p: 'x^2 + y^2 < 0.1 ? 1000 : 0.01' };
  const run = await solve({ ...blast, initial, scheme, time: { end: 0.01 } }, 'wasm');
  expect(run.correctedCells).toBeGreaterThan(0);
  expect(run.time).toBe(0.01);
});

describe('over a bed', () => {
  const lake = {
    equation: { name: 'shallow-water', bed: '0.2 * sin(2 * pi * x)' },
    grid: { cells: [32, 4] },
    initial: { h: '1 - 0.2 * sin(2 * pi * x)' },
    boundaries: 'periodic',
    time: { steps: 10 },
  };

  test('a split of the default scheme keeps a lake at rest', async () => {
    const { fields, initial } = await solve(
      { ...lake, scheme: { name: 'split', scheme: 'limited-lax-wendroff' } },
      'f64',
    );
    expect(maxDifference(fields.h, initial.h)).toBeLessThan(1e-13);
  });

  test.each([
    { name: 'composite', high: 'limited-lax-wendroff' },
    { name: 'split', scheme: { name: 'hybrid', high: 'limited-lax-wendroff' } },
  ])('%j is refused', async (scheme) => {
    await expect(solve({ ...lake, scheme }, 'f64')).rejects.toThrow(/high: .*slope of the bed.*Run it alone/);
  });
});

test.each([
  [3, 'cf', /^scheme: .*unstable in 3D.*"cflf4"/],
  [3, 'cfcw5', /^scheme: .*"cflf5"/],
  [2, 'gary', /^scheme: .*1D only.*"split"/],
  [1, 'gottlieb-turkel', /^scheme: .*2D only.*"lax-wendroff"/],
  [3, { name: 'lax-wendroff', stabilizer: 'odd' }, /^scheme.stabilizer: .*"even"/],
  [2, { name: 'gottlieb-turkel', gamma: 0.1 }, /^scheme.gamma: form 36 has none/],
  [2, { name: 'gottlieb-turkel', form: 'linear', gamma: 0.25 }, /^scheme.gamma: .*unstable.*"nu"/],
  [2, { name: 'gottlieb-turkel', nu: 0.125 }, /^scheme.nu: .*unstable/],
  [3, { name: 'maccormack', predictor: ['forward', 'cycle'] }, /^scheme.predictor: 2 directions/],
  [1, 'cflf1', /^scheme: .*from 2 to 1000/],
  [1, `lwlf${'9'.repeat(400)}`, /^scheme: .*from 2 to 1000/],
  [1, 'cflf', /^scheme: unknown name.*Did you mean "cflf4"/],
  [1, { name: 'cflf4', every: 3 }, /^scheme.every: unknown key/],
  [1, { name: 'composite', high: 'lwlf100', every: 100 }, /^scheme: .*at most 1000/],
  [2, { name: 'split', scheme: 'richtmeyer' }, /^scheme.scheme: .*Did you mean "richtmyer"/],
  [2, { name: 'hybrid', high: 'split' }, /^scheme.high: .*no single set of face fluxes/],
  [
    1,
    { name: 'hybrid', low: { name: 'gary', form: 'non-conservative' } },
    /^scheme.low: .*no single set of face fluxes/,
  ],
  [1, { name: 'hybrid', sensor: 'q' }, /^scheme.sensor: unknown sensor/],
])('in %i D, %j is refused with a remedy', async (dimensions, scheme, message) => {
  const refusal = await densityAfter(dimensions, scheme).catch((error) => error);
  expect(refusal).toBeInstanceOf(CaseError);
  expect(refusal.message).toMatch(message);
});

test('a scheme that is a part of itself is refused', () => {
  const scheme = { name: 'composite', high: {} };
  scheme.high = scheme;
  expect(() => readProblem({ ...roughGas(1), scheme, time: { steps: 1 } })).toThrow(/nested too deeply/);
});
