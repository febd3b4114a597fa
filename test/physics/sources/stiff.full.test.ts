import { describe, expect, it } from 'vitest';
import { defineEquation } from '../../../src/physics/equations/define.js';
import { solve, start, type Where } from '../../support/run.js';

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const RATES = [1, 40, 700, 2e4, 1e8];

/** Ordinary differential equations in each cell. With no wave to bound them, the steps are 16. */
const cells = (source, initial, k: number, end = 0.25) => ({
  define: { k },
  equation: {
    name: 'custom',
    variables: Object.keys(initial),
    flux: Object.keys(initial).map(() => 0),
    speed: 0,
    source,
  },
  grid: { cells: [20] },
  initial,
  boundaries: 'periodic',
  time: { end },
});

async function fieldsOf(caseObject, where: Where = 'wasm') {
  const { fields, steps } = await solve(caseObject, where);
  expect(steps).toBe(16);
  return fields;
}

function expectFractions(values) {
  expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...values)).toBeLessThan(1 + 1e-6);
}

describe.each(RATES)('at the rate %f, in the steps of the waves', (k) => {
  it('a gas relaxes to its temperature', async () => {
    const gas = {
      grid: { cells: [40] },
      initial: { rho: 2, u: 1, p: 6.02 },
      boundaries: 'periodic',
      time: { end: 0.25 },
    };
    const run = await solve(
      { ...gas, equation: { name: 'euler', source: { E: `${k} * (3 * rho - p) / 0.4` } } },
      'wasm',
    );
    expect(Math.abs(run.fields.p[0] - 6 - 0.02 * Math.exp(-k / 4))).toBeLessThan(5e-6);
    expect(run.steps).toBeLessThanOrEqual((await solve({ ...gas, equation: 'euler' }, 'wasm')).steps);
  });

  it('an exchange conserves, whether or not its formulas show that', async () => {
    const plain = await fieldsOf(cells({ a: '3 * k * b - k * a', b: 'k * (a - 3 * b)' }, { a: 1, b: 0 }, k));
    expect(Math.abs(plain.a[0] + plain.b[0] - 1)).toBeLessThan(1e-6);
    expect(Math.abs(plain.b[0] - 0.25 * (1 - Math.exp(-k)))).toBeLessThan(1e-4);
    const { a, b } = await fieldsOf(
      cells({ a: 'k * (b - a) / (2 + x)', b: 'k * (a - b)' }, { a: '1 / (2 + x)', b: 0 }, k),
    );
    expect(largest(a.map((value, i) => value * (2 + (i + 0.5) / 20) + b[i] - 1))).toBeLessThan(2e-6);
    if (k > 100) expect(largest(a.map((value, i) => value - b[i]))).toBeLessThan(1e-6);
  });

  it('a slow reaction goes on behind a fast one', async () => {
    const { a, b, c } = await fieldsOf(cells({ a: '-k * a', b: 'k * a - 4 * b', c: '4 * b' }, { a: 1, b: 0, c: 0 }, k));
    expect(Math.abs(b[0] - (k / (k - 4)) * (Math.exp(-1) - Math.exp(-k / 4)))).toBeLessThan(2e-4);
    expect(Math.abs(a[0] + b[0] + c[0] - 1)).toBeLessThan(1e-6);
    expectFractions([a[0], b[0], c[0]]);
  });

  it('a mode grows from a trace to its bound', async () => {
    const { initial, fields, steps } = await solve(cells({ q: 'k * q * (1 - q)' }, { q: 'x^6' }, k), 'wasm');
    const errors = fields.q.map((q, i) => q - 1 / (1 + (1 / initial.q[i] - 1) * Math.exp(-k / 4)));
    expect(largest(errors)).toBeLessThan(5e-3);
    expect(steps).toBe(16);
    expectFractions(fields.q);
  });

  it.each(['q^2', 'sqrt(q)', 'q / (1e-3 + q)', '(q > 0)'])('a fraction that burns as %s stops at zero', async (law) => {
    const { q, r } = await fieldsOf(cells({ q: `-k * ${law}`, r: `k * ${law}` }, { q: 'x', r: '1 - x' }, k));
    expectFractions([...q, ...r]);
    expect(largest(q.map((value, i) => value + r[i] - 1))).toBeLessThan(1e-6);
    expect(largest(q)).toBeLessThan(1.05 / (1 + k / 4));
  });

  it('each cell falls to its own side of an unstable state', async () => {
    const { q } = await fieldsOf(cells({ q: 'k * q * (1 - q) * (q - 0.3)' }, { q: 'x' }, k));
    expectFractions(q);
    expect([...q].map((value) => value > 0.3)).toEqual([...q].map((_, i) => i >= 6));
  });
});

