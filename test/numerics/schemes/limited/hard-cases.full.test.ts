import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtIn, measure } from '../../../support/cases.js';
import {
  COLD_SHARE,
  largest,
  leastInternalShare,
  magnitude,
  maxDifference,
  smallest,
  sumOf,
} from '../../../support/compare.js';

function expectPositive({ fields }) {
  expect(smallest(fields.rho)).toBeGreaterThan(0);
  expect(leastInternalShare(fields)).toBeGreaterThan(COLD_SHARE);
  for (const values of Object.values(fields)) expect(values.every(Number.isFinite)).toBe(true);
}

const tube = (left, right, end, changes = {}) => ({
  equation: 'euler',
  initial: Object.fromEntries(['rho', 'u', 'p'].map((name, i) => [name, `x < 0.5 ? ${left[i]} : ${right[i]}`])),
  time: { end },
  exact: 'riemann',
  ...changes,
});

describe('hard cases, by default, on the GPU', () => {
  const tubes = {
    'tube-sonic': 1e-3,
    'tube-rarefactions': 2e-3,
    'tube-strong': 1e-2,
    'tube-collision': 8e-2,
    'tube-moving-contact': 1.3e-3,
    noh1d: 9e-3,
    vacuum: 2e-3,
    'vacuum-wall': 1.2e-3,
    'a pressure ratio of 1e5': [2.5e-2, tube([1, 0, 1000], [1, 0, 0.01], 0.012)],
    'Noh with no pressure': [9e-3, tube([1, 1, 0], [1, -1, 0], 1, { equation: { name: 'euler', gamma: 5 / 3 } })],
  };

  it.each(Object.entries(tubes))('%s stays positive, conserves and converges', async (name, entry) => {
    const [bound, base] = Array.isArray(entry) ? entry : [entry, await builtIn(name)];
    const on = (cells, changes = {}) => measure({ ...base, grid: { cells }, ...changes }, 'gpu');
    const [coarse, fine, closed] = [await on(200), await on(800), await on(200, { boundaries: 'wall' })];
    [coarse, fine, closed].forEach(expectPositive);
    expect(fine.errors.rho).toBeLessThan(bound);
    expect(fine.errors.rho).toBeLessThan(0.55 * coarse.errors.rho);
    expect(Math.max(closed.drift('rho'), closed.drift('E'))).toBeLessThan(1e-6);
  });

  it('holds a standing contact exactly', async () => {
    const { initial, fields } = await measure(await builtIn('tube-standing-contact'), 'gpu');
    expect(maxDifference(fields.rho, initial.rho)).toBeLessThan(1e-6);
  });

  it.each([0, 1e-6])("converges on Noh's problem in 2D with p = %f", async (p) => {
    const noh = await builtIn('noh2d');
    const on = (cells) => measure({ ...noh, grid: { cells: [cells, cells] }, initial: { ...noh.initial, p } }, 'gpu');
    const [coarse, fine] = [await on(32), await on(64)];
    expectPositive(fine);
    expect(fine.errors.rho).toBeLessThan(Math.min(0.11, 0.7 * coarse.errors.rho));
    // The exact mass in the square is 1 + t times the integral of 1/r outside the shock, and 16 inside it.
    const exactMass = 1 + 2 * Math.asinh(1) - Math.PI / 6 + (15 * Math.PI) / 36;
    expect(sumOf(fine.fields.rho) / 64 ** 2 / exactMass).toBeCloseTo(1, 2);
  });

  it("converges on Sedov's blast from one hot cell", async () => {
    const on = async (cells) => measure(await builtIn('sedov', [cells, cells]), 'gpu');
    const [coarse, fine] = [await on(32), await on(64)];
    expectPositive(fine);
    expect(fine.errors.rho).toBeLessThan(Math.min(0.065, 0.75 * coarse.errors.rho));
    expect(Math.max(fine.drift('rho'), fine.drift('E'))).toBeLessThan(1e-6);
  });

  it('carries the interacting blast waves', async () => {
    const run = await measure(await builtIn('blast-waves'), 'gpu');
    expectPositive(run);
    expect(Math.max(run.drift('rho'), run.drift('E'))).toBeLessThan(1e-6);
    // Woodward and Colella's converged peak is about 6.45, at x = 0.78.
    const peak = largest(run.fields.rho);
    expect(peak).toBeGreaterThan(6.1);
    expect(run.fields.rho.indexOf(peak) / 800).toBeCloseTo(0.778, 2);
  });

  it.each([0, 1e-33])('breaks a dam onto h = %f', async (dry) => {
    const on = async (cells) =>
      measure(await builtIn('dam-break', [cells], { initial: { h: `x < 0 ? 1 : ${dry}` } }), 'gpu');
    const [coarse, fine] = [await on(200), await on(800)];
    expect(smallest(fine.fields.h)).toBeGreaterThanOrEqual(0);
    expect(magnitude(fine.fields.u)).toBeLessThan(2.01);
    expect(fine.drift('h')).toBeLessThan(1e-6);
    expect(fine.errors.h).toBeLessThan(Math.min(1e-3, 0.3 * coarse.errors.h));
  });
});

