import { expect, test } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { nozzleFlow } from '../../../validation/nozzle.js';
import { FILTERED } from '../../mesh/metrics/support.js';
import { builtIn } from '../../support/cases.js';
import { largest, maxDifference, meanDifference, sample } from '../../support/compare.js';
import { readAll, start, type Where } from '../../support/run.js';

async function settle(caseObject, where: Where) {
  const simulation = await start(caseObject, where);
  try {
    await simulation.step(caseObject.time.steps);
    const { steps, steady, grid, residualHistory: history } = simulation;
    return { steps, ...steady, grid, history, fields: await readAll(simulation) };
  } finally {
    simulation.destroy();
  }
}

const area = (x: number) => 1 + 2.2 * (x - 1.5) ** 2;
const NI = { scheme: 'ni', dissipation: 'jameson' };

test.each([
  ['the default scheme on the GPU', {}, 'gpu', 100],
  ['the default scheme', {}, 'wasm', 200],
  ['MacCormack', { scheme: 'maccormack', dissipation: 'jameson' }, 'wasm', 200],
  ['filtered rotated Richtmyer', FILTERED, 'wasm', 200],
] as const)("the nozzle's shock stands within a cell of its place, with %s", async (_, method, where, cells) => {
  const time = { steps: 6000, steady: { tolerance: 5e-5, local: true } };
  const { fields } = await settle(await builtIn('nozzle', [cells], { ...method, time }), where);
  const exact = nozzleFlow(area, 1.5, 3, 0.6784);
  const middle = (exact.pressure(exact.shock - 1e-9) + exact.pressure(exact.shock + 1e-9)) / 2;
  const last = fields.p.findLastIndex((p) => p < middle);
  const found = ((last + 0.5 + (middle - fields.p[last]) / (fields.p[last + 1] - fields.p[last])) * 3) / cells;
  expect(Math.abs(found - exact.shock)).toBeLessThan(3 / cells);
});

// The limited scheme leaves a small kink at the sonic point.
test.each([
  [{}, 1.7],
  [NI, 1.9],
])('isentropic nozzle flow converges with %o at order %f', async (method, order) => {
  const exact = nozzleFlow(area, 1.5, 3);
  const errors = [];
  for (const cells of [160, 320]) {
    const changes = {
      ...method,
      initial: { rho: '1 - 0.31 * x', u: 'x / 2', p: '1 - 0.33 * x' },
      boundaries: { x: [{ type: 'reservoir', rho: 1, p: 1 }, 'extrapolate'] },
      time: { steps: 9000, steady: { tolerance: 1e-8, local: true } },
    };
    const { fields, grid } = await settle(await builtIn('nozzle', [cells], changes), 'wasm-f64');
    errors.push(meanDifference(fields.p, sample(grid, exact.pressure)));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order);
});

const bump = (cells: number[], steady, method = {}) =>
  builtIn('ni-bump', cells, { ...method, time: { steps: 9000, steady } });

test('every back end stops at the first step below the tolerance, and has the whole history', async () => {
  const given = await bump([24, 8], { tolerance: 1e-3, local: true, multigrid: 2 });
  const reference = await settle(given, 'f64');
  for (const where of ['gpu', 'wasm', 'f32'] as const) {
    const { steps, converged, history, fields } = await settle(given, where);
    expect([steps, converged]).toEqual([reference.steps, true]);
    expect(history.steps).toEqual(Array.from({ length: steps }, (_, step) => step + 1));
    expect(history.residuals.findIndex((residual) => residual < 1e-3)).toBe(steps - 1);
    expect(maxDifference(history.residuals, reference.history.residuals)).toBeLessThan(5e-6);
    expect(maxDifference(fields.p, reference.fields.p)).toBeLessThan(2e-5);
  }
});

test('the residual is the largest relative change per unit of Courant number', async () => {
  // Upwinding moves half of the step's height of 1 across a face, and the largest value is 4.
  const initial = { q: 'x < 0.5 ? 4 : 3' };
  const given = {
    equation: 'advection',
    grid: { cells: 8 },
    initial,
    scheme: 'rusanov',
    time: { steps: 1, cfl: 0.5, steady: 0 },
  };
  for (const where of ['gpu', 'f64'] as const) expect((await settle(given, where)).residual).toBeCloseTo(0.25, 6);
});

