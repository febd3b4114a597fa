import { describe, expect, it } from 'vitest';
import { costOf } from '../../../src/ir/plan/cost.js';
import { ATMOSPHERES, AT_REST, CROSSING, G, HEIGHT, R, atmosphere } from '../../support/atmospheres.js';
import { planOf } from '../../support/plan.js';
import { readAll, solve, start, type Where } from '../../support/run.js';

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The highest Mach number, looked for often while the first waves cross, and the greatest change of temperature. */
async function unrest(caseObject, where: Where = 'wasm') {
  const simulation = await start(caseObject, where);
  const before = await readAll(simulation);
  let mach = 0;
  for (let look = 1; look <= 20; look++) {
    await simulation.runUntil(caseObject.time.end * (look / 20) ** 3);
    mach = Math.max(mach, largest((await simulation.read('mach')).data));
  }
  const { p, rho } = await readAll(simulation);
  simulation.destroy();
  const gain = total(rho) / total(before.rho) - 1;
  return { mach, gain, warming: largest(p.map((value, i) => (value * before.rho[i]) / (rho[i] * before.p[i]) - 1)) };
}

const ISENTROPIC_GAS = {
  equation: { name: 'isentropic-euler', kappa: 98000 / (98000 / (R * 310)) ** 1.4 },
  initial: { rho: AT_REST.rho },
};
const box = (cells: number[], more = {}) => ({ grid: { cells, upper: cells.map(() => HEIGHT), ...more } });
const BALL = { ...box([16, 16]), bodies: [{ shape: 'circle', center: [11_000, 7000], radius: 4600 }] };
const HILL = { map: { y: `y + (1 - y / ${HEIGHT}) * 2500 * exp(-(x / 5000 - 2)^2)` } };

describe('an atmosphere at rest, in f32', () => {
  it.each(Object.keys(ATMOSPHERES))('stays so for 200 crossings, and its walls do not heat: %s', async (kind) => {
    const { mach, warming } = await unrest(atmosphere(kind));
    expect(mach).toBeLessThan(1e-5);
    expect(warming).toBeLessThan(1e-4);
  });

  it.each(Object.keys(ATMOSPHERES))('gains no mass through an open top: %s', async (kind) => {
    const { mach, gain } = await unrest(atmosphere(kind, { boundaries: ['wall', 'outflow'] }));
    expect(mach).toBeLessThan(2e-5);
    expect(Math.abs(gain)).toBeLessThan(1e-4);
  });

  it.each([
    ['between the default sides', atmosphere('standard', { ...box([4, 20]), boundaries: undefined }, [0, 1])],
    ['along y', atmosphere('standard', box([3, 20]), [0, 1])],
    ['against z', atmosphere('isothermal', box([2, 2, 16]), [0, 0, -1])],
    ['at a slant', atmosphere('isothermal', box([10, 12]), [0.6, 0.8])],
    ['stretched', atmosphere('standard', box([20], { stretch: { x: 'exp(x / 20000)' } }))],
    ['over a hill', atmosphere('isothermal', box([10, 14], HILL), [0, 1])],
    ['round a body', atmosphere('isothermal', BALL, [0, 1])],
    ['round an axis', atmosphere('standard', box([16, 4], { geometry: 'axisymmetric' }), [1, 0])],
    ['in a duct', atmosphere('isentropic', box([20], { area: '1 + x / 9000' }))],
    ['of isentropic-euler', atmosphere('isentropic', ISENTROPIC_GAS)],
    [
      'of isentropic-euler at gamma = 1',
      atmosphere('isothermal', { ...ISENTROPIC_GAS, equation: { name: 'isentropic-euler', gamma: 1, kappa: R * 240 } }),
    ],
    [
      'viscous',
      atmosphere('standard', { equation: { name: 'navier-stokes', R, viscosity: 1.8e-5 }, boundaries: 'no-slip' }),
    ],
    [
      'between prescribed sides',
      atmosphere('standard', { ...box([4, 20]), boundaries: { type: 'dirichlet', ...AT_REST } }, [0, 1]),
    ],
    [
      'of light gas on heavy',
      atmosphere('isothermal', {
        ...box([24]),
        initial: { rho: 'x < 12000 ? 1.2 : 0.1', p: `2e5 - ${G} * (x < 12000 ? 1.2 : 0.1) * (x - 12000)` },
      }),
    ],
  ])('stays so %s', async (_, caseObject) => {
    expect((await unrest(caseObject)).mach).toBeLessThan(2e-5);
  });

  it.each([
    ['euler', atmosphere('standard', { time: { end: 20 * CROSSING } })],
    ['isentropic-euler', atmosphere('isentropic', { ...ISENTROPIC_GAS, time: { end: 20 * CROSSING } })],
    ['round a body', atmosphere('isentropic', { ...BALL, time: { end: 5 * CROSSING } }, [0, 1])],
  ])('stays so on the GPU: %s', async (_, caseObject) => {
    expect((await unrest(caseObject, 'gpu')).mach).toBeLessThan(2e-5);
  });
});