describe('random Riemann data over six decades', () => {
  const size = fc.integer({ min: -3000, max: 3000 }).map((exponent) => 10 ** (exponent / 1000));
  const velocity = fc.tuple(size, fc.constantFrom(-1, 0, 1)).map(([speed, sign]) => speed * sign);
  const side = fc.record({ rho: size, u: velocity, v: velocity, p: size });
  const sides = fc.tuple(side, side, side, side);
  const boundaries = fc.constantFrom('wall', 'periodic');

  it.each([
    [[48], 100],
    [[12, 12], 10],
  ])('finish on %j cells, positive and conserved', async (cells, numRuns) => {
    const names = cells.length === 1 ? ['rho', 'u', 'p'] : ['rho', 'u', 'v', 'p'];
    const property = fc.asyncProperty(sides, boundaries, async (states, kind) => {
      const row = (name, first) => `x < 0.5 ? ${states[first][name]} : ${states[first + 1][name]}`;
      const formula = (name) => (cells.length === 1 ? row(name, 0) : `y < 0.5 ? (${row(name, 0)}) : (${row(name, 2)})`);
      const initial = Object.fromEntries(names.map((name) => [name, formula(name)]));
      const run = await measure(
        { equation: 'euler', grid: { cells }, initial, boundaries: kind, time: { steps: 40 } },
        'gpu',
      );
      expectPositive(run);
      expect(Math.max(run.drift('rho'), run.drift('E'))).toBeLessThan(1e-5);
      // The time step must not have collapsed: no speed may be far beyond the fastest at the start.
      const fastest = Math.max(...states.map(({ rho, u, v, p }) => Math.hypot(u, v) + Math.sqrt((1.4 * p) / rho)));
      expect(run.time * fastest * cells[0]).toBeGreaterThan(40 / 8);
    });
    await fc.assert(property, { seed: 1974, numRuns });
  });

  it('finish in shallow water, wet and dry, over a bed with a step', async () => {
    const depth = fc.oneof(fc.constant(0), size, size);
    const property = fc.asyncProperty(
      size,
      depth,
      velocity,
      velocity,
      size,
      async (left, right, uLeft, uRight, relief) => {
        const run = await measure(
          {
            equation: { name: 'shallow-water', bed: `${relief} * (sin(9 * x) + (x > 0.7))` },
            grid: { cells: 48 },
            initial: { h: `x < 0.5 ? ${left} : ${right}`, u: `x < 0.5 ? ${uLeft} : ${uRight}` },
            boundaries: 'wall',
            time: { steps: 60 },
          },
          'gpu',
        );
        expect(smallest(run.fields.h)).toBeGreaterThanOrEqual(0);
        expect(run.drift('h')).toBeLessThan(1e-5);
        const fall = Math.sqrt(9.81 * (Math.max(left, right) + 3 * relief));
        expect(magnitude(run.fields.u)).toBeLessThan(2 * (Math.max(Math.abs(uLeft), Math.abs(uRight)) + 2 * fall));
      },
    );
    await fc.assert(property, { seed: 1974, numRuns: 40 });
  });
});
