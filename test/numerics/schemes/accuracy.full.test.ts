import { describe, expect, it } from 'vitest';
import { loadCase } from '../../../host/node/case-file.js';
import { solveRiemann } from '../../../src/post/exact/riemann.js';
import { BARE, FILTERED, SOD, smoothCase } from '../../host/gpu/cases.js';
import { magnitude, maxDifference, meanDifference, nonEmpty, sample, sumOf } from '../../support/compare.js';
import { solve } from '../../support/run.js';

describe('order of accuracy', () => {
  const [gamma, end] = [1.4, 0.15];

  /** A simple sound wave along the diagonal: it steepens, so every term of the flux is tried. */
  async function error(cells: number[]) {
    const root = Math.sqrt(cells.length);
    const along = `(${cells.map((_, axis) => 'xyz'[axis]).join(' + ')})`;
    const { fields, grid } = await solve(
      {
        ...BARE,
        define: { speed: `0.05*sin(2*pi*${along})`, c: `1 + ${(gamma - 1) / 2}*speed` },
        equation: { name: 'euler', gamma },
        grid: { cells },
        initial: {
          rho: `c^${2 / (gamma - 1)}`,
          p: `c^${(2 * gamma) / (gamma - 1)}/${gamma}`,
          ...Object.fromEntries(cells.map((_, axis) => ['uvw'[axis], `speed/${root}`])),
        },
        boundaries: 'periodic',
        time: { end },
      },
      'f64',
    );
    const exact = sample(grid, (x, y, z) => {
      let speed = 0;
      for (let round = 0; round < 14; round++) {
        speed = 0.05 * Math.sin(2 * Math.PI * (x + y + z - root * end * (1 + ((gamma + 1) / 2) * speed)));
      }
      return (1 + ((gamma - 1) / 2) * speed) ** (2 / (gamma - 1));
    });
    return meanDifference(fields.rho, exact);
  }

  it.each([[[128]], [[48, 32]], [[28, 24, 32]]])('is at least 1.9 on a smooth Euler wave, from %j', async (cells) => {
    const order = Math.log2((await error(cells)) / (await error(cells.map((count) => 2 * count))));
    expect(order).toBeGreaterThanOrEqual(1.9);
  });
});

describe.each([
  ['f64', 1e-12],
  ['f32', 1e-5],
  ['gpu', 1e-5],
])('periodic totals on %s', (where, bound) => {
  it.each([
    ['euler', [130], FILTERED],
    ['euler', [24, 17], FILTERED],
    ['euler', [7, 6, 5], BARE],
    ['burgers', [24, 17], { dissipation: ['shuman'] }],
  ])(`hold to ${bound} over 1,000 steps: %s %j`, async (equation, cells, changes) => {
    const { initial, fields } = await solve(smoothCase(equation, cells, { ...changes, time: { steps: 1000 } }), where);
    for (const name of nonEmpty(
      Object.keys(fields).filter((name) => (equation === 'euler' ? /^(rho|E)/ : /^u$/).test(name)),
    )) {
      expect(maxDifference(fields[name], initial[name])).toBeGreaterThan(1e-3);
      const drift = Math.abs(sumOf(fields[name]) - sumOf(initial[name])) / sumOf(initial[name].map(Math.abs));
      expect(drift, name).toBeLessThan(bound);
    }
  });
});

it.each([
  ['f64', 2 ** -52],
  ['gpu', 2 ** -23],
])('configuration 4 stays symmetric about the diagonal on %s', async (where, roundoff) => {
  const n = 64;
  const caseObject = { ...(await loadCase('riemann2d-4')), ...FILTERED, grid: { cells: [n, n] } };
  const { rho, u, v, p } = (await solve(caseObject, where)).fields;
  const transposed = (values) => values.map((_, cell) => values[(cell % n) * n + Math.floor(cell / n)]);
  expect(magnitude(rho)).toBeGreaterThan(1.7);
  for (const [a, b] of [
    [rho, rho],
    [u, v],
    [p, p],
  ]) {
    const asymmetry = maxDifference(a, transposed(b)) / magnitude(a) / roundoff;
    expect(asymmetry).toBeLessThan(64);
  }
});

it.each(['f64', 'gpu'])("Sod's tube on 128 cells has a mean density error under 1.2e-2 on %s", async (where) => {
  const { fields, grid } = await solve(SOD, where);
  const exact = solveRiemann({ rho: 1, u: 0, p: 1 }, { rho: 0.125, u: 0, p: 0.1 }, 1.4);
  const error = meanDifference(
    fields.rho,
    sample(grid, (x) => exact((x - 0.5) / 0.2).rho),
  );
  expect(error).toBeLessThan(1.2e-2);
});