// In f32 the rounding of the densities is enough to stir it, to about Mach 1e-4.
it.each([
  ['over a hill', box([10, 14], HILL)],
  ['round a body', BALL],
])('lets no error of the scheme overturn a neutral atmosphere %s', async (_, changes) => {
  const neutral = atmosphere('isentropic', changes, [0, 1]);
  expect((await unrest(neutral, 'wasm-f64')).mach).toBeLessThan(1e-7);
});

describe('a pulse of 1e-4', () => {
  const bump = '(1 + 1e-4 * exp(-((x - 7000) / 1800)^2))';
  const pulse = { initial: { ...AT_REST, p: `pascal * ${bump}` } };
  it.each([
    ['isothermal', pulse],
    ['isentropic', pulse],
    ['standard', pulse],
    ['isentropic', { ...ISENTROPIC_GAS, initial: { rho: `${AT_REST.rho} * ${bump}` } }],
  ])('converges at second order, after it has met both walls: %s', async (kind, changes) => {
    const runs = [];
    for (const cells of [200, 400, 800])
      runs.push(
        (await solve(atmosphere(kind, { ...changes, ...box([cells]), time: { end: 80 } }), 'wasm-f64')).fields.u,
      );
    const [coarse, fine] = [0, 1].map(
      (k) =>
        total(runs[k].map((u, i) => Math.abs(u - (runs[k + 1][2 * i] + runs[k + 1][2 * i + 1]) / 2))) / runs[k].length,
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.85);
    expect(fine / largest(runs[2])).toBeLessThan(1e-3);
  });
});

it("rings at the frequency of Lamb's dispersion relation", async () => {
  // Between walls, u = exp(z / 2H) sin(k z) cos(omega t) with omega^2 = c^2 (k^2 + 1 / 4H^2).
  const [k, scale] = [Math.PI / HEIGHT, (R * 240) / G];
  const omega = Math.sqrt(1.4 * R * 240 * (k ** 2 + 0.25 / scale ** 2));
  const initial = { ...AT_REST, u: `1e-3 * exp(x / ${2 * scale}) * sin(${k} * x)` };
  const run = await solve(atmosphere('isothermal', { ...box([100]), initial, time: { end: 7 / omega } }), 'wasm-f64');
  const error = largest(run.fields.u.map((u, i) => u - run.initial.u[i] * Math.cos(7)));
  expect(error / largest(run.initial.u)).toBeLessThan(2e-3);
});

describe('gas that falls', () => {
  const falling = (initial, boundaries: unknown = 'wall') => ({
    equation: { name: 'euler', gravity: [-2] },
    grid: { cells: [80] },
    initial,
    boundaries,
    time: { end: 2 },
  });

  it('keeps the sum of its own and its potential energy', async () => {
    const run = await solve(falling({ rho: 'x < 0.4 ? 0.2 : 1', p: 'x < 0.7 ? 1 : 3' }), 'wasm-f64');
    const [before, after] = [run.initial, run.fields].map(({ E, rho }) =>
      total(E.map((energy, i) => energy + (2 * rho[i] * (i + 0.5)) / 80)),
    );
    expect(after / before).toBeCloseTo(1, 12);
  });

  it('stays cold and in one piece if it has no pressure', async () => {
    const { fields } = await solve(
      falling({ rho: '1 + 0.8 * sin(2 * pi * x)', p: 0 }, { type: 'dirichlet', rho: 1, u: '-2 * t', p: 0 }),
      'wasm',
    );
    expect(largest(fields.u.map((u) => u + 4))).toBeLessThan(1e-3);
    expect(largest(fields.p)).toBeLessThan(1e-4);
  });

  it('is the same on the GPU when it lands, cold, and needs the guard', async () => {
    const landing = { ...falling({ rho: '1 + 50 * exp(-(15 * x - 9)^2)', p: 0 }), time: { end: 0.6 } };
    const [gpu, reference] = [await solve(landing, 'gpu'), await solve(landing, 'f32')];
    expect(gpu.correctedCells).toBeGreaterThan(0);
    const difference = total(gpu.fields.rho.map((rho, i) => Math.abs(rho - reference.fields.rho[i])));
    expect(difference / total(reference.fields.rho)).toBeLessThan(1e-3);
  });
});

it('costs no pass over the grid', () => {
  const weighty = atmosphere('standard', box([8, 8]), [0, 1]);
  expect(costOf(planOf(weighty))).toEqual(costOf(planOf({ ...weighty, equation: 'euler' })));
});
