import { describe, expect, test } from 'vitest';
import { defineScheme } from '../../../../host/api/index.js';
import { smoothFlow } from '../../../../validation/smooth-flows.js';
import { roughFlow, roughGas } from '../flows.js';
import { maxDifference } from '../../../support/compare.js';
import { solve, start } from '../../../support/run.js';

const RBM = 'rusanov-burstein-mirin';
const WILSON = { name: 'wilson', differences: 4 };

/** From the largest error, in which a fault at a boundary counts in full. */
async function orderOf(caseOn: (cells: number) => object, scheme, cells: number) {
  const errors = [];
  for (const count of [cells, 2 * cells]) {
    const simulation = await start({ time: { end: 0.2, dt: 0.4 / count }, ...caseOn(count), scheme }, 'wasm-f64');
    await simulation.runUntil();
    errors.push(Object.values(await simulation.errors())[0].max);
    simulation.destroy();
  }
  return Math.log2(errors[0] / errors[1]);
}

/** A scalar whose solution is given everywhere, the boundaries included. */
const carried =
  (equation, q: string, dimensions = 1) =>
  (cells: number) => ({
    equation: { name: 'advection', ...equation },
    grid: { cells: Array(dimensions).fill(cells) },
    initial: { q },
    boundaries: { type: 'dirichlet', q },
    exact: { q },
  });

// Along dx/dt = (1 + x^2) / 2, atan(x) - t/2 and the flux stay the same.
const [SPREADING, SPREAD] = ['(1 + x^2) / 2', 'sin(6 * atan2(x, 1) - 3*t) / (1 + x^2)'];

describe.each([
  ['four-step', 4],
  [RBM, 3],
  [WILSON, 3],
])('%j', (scheme, order) => {
  test.each([
    ['in space', carried({ velocity: [SPREADING] }, SPREAD)],
    ['in time', carried({ velocity: ['cos(6*t)'] }, 'sin(3*x - sin(6*t) / 2)')],
  ])('keeps its order up to prescribed boundaries, with a velocity that varies %s', async (_, caseOn) => {
    expect(await orderOf(caseOn, scheme, 40)).toBeGreaterThan(order - 0.25);
  });

  test('is second order with a source', async () => {
    const decaying = carried({ velocity: [1], source: { q: '-20 * q' } }, 'exp(-20*t) * sin(x - t)');
    expect(await orderOf(decaying, scheme, 80)).toBeCloseTo(2, 0.3);
  });
});

describe('four-step', () => {
  test('keeps its order in 2D up to prescribed boundaries, with a velocity that varies', async () => {
    const q = `${SPREAD} * cos(2 * y - t)`;
    expect(await orderOf(carried({ velocity: [SPREADING, 0.5] }, q, 2), 'four-step', 24)).toBeGreaterThan(3.75);
  });

  test('keeps its order between walls', async () => {
    const p = 'cos(pi*x) * cos(2*pi*y) * cos(sqrt(5)*pi*t)';
    const box = (cells) => ({
      equation: 'acoustics',
      grid: { cells: [cells, cells] },
      boundaries: 'wall',
      initial: { p },
      exact: { p },
    });
    expect(await orderOf(box, 'four-step', 20)).toBeGreaterThan(3.75);
  });

  test('is second order in a duct, and in advective form', async () => {
    const widening = carried({ velocity: [1] }, 'sin(3*(x - t)) / (1 + x)^2');
    const duct = (cells) => ({ ...widening(cells), grid: { cells, area: '(1 + x)^2' } });
    expect(await orderOf(duct, 'four-step', 40)).toBeCloseTo(2, 0.3);
    const advective = carried({ velocity: [SPREADING], form: 'advective' }, 'sin(6 * atan2(x, 1) - 3*t)');
    expect(await orderOf(advective, 'four-step', 320)).toBeCloseTo(2, 0.3);
  });

  test('keeps its order on smooth flow under a filter with a threshold', async () => {
    const dissipation = { name: 'switched-shuman', threshold: 0.02 };
    const filtered = (cells) => ({ ...smoothFlow('euler', [cells]), dissipation });
    expect(await orderOf(filtered, 'four-step', 64)).toBeGreaterThan(3.75);
  });
});

