import { describe, expect, test } from 'vitest';
import { HARDWARE } from '../../../../shaders/profiles.js';
import { linearSchemeOf } from '../../../../src/case/linearize.js';
import { storagesRead, storagesWritten } from '../../../../src/ir/kernel/kernel.js';
import { chooseShape } from '../../../../src/ir/kernel/shape.js';
import { gas, runIn } from '../../../compile/decomposition/cases.js';
import { COLD_SHARE, largest, leastInternalShare, maxDifference, smallest } from '../../../support/compare.js';
import { planOf } from '../../../support/plan.js';
import { solve } from '../../../support/run.js';
import { roughGas, roughScalar } from '../flows.js';

/** Equations 5 and 12 of the paper, term by term, for Burgers' equation. Fields are functions of half-indices. */
function publishedStep(w, [lx, ly]: number[]) {
  const memo =
    (f, seen = new Map()) =>
    (i, j) =>
      seen.get(`${i} ${j}`) ?? seen.set(`${i} ${j}`, f(i, j)).get(`${i} ${j}`);
  const mx = (f) => (i, j) => (f(i + 0.5, j) + f(i - 0.5, j)) / 2;
  const my = (f) => (i, j) => (f(i, j + 0.5) + f(i, j - 0.5)) / 2;
  const mean = (f, x, y) => (x ? mx(mean(f, x - 1, y)) : y ? my(mean(f, 0, y - 1)) : f);
  /** lambda times the differences of the fluxes, with these powers of mu along and across each difference. */
  const loss = (state, along, across) => (i, j) => {
    const flux = (x, y) => state(x, y) ** 2 / 2;
    const [f, g] = [mean(flux, along, across), mean(flux, across, along)];
    return lx * (f(i + 0.5, j) - f(i - 0.5, j)) + ly * (g(i, j + 0.5) - g(i, j - 0.5));
  };
  const stage = (means, losses) =>
    memo(
      (i, j) =>
        means.reduce((sum, [weight, x, y]) => sum + weight * mean(w, x, y)(i, j), 0) -
        losses.reduce((sum, [weight, ...term]) => sum + weight * loss(...term)(i, j), 0),
    );
  // prettier-ignore
  const w1 = stage([[1, 1, 1]], [[1 / 6, w, 0, 1]]),
    w2 = stage([[11 / 6, 0, 0], [-4 / 3, 2, 0], [-4 / 3, 0, 2], [11 / 6, 2, 2]], [[1 / 4, w1, 0, 1], [1 / 12, w, 1, 0]]),
    w3 = stage(
      [[17 / 12, 1, 1], [5 / 6, 3, 1], [5 / 6, 1, 3], [-25 / 12, 3, 3]],
      [[5, w2, 0, 1], [5, w1, 1, 0], [-95 / 8, w1, 1, 2], [-22 / 3, w, 0, 1], [15 / 2, w, 0, 3], [65 / 24, w, 2, 1]],
    );
  // prettier-ignore
  return stage([[1, 0, 0]], [
    [1 / 5, w3, 0, 1], [2, w2, 1, 0], [-1 / 2, w2, 1, 2], [-1 / 5, w1, 0, 1], [1, w1, 0, 3], [-2, w1, 2, 1],
    [-10 / 3, w, 1, 0], [25 / 6, w, 1, 2], [-7 / 6, w, 1, 4], [8 / 3, w, 3, 0], [-11 / 6, w, 3, 2],
  ]);
}

test('a step of form 12 in 2D is the one that the paper lists', async () => {
  const dt = 0.04;
  const { initial, fields, grid } = await solve(
    { ...roughScalar(2), scheme: { name: 'four-step', form: 12 }, time: { steps: 1, dt } },
    'f64',
  );
  const [nx, ny] = grid.cells;
  const ratios = grid.cells.map((count, axis) => (dt * count) / grid.upper[axis]);
  const after = publishedStep((i, j) => initial.u[((i + nx) % nx) + nx * ((j + ny) % ny)], ratios);
  const expected = fields.u.map((_, cell) => after(cell % nx, Math.floor(cell / nx)));
  expect(maxDifference(fields.u, expected)).toBeLessThan(1e-13);
});