it.each(['wasm', 'gpu'] as const)("solves Robertson's reactions: %s", async (where) => {
  const source = { a: '1e4 * b * c - 0.04 * a', b: '0.04 * a - 1e4 * b * c - 3e7 * b^2', c: '3e7 * b^2' };
  const { a, b, c } = await fieldsOf(cells(source, { a: 1, b: 0, c: 0 }, 1, 40), where);
  // The values at t = 40 that solvers of stiff equations are commonly checked by.
  [a[0] / 0.71583, b[0] / 9.1855e-6, c[0] / 0.28416].forEach((ratio) => expect(ratio).toBeCloseTo(1, 3));
});

it('takes two reactions that are 1e11 times faster than the step', async () => {
  const { a, b } = await fieldsOf(
    cells({ a: '-k * a', b: 'k * a - 3 * k * (b - 0.5) * (1 + a)' }, { a: 1, b: 0 }, 1e8, 2e4),
  );
  expect([a[0], b[0]]).toEqual([0, 0.5]);
});

it('follows a wave between two variables that is faster than the step', async () => {
  const { a, b } = await fieldsOf(cells({ a: 'k * b', b: '-k * a' }, { a: 1, b: 0 }, 60));
  expect(Math.hypot(a[0] - Math.cos(15), b[0] + Math.sin(15))).toBeLessThan(0.11);
  expect(Math.hypot(a[0], b[0])).toBeGreaterThan(0.98);
});

it('is of second order where it is mild', async () => {
  const errorAt = async (dt: number) =>
    (await solve({ ...cells({ q: '-k * q^2' }, { q: 1 }, 3), time: { end: 1, dt } }, 'f64')).fields.q[0] - 0.25;
  expect(Math.log2((await errorAt(0.02)) / (await errorAt(0.01)))).toBeCloseTo(2, 1);
});

/** One irreversible reaction that releases the heat 20, at an Arrhenius rate. */
function burning(k: number, activation: number) {
  const rate = `${k} * rho * fuel * exp(-${activation} * rho / p)`;
  return { equation: { name: 'euler', tracers: ['fuel'], source: { rho_fuel: `-${rate}`, E: `20 * ${rate}` } } };
}

describe('an Arrhenius reaction', () => {
  const vessel = (k: number, end: number) => ({
    ...burning(k, 30),
    grid: { cells: [4] },
    initial: { rho: 1, p: 2, fuel: 1 },
    boundaries: 'periodic',
    time: { end },
  });

  it('ignites when it should', async () => {
    // The time to burn half, by quadrature of dY / rate along T = 2 + 8 (1 - Y).
    const burnt = Array.from({ length: 5e4 }, (_, i) => (i + 0.5) / 1e5);
    const delay = total(burnt.map((z) => (1e-5 * Math.exp(30 / (2 + 8 * z))) / (1 - z))) / 1e5;
    const [before, after] = [
      await solve(vessel(1e5, 0.98 * delay), 'wasm'),
      await solve(vessel(1e5, 1.02 * delay), 'wasm'),
    ];
    expect(before.fields.fuel[0]).toBeGreaterThan(0.8);
    expect(after.fields.fuel[0]).toBeLessThan(1e-3);
  });

  it.each([1e8, 1e13])('burns out within a step, and releases just its heat: %f', async (k) => {
    const { fields, steps } = await solve(vessel(k, 0.3), 'wasm');
    expect(fields.fuel[0]).toBe(0);
    expect(fields.p[0]).toBeCloseTo(10, 4);
    expect(steps).toBe(16);
  });
});

