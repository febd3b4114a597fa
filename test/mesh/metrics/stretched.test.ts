import { describe, expect, test } from 'vitest';
import { readGrid } from '../../../src/case/problem.js';
import { cellSizes } from '../../../src/mesh/grid/positions.js';
import { largest, magnitude, smallest } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { expectGpuAgrees, kept, ordersOf } from './support.js';

const SIZES = { pike: [160, 320], cluster: [152, 304], 'van-der-corput': [126, 254] };

test("the patterns are the paper's", () => {
  const widths = (cells: number, stretch: string, unit: number) =>
    Array.from(cellSizes(readGrid({ cells, stretch })), (width) => Number((width * unit).toFixed(9)));
  expect(widths(8, 'pike', 16)).toEqual([1, 1, 3, 3, 1, 1, 3, 3]);
  expect(widths(6, 'van-der-corput', 48)).toEqual([9, 5, 13, 3, 11, 7]);
  expect(widths(19, 'cluster', 40).join('')).toBe('8111111118111111118');
});

/** With gamma = 3, u + c and u - c each obey Burgers' equation. Here u - c is constant: a simple wave. */
const simpleWave = (scheme, stretch) => (cells: number) => {
  const define: Record<string, string> = { w0: '1' };
  for (let round = 1; round <= 14; round++) define[`w${round}`] = `1 + 0.1 * sin(2 * pi * (x - t * w${round - 1}))`;
  const state = { rho: '(w14 + 1) / 2', u: '(w14 - 1) / 2', p: '((w14 + 1) / 2)^3 / 3' };
  const equation = { name: 'euler', gamma: 3 };
  const grid = { cells, stretch };
  return { equation, define, grid, initial: state, boundaries: 'periodic', scheme, time: { end: 0.4 }, exact: state };
};

const onPike =
  (scheme, equation, initial, exact = initial) =>
  (n: number) => {
    const grid = { cells: [n, n], stretch: 'pike' };
    return { equation, grid, initial, boundaries: 'periodic', scheme, time: { end: 0.3 }, exact };
  };

describe.each(['ww', 'wwjp', 'limited-lax-wendroff'])('%s', (scheme) => {
  // A limiter clips extrema, so the default scheme is measured in the mean.
  const norm = scheme.startsWith('ww') ? 'max' : 'l1';

  test.each(Object.entries(SIZES))('is second order on the %s grid', async (stretch, usual) => {
    // On Pike's grid the limited scheme comes to its order late: 1.65 from 160 to 320 cells.
    const sizes = norm === 'l1' && stretch === 'pike' ? [640, 1280] : usual;
    expect((await ordersOf(simpleWave(scheme, stretch), sizes, 'rho'))[norm]).toBeGreaterThan(1.8);
  });

  test("is second order on Pike's grid in 2D", async () => {
    const rho = '1 + 0.2 * sin(2 * pi * (x - t)) * sin(2 * pi * (y - 0.5 * t))';
    const gas = onPike(scheme, 'euler', { rho, u: 1, v: 0.5, p: 1 }, { rho });
    expect((await ordersOf(gas, norm === 'l1' ? [80, 160] : [40, 80], 'rho'))[norm]).toBeGreaterThan(1.8);
    const p = 'sin(2 * pi * (x + y - sqrt(2) * t))';
    const sound = onPike(scheme, 'acoustics', { p, u: `${p} / sqrt(2)`, v: `${p} / sqrt(2)` });
    expect((await ordersOf(sound, [40, 80], 'p'))[norm]).toBeGreaterThan(1.8);
  });

  test('conserves, and agrees on the GPU', async () => {
    const run = await expectGpuAgrees({
      equation: 'euler',
      grid: { cells: [16, 14], stretch: { x: 'pike', y: 'exp(2 * y)' } },
      initial: { rho: 1, p: '1 + exp(-20 * ((x - 0.4)^2 + (y - 0.3)^2))' },
      boundaries: { x: 'periodic', y: 'wall' },
      scheme,
      dissipation: scheme === 'ww' ? 'switched-shuman' : [],
      time: { steps: 40 },
    });
    expect(kept(run, 'E')).toBeCloseTo(1, 13);
  });
});

test.each(Object.entries(SIZES))(
  'the default scheme makes no new extremum on the %s grid',
  async (stretch, [cells]) => {
    const custom = { name: 'custom', variables: ['q'], flux: ['q'], speed: 1 };
    for (const equation of ['advection', custom]) {
      const initial = { q: 'abs(x - 0.3) < 0.15 ? 1 : 0' };
      const { fields } = await solve(
        { equation, grid: { cells, stretch }, initial, boundaries: 'periodic', time: { end: 0.5 } },
        'wasm-f64',
      );
      expect(smallest(fields.q)).toBeGreaterThan(-1e-12);
      expect(largest(fields.q)).toBeLessThan(1 + 1e-12);
      expect(largest(fields.q)).toBeGreaterThan(0.99);
    }
  },
);

test('initial data and vorticity use the true positions', async () => {
  const grid = { cells: [3, 8], edges: { x: [-1, 0, 0.5, 3] }, stretch: { y: 'pike' } };
  const initial = { rho: '2 + x', u: '-y', v: 'x', p: 1 };
  const { fields } = await solve({ equation: 'euler', grid, initial, time: { steps: 0 } }, 'f64');
  expect(Array.from(fields.rho.subarray(0, 3))).toEqual([1.5, 2.25, 3.75]);
  expect(magnitude([1, 2, 3, 4, 5, 6].map((row) => fields.vorticity[3 * row + 1] - 2))).toBeLessThan(1e-12);
});