test('the default form has the amplification factor that the paper prints', () => {
  const linear = linearSchemeOf({ scheme: 'four-step', dimensions: 2 });
  const [a, b] = linear.choose({ velocity: [0.4, 1] }, 0.9).courants;
  const wavenumber = [1.3, -2.1];
  const [[xi, eta], [cx, cy]] = [Math.sin, Math.cos].map((f) => wavenumber.map((angle) => f(angle / 2)));
  // The paper's A and B are those of u_t = A u_x + B u_y.
  const [M, R] = [-(a * xi * cy + b * eta * cx), -xi * eta * (a * eta * cx + b * xi * cy)];
  const [cc, ss] = [cx * cy, xi ** 2 + eta ** 2];
  const { re, im } = linear.amplification(wavenumber);
  const real = 1 - 2 * M ** 2 * (1 + ss / 3 - (xi * eta) ** 2) - (4 * cc * M * R + 2 * R ** 2 - 2 * M ** 4) / 3;
  expect(re[0]).toBeCloseTo(real, 12);
  expect(im[0]).toBeCloseTo(2 * cc * M * (1 + (2 * ss) / 3) + (2 * R - 4 * cc * M ** 3 - 8 * M ** 2 * R) / 3, 12);
});

test.each([2, 3])(
  'in %i D, data that do not vary along the last axis get the scheme of one dimension less',
  async (d) => {
    const flat = { ...roughScalar(d - 1), scheme: 'four-step', time: { steps: 2, dt: 0.02 } };
    const deep = { ...flat, grid: { cells: [...flat.grid.cells, 2], upper: [...flat.grid.upper, 1] } };
    const [{ u: plane }, { u: box }] = [(await solve(flat, 'f64')).fields, (await solve(deep, 'f64')).fields];
    expect(maxDifference(box.slice(plane.length), plane)).toBeLessThan(1e-13);
  },
);

describe('the stored stages', () => {
  const run = { scheme: 'four-step', time: { steps: 4, dt: 0.02 } };

  test('keep every kernel of a 3D gas small, and the halo at two cells', () => {
    const { phases, layout } = planOf({ ...roughGas(3), ...run });
    const sizes = phases[0].kernels.map((kernel) => chooseShape(kernel, HARDWARE).code.body.length);
    expect(largest(sizes)).toBeLessThan(3000);
    expect(layout.halo).toEqual([2, 2, 2]);
  });

  test('leave room for the guard, a body and a section within eight storage buffers', () => {
    const grid = { cells: [16, 16], geometry: 'axisymmetric' };
    const bodies = [{ shape: 'circle', center: [0.5, 0], radius: 0.3 }];
    const body = { equation: 'euler', grid, bodies, initial: { rho: 1, p: 1 }, scheme: 'four-step' };
    const { kernels } = planOf({ ...body, time: { steps: 1 } }).phases[0];
    const counts = kernels.map((kernel) => new Set([...storagesRead(kernel), ...storagesWritten(kernel)]).size);
    // The reducers take one.
    expect(largest(counts)).toBeLessThan(8);
    expect(() => planOf({ ...body, time: { steps: 1, steady: { tolerance: 0, local: true } } })).toThrow(
      /^scheme: .*no local steps round bodies/,
    );
  });

  test('see a flat body as they see a wall', async () => {
    const initial = { p: 'exp(-20 * ((x - 0.6)^2 + (y - 0.5)^2))' };
    const sound = { ...run, equation: 'acoustics', initial, boundaries: 'wall' };
    const walled = await solve({ ...sound, grid: { cells: [12, 12], upper: [1, 0.75] } }, 'wasm-f64');
    const bodies = [{ shape: 'box', center: [0.5, 1.25], size: [3, 1] }];
    const immersed = await solve({ ...sound, grid: { cells: [12, 16] }, bodies }, 'wasm-f64');
    expect(maxDifference(immersed.fields.p.slice(0, 144), walled.fields.p)).toBeLessThan(1e-12);
  });

  test.each(['periodic', 'wall'])('give the same bits in three slabs, with %s sides', async (boundaries) => {
    const cut = { ...gas, boundaries, scheme: 'four-step' };
    expect(await runIn(3, cut, 'wasm')).toEqual(await runIn(1, cut, 'wasm'));
  });

  test("reach their margins in a large grid's blocks and marches, on the GPU", async () => {
    const flow = { ...roughScalar(2), ...run };
    const marching = { ...HARDWARE, invocations: 4, longestMarch: 5, widths: [2], blockGain: 1 };
    const [found, expected] = [await solve(flow, 'gpu', marching), await solve(flow, 'wasm')];
    expect(maxDifference(found.fields.u, expected.fields.u)).toBeLessThan(2e-5);
  });

  test('take the guard through a blast', async () => {
    const blast = { equation: 'euler', grid: { cells: [24, 24] }, boundaries: 'wall', scheme: 'four-step' };
    const initial = { rho: 1, p: 'x^2 + y^2 < 0.1 ? 1000 : 0.01' };
    const { fields, correctedCells, time } = await solve({ ...blast, initial, time: { end: 0.01 } }, 'wasm');
    expect(correctedCells).toBeGreaterThan(0);
    expect(smallest(fields.rho)).toBeGreaterThan(0);
    expect(leastInternalShare(fields)).toBeGreaterThan(COLD_SHARE);
    expect(time).toBe(0.01);
  });
});