describe('a detonation', () => {
  // Chapman-Jouguet: D = sqrt(c^2 + a) + sqrt(a) with a = (gamma^2 - 1) Q / 2, and sonic flow behind the front.
  const speed = Math.sqrt(1.4 + 9.6) + Math.sqrt(9.6);
  const p = (1 + speed ** 2) / 2.4;
  const rho = speed ** 2 / (1.4 * p);
  const behind = (burnt: number, fresh: number) => `x < 1 ? ${burnt} : ${fresh}`;
  const tube = (count: number, end: number, k = 150) => ({
    ...burning(k, 14),
    grid: { cells: [count], upper: [12] },
    initial: { rho: behind(rho, 1), u: behind(speed * (1 - 1 / rho), 0), p: behind(p, 1), fuel: behind(0, 1) },
    time: { end },
  });

  it('runs at the Chapman-Jouguet speed if it is resolved', async () => {
    const simulation = await start(tube(1200, 1.6), 'wasm');
    const fronts = [];
    for (const time of [0.6, 1.6]) {
      await simulation.runUntil(time);
      const fuel = (await simulation.read('fuel')).data;
      expectFractions(fuel);
      fronts.push(12 - total(fuel) / 100);
    }
    simulation.destroy();
    expect(Math.abs((fronts[1] - fronts[0]) / speed - 1)).toBeLessThan(0.01);
  });

  it('is the same on the GPU, however its steps are batched', async () => {
    const coarse = { ...tube(60, 0, 600), time: { steps: 12 } };
    const [gpu, reference, stepwise] = [
      await solve(coarse, 'gpu'),
      await solve(coarse, 'f32'),
      await start(coarse, 'gpu'),
    ];
    for (let step = 0; step < 12; step++) await stepwise.step(1);
    expect((await stepwise.read('p')).data).toEqual(gpu.fields.p);
    stepwise.destroy();
    expect(largest(gpu.fields.p.map((value, i) => value / reference.fields.p[i] - 1))).toBeLessThan(2e-3);
    expectFractions(gpu.fields.fuel);
  });
});

it("takes a program's source", async () => {
  const equation = defineEquation({
    name: 'relaxing',
    variables: ['q'],
    flux: (_, { q }) => ({ q }),
    speed: () => 1,
    source: ({ q }, { x }) => ({ q: x.minus(q).times(1e7) }),
  });
  const { q } = await fieldsOf({ equation, grid: { cells: [20] }, initial: { q: 5 }, time: { end: 0.25 } });
  expect(largest(q.map((value, i) => value - (i + 0.5) / 20))).toBeLessThan(1e-6);
});

it('shortens the steps of a multistep scheme, which cannot take it apart', async () => {
  const equation = { name: 'advection', source: { q: '900 * (1 - q)' } };
  const run = await solve({ ...cells({}, { q: 2 }, 1), equation, scheme: 'leapfrog' }, 'wasm');
  expect(run.fields.q[0]).toBeCloseTo(1, 5);
  expect(run.steps).toBeGreaterThan(200);
});

it('says so where it cannot be followed', async () => {
  const spinning = { ...cells({ a: 'k * b', b: '-k * a' }, { a: 1, b: 0 }, 1e6), time: { steps: 1, dt: 1 } };
  await expect(solve(spinning, 'wasm')).rejects.toThrow(
    /step 1.*the source could not be followed at x = .*Lower time\.dt/,
  );
});