test.each([
  ['conservative', SPREAD],
  ['advective', 'sin(6 * atan2(x, 1) - 3*t)'],
])('wesseling is first order in a velocity that varies, in %s form', async (form, q) => {
  const order = await orderOf(carried({ velocity: [SPREADING], form }, q), { name: 'wesseling', form: 5 }, 80);
  expect(order).toBeCloseTo(1, 0.3);
});

const after = async (flow, scheme, rest = {}) =>
  (await solve({ ...flow, scheme, guard: false, time: { steps: 4, dt: 0.02 }, ...rest }, 'f64')).fields;

test.each([
  [1, 'lax-wendroff'],
  [2, 'upwind'],
  [5, { name: RBM, damping: 'upstream' }],
  [6, 'fromm'],
])('form %i of wesseling is %j, in both directions', async (form, same) => {
  for (const speed of [1, -1]) {
    const flow = roughFlow('advection', 1, { speed });
    expect(maxDifference((await after(flow, { name: 'wesseling', form })).q, (await after(flow, same)).q)).toBeLessThan(
      1e-13,
    );
  }
});

test.each(['scalar', 'minimal', 'upstream'])(
  '%s damping treats a contact by its own speed, or the fastest',
  async (damping) => {
    const flow = roughFlow('advection', 1);
    const gas = { ...flow, equation: 'euler', initial: { rho: flow.initial.q, u: 0.8, p: 0.3 } };
    const gap = maxDifference(
      (await after(gas, { name: RBM, damping })).rho,
      (await after(flow, { name: RBM, damping })).q,
    );
    if (damping === 'scalar') expect(gap).toBeGreaterThan(0.01);
    else expect(gap).toBeLessThan(1e-13);
  },
);

test('a split wesseling takes a velocity that varies across its sweeps', async () => {
  const q = 'sin(2*x - 2*y*t)';
  const sheared = carried({ velocity: ['y', 0] }, q, 2);
  expect(await orderOf(sheared, { name: 'split', scheme: { name: 'wesseling', form: 1 } }, 16)).toBeGreaterThan(1.75);
});

test("the filter's power stays 1 for a user's scheme of any order", async () => {
  const limit = { norm: 'sum', courant: 1 };
  const scheme = defineScheme({ name: 'still', order: 4, limit, step: ({ u, direct }) => direct(u) });
  const filtered = async (m) => (await after(roughGas(1), scheme, { dissipation: { name: 'switched-shuman', m } })).rho;
  expect(await filtered(undefined)).toEqual(await filtered(1));
});

const pair = { name: 'custom', variables: ['a', 'b'], flux: ['b', 'a'], speed: 1 };

test.each([
  [roughGas(2), RBM, /^scheme: .*1D only.*"four-step"/],
  [roughGas(1), { name: RBM, damping: 'minimal', omega: 2 }, /^scheme.omega: .*Remove one/],
  [roughGas(1), { name: RBM, omega: 3.5 }, /^scheme.omega: /],
  [
    { ...roughGas(1), equation: pair, initial: { a: 0, b: 0 } },
    { name: RBM, damping: 'upstream' },
    /^scheme.damping: .*"minimal"/,
  ],
  [roughGas(1), 'wesseling', /^scheme: .*one conserved variable.*euler/],
  [roughFlow('burgers', 1), 'wesseling', /^scheme: .*linear in the state.*burgers/],
  [roughFlow('advection', 2), 'wesseling', /^scheme: .*1D only.*"split"/],
  [roughFlow('advection', 1), { name: 'wesseling', form: 9 }, /^scheme.form: /],
  [{ ...roughGas(1), grid: { cells: 8, stretch: 'x^2' } }, 'four-step', /^scheme: .*stretched grid/],
])('case %# is refused with a remedy', (flow, scheme, message) => expect(after(flow, scheme)).rejects.toThrow(message));
