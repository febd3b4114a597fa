import { describe, expect, test } from 'vitest';
import { linearSchemeOf } from '../../../../src/case/linearize.js';
import { readProblem } from '../../../../src/case/problem.js';
import { largestGrowth } from '../../../../src/post/analysis/stability.js';
import { builtIn, measure, orderOf } from '../../../support/cases.js';
import { largest, magnitude, maxDifference, meanDifference, sample, smallest } from '../../../support/compare.js';
import { solve, start } from '../../../support/run.js';
import { expectGpuToAgree, expectUnitsNotToMatter, imbalanceOf, measuredOrder, roughFlow } from '../flows.js';
import { shockTube, variationOf } from '../shock-tube.js';

const monotone = { name: 'fromm', monotone: true };
const twoStep = { name: 'q-scheme', form: 'two-step' };

describe('at shocks', () => {
  test("on Sod's problem only plain fromm oscillates, and the monotone form is the most accurate", async () => {
    const results = [];
    for (const scheme of ['rusanov', 'upwind', twoStep, 'fromm', monotone]) results.push(await shockTube({ scheme }));
    const [rusanov, upwind, inTwoSteps, plain, limited] = results;
    expect(upwind.error).toBeLessThan(0.75 * rusanov.error);
    expect(inTwoSteps.error / upwind.error).toBeCloseTo(1, 1);
    expect(limited.error).toBeLessThan(Math.min(plain.error, upwind.error / 3));
    expect(upwind.oscillation).toBeLessThan(0.005);
    expect(plain.oscillation).toBeGreaterThan(4 * limited.oscillation);
  });

  test.each([
    ['upwind', 0.03],
    [twoStep, 0.03],
    [monotone, 0.01],
  ])("%o solves Sod's problem in mass coordinates", async (scheme, bound) => {
    const initial = { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' };
    const tube = { equation: 'lagrangian-euler', grid: { cells: 225, upper: 0.5625 }, initial, time: { end: 0.2 } };
    const { fields } = await solve({ ...tube, scheme }, 'f64');
    // Between the rarefaction and the shock, on both sides of the contact.
    for (const cell of [192, 208]) {
      expect(Math.abs(fields.p[cell] / 0.30313 - 1) + Math.abs(fields.u[cell] / 0.92745 - 1)).toBeLessThan(bound);
    }
  });

  const traffic = { name: 'custom', variables: ['u'], flux: ['u * (1 - u)'], speed: '1 - 2 * u' };
  test.each([
    ['burgers', -8],
    ['burgers', 0],
    ['burgers', 1],
    [traffic, 1 / 3],
  ])('the monotone form adds no variation to %o with kappa %f', async (equation, kappa) => {
    const initial = { u: 'abs(x - 0.5) < 0.3 ? sin(900 * x^2) + (x < 0.5 ? 0.3 : -0.2) : 0.1' };
    const scheme = { ...monotone, kappa };
    const simulation = await start(
      { equation, grid: { cells: 60 }, initial, scheme, time: { steps: 1, cfl: 1 } },
      'f64',
    );
    const variations = [];
    for (let step = 0; step < 30; step++) {
      variations.push(variationOf((await simulation.read('u')).data));
      await simulation.step();
    }
    simulation.destroy();
    expect(largest(variations.slice(1).map((value, step) => value - variations[step]))).toBeLessThan(1e-13);
  });

  test.each(['upwind', 'fromm'])('%s opens an expansion shock, unless its entropy fix is off', async (name) => {
    const fan = { equation: 'burgers', grid: { cells: 100, lower: -1 }, initial: { u: 'sign(x)' }, time: { end: 0.5 } };
    const exact = { u: 'max(-1, min(1, x / max(t, 1e-9)))' };
    const errorWith = async (entropyFix) =>
      (await measure({ ...fan, exact, scheme: { name, entropyFix } }, 'f64')).errors.u;
    expect(await errorWith(true)).toBeLessThan(0.02);
    expect(await errorWith(false)).toBeCloseTo(0.25, 2);
  });

  test.each(['upwind', monotone])('%o keeps a lake at rest', async (scheme) => {
    const { initial, fields } = await solve(
      await builtIn('lake-at-rest', [20, 16], { scheme, time: { steps: 6 } }),
      'f64',
    );
    expect(maxDifference(fields.h, initial.h) + magnitude(fields.hu)).toBeLessThan(1e-13);
  });
});

describe('where the flux depends on the place', () => {
  // Characteristics of the speed 1 + x keep (1 + x) exp(-t).
  const carried = 'sin(6 * (1 + x) * exp(-t))';
  const laws = [
    [{ name: 'advection', velocity: ['1 + x'] }, `${carried} * exp(-t)`],
    [{ name: 'advection', velocity: ['1 + x'], form: 'advective' }, carried],
    [{ name: 'custom', variables: ['q'], flux: ['(1 + x) * q'], speed: '1 + x' }, `${carried} * exp(-t)`],
    // A steady flow, in which the flux is the same everywhere.
    [{ name: 'custom', variables: ['q'], flux: ['(1 + x)^2 * q^2'], speed: '2 * (1 + x)^2 * q' }, '1 / (1 + x)'],
  ];
  const laxWendroff = { name: 'q-scheme', q: 'lax-wendroff' };
  const conservative = { name: 'crowley', form: 'conservative' };

  test.each(['fromm', laxWendroff, { ...laxWendroff, form: 'two-step' }, 'crowley', conservative, 'cushman-huang'])(
    '%o is of second order',
    async (scheme) => {
      for (const [equation, q] of laws) {
        const caseFor = (cells: number) => ({
          equation,
          grid: { cells },
          initial: { q },
          boundaries: { type: 'dirichlet', q },
          exact: { q },
          scheme,
          time: { end: 0.3 },
        });
        expect(await orderOf(caseFor, 160, 'q'), JSON.stringify(equation)).toBeGreaterThan(1.8);
      }
    },
  );
});

describe('beyond 1D', () => {
  test.each([twoStep, 'cushman-huang', { name: 'crowley', order: 4, form: 'conservative' }])(
    '%o has its order, conserves if it says so, and agrees on the GPU',
    async (scheme) => {
      const flow = { ...roughFlow('burgers', 2), scheme, time: { steps: 4, cfl: 0.3 } };
      const { order, nonConservative } = readProblem(flow).scheme;
      expect(await measuredOrder(2, { scheme }, 4, { equation: 'burgers' })).toBeGreaterThan(order - 0.25);
      expect(imbalanceOf(await solve(flow, 'f64')) > 1e-14).toBe(Boolean(nonConservative));
      await expectGpuToAgree(flow);
    },
  );

  test.each([2, 3])('crowley of order 4 grows by 1% a step at its limit in %i dimensions', (dimensions) => {
    const linear = linearSchemeOf({ scheme: { name: 'crowley', order: 4 }, dimensions });
    expect(largestGrowth(linear, linear.scheme.limit.courant)).toSatisfy((growth) => growth > 0.009 && growth <= 0.01);
  });
});

test.each(['upwind', twoStep, { name: 'cushman-huang', order: 3 }])('%o does not depend on units', (scheme) =>
  expectUnitsNotToMatter(1, { scheme, guard: false, time: { steps: 3 } }),
);

describe('cushman-huang', () => {
  const breaking = {
    equation: 'burgers',
    grid: { cells: 50 },
    boundaries: 'periodic',
    initial: { u: 'sin(2 * pi * x)' },
    scheme: 'cushman-huang',
    time: { end: 1 },
  };

  test.each(['gpu', 'wasm', 'f64'])('on %s, an iteration that does not converge is an error', async (where) => {
    const simulation = await start(breaking, where);
    const error = await simulation.runUntil().catch((thrown) => thrown);
    const { data } = await simulation.read('u');
    simulation.destroy();
    expect(error.message).toMatch(/iteration of the scheme did not converge at x = .*scheme\.iterations/);
    expect(Math.abs(error.failure.position[0] - 0.5)).toBeLessThan(0.06);
    // The wave breaks at 1 / (2 pi), and the last good state is kept.
    expect(error.failure.time).toSatisfy((time) => time > 0.04 && time < 0.18);
    expect(magnitude(data)).toBeCloseTo(1, 2);
  });

  const fed = (equation, initial, given, cells: number, scheme) => ({
    equation,
    grid: { cells },
    initial,
    boundaries: { x: [{ type: 'dirichlet', ...given }, 'outflow'] },
    scheme,
    time: { end: 0.3 },
  });

  test.each([0, 0.5])('the closure is of second order in a gas that moves at %f', async (drift) => {
    const rho = '(1 + 0.2 * (t^3 + t^4))';
    const given = { rho: `${rho}^5`, u: `${drift} + 5 * (${rho} - 1)`, p: `${rho}^7 / 1.4` };
    const exact = (x: number) => {
      // The time at which the value that is now at x left the boundary.
      let s = 0.3;
      for (let round = 0; round < 30; round++) s = Math.max(0, 0.3 - x / (drift + 1 + 1.2 * (s ** 3 + s ** 4)));
      return (1 + 0.2 * (s ** 3 + s ** 4)) ** 5;
    };
    const errors = [];
    for (const cells of [40, 80]) {
      const scheme = { name: 'cushman-huang', order: 2, iterations: 4 };
      const { fields, grid } = await solve(fed('euler', { rho: 1, u: drift, p: 1 / 1.4 }, given, cells, scheme), 'f64');
      errors.push(meanDifference(fields.rho, sample(grid, exact)));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9);
  });

  test('the closure stays bounded where the speed at the boundary changes sign', async () => {
    const scheme = { name: 'cushman-huang', tolerance: 1 };
    const { fields } = await solve(fed('burgers', { u: '0.1 + x' }, { u: '0.1 - 0.5 * t' }, 40, scheme), 'f64');
    expect([smallest(fields.u) > -0.15, largest(fields.u) < 1.1]).toEqual([true, true]);
  });

  test.each([
    'elasticity',
    {
      name: 'custom',
      variables: ['u', 'sxx'],
      flux: { x: ['-sxx', '-u'], y: [0, 0] },
      speed: 1.5,
    },
  ])('an odd order is stable where the waves of %o are not known', (equation) => {
    const linear = linearSchemeOf({ scheme: { name: 'cushman-huang', order: 3 }, dimensions: 2, equation });
    expect(largestGrowth(linear, 0.998)).toBeLessThan(1e-9);
  });

  test('the highest order with the most iterations compiles for a gas', async () => {
    const scheme = { name: 'cushman-huang', order: 32, iterations: 24 };
    const initial = { rho: '1 + 0.1 * sin(2 * pi * (x - t))', u: 1, p: 1 };
    const wave = { ...breaking, equation: 'euler', grid: { cells: 16 }, initial, exact: initial, time: { steps: 2 } };
    expect((await measure({ ...wave, scheme }, 'f64')).errors.rho).toBeLessThan(1e-14);
  });
});

const pair = { name: 'custom', variables: ['a', 'b'], flux: ['b', 'a'], speed: 1 };

test.each([
  [{ name: 'fromm', kappa: 1.1 }, {}, /^scheme.kappa: .*unstable.*from -8 to 1/],
  [{ name: 'q-scheme', q: 'upwnd' }, {}, /^scheme.q: unknown name .*Did you mean "upwind"/],
  [{ name: 'q-scheme', q: 'sigma' }, {}, /^scheme.q: .*unstable even for short steps/],
  [{ name: 'q-scheme', q: 'sigma^2 / sigma' }, {}, /^scheme.q: .*unstable even for short steps/],
  [{ name: 'q-scheme', q: 'abs(nu)' }, {}, /^scheme.q: .*"nu"/],
  [{ name: 'crowley', order: 3 }, {}, /^scheme.order: /],
  [{ name: 'cushman-huang', order: 33 }, {}, /^scheme.order: .*32/],
  ['upwind', { equation: pair, initial: { a: 1, b: 1 } }, /^scheme: "upwind" needs the waves .*"rusanov"/],
  [twoStep, { equation: 'elasticity', grid: { cells: [4, 4] } }, /^scheme.form: .*Use "one-step"/],
  ['fromm', { grid: { cells: 8, stretch: 'x^2' } }, /^scheme: fromm is not consistent on a stretched grid/],
  ['cushman-huang', { grid: { cells: 8, area: '1 + x' } }, /^scheme: it gives no face fluxes/],
])('%o is refused with %o', async (scheme, changes, message) => {
  const plain = { equation: 'burgers', grid: { cells: 8 }, initial: { u: 1 }, time: { steps: 1 } };
  await expect(solve({ ...plain, scheme, ...changes }, 'f64')).rejects.toThrow(message);
});