test('a short step onto an output time does not pass for a steady state', async () => {
  const simulation = await start(await builtIn('sod', [32], { time: { end: 1, steady: 1e-3 } }), 'wasm');
  await simulation.runUntil(1e-12);
  await simulation.runUntil(0.1);
  expect([simulation.time, simulation.steady.converged]).toEqual([0.1, false]);
  simulation.destroy();
});

test('local steps and multigrid save steps, and multigrid leaves the answer alone', async () => {
  const runs = [];
  for (const options of [{}, { local: true }, { local: true, multigrid: 3 }]) {
    runs.push(await settle(await bump([48, 16], { tolerance: 1e-8, ...options }), 'wasm-f64'));
  }
  const [plain, local, multigrid] = runs;
  expect(runs.map(({ converged }) => converged)).toEqual([true, true, true]);
  expect(local.steps).toBeLessThan(0.7 * plain.steps);
  expect(multigrid.steps).toBeLessThan(0.5 * local.steps);
  expect(maxDifference(multigrid.fields.p, local.fields.p)).toBeLessThan(1e-5);
  expect(meanDifference(plain.fields.p, local.fields.p)).toBeLessThan(2e-3);
});

test('a scheme that alternates its sweeps converges too', async () => {
  const scheme = { name: 'limited-lax-wendroff', limiter: 'minmod' };
  const run = await settle(await bump([36, 12], { tolerance: 1e-5, local: true }, { scheme, dissipation: [] }), 'wasm');
  expect(run.converged).toBe(true);
  expect(largest(run.fields.mach)).toBeGreaterThan(1);
});

test('the fitted blunt body has the pitot pressure and the stand-off of Billig (1967)', async () => {
  const time = { steps: 500, steady: { tolerance: 0, local: true } };
  const { fields } = await settle(await builtIn('fitted-blunt-body', [28, 32], { time }), 'wasm');
  const standoff = (0.7 * fields.p.subarray(0, 28).reduce((cells, p) => cells + Math.min((p - 1) / 40.8, 1), 0)) / 28;
  expect(Math.abs(fields.p[27] / 46.815 - 1)).toBeLessThan(0.02);
  expect(Math.abs(standoff / (0.386 * Math.exp(4.67 / 36)) - 1)).toBeLessThan(0.04);
});

test('local steps work round an immersed body, on a stretched grid about an axis', async () => {
  const { fields } = await settle(
    {
      equation: 'euler',
      grid: {
        cells: [40, 40],
        lower: [-2, 0],
        upper: [0, 2.5],
        geometry: 'axisymmetric',
        stretch: { y: 'sinh(0.6 * y)' },
      },
      freestream: { mach: 3 },
      bodies: [{ shape: 'circle', center: [0, 0], radius: 1 }],
      time: { steps: 400, steady: { tolerance: 0, local: true } },
    },
    'wasm',
  );
  expect(Math.abs(fields.p[19] / 12.06 - 1)).toBeLessThan(0.03);
});

test.each(['gpu', 'f64'] as const)('a step far too long is not taken for a steady state, on %s', async (where) => {
  const { converged, residual } = await settle(
    {
      equation: 'burgers',
      grid: { cells: 16 },
      initial: { u: 1 },
      boundaries: { x: [{ type: 'inflow', u: 1e6 }, 'outflow'] },
      scheme: 'rusanov',
      time: { steps: 1, dt: 0.01, steady: 1e-4 },
    },
    where,
  );
  expect(converged).toBe(false);
  expect(residual).toBeCloseTo(0.01, 6);
});

test.each(['wilson', 'crowley', { name: 'crank-nicolson', form: 'iterated' }, { name: 'hybrid', high: 'wilson' }])(
  'multigrid is refused with %j, whose short waves it would amplify',
  async (scheme) => {
    const given = await builtIn('sod', [32], { scheme, time: { steps: 9, steady: { tolerance: 0, multigrid: 3 } } });
    expect(() => readProblem(given)).toThrow(/^time.steady.multigrid: it is not stable/);
  },
);
