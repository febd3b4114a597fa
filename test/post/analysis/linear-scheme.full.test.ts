import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyzeScheme } from '../../../src/case/analyze.js';
import { linearSchemeOf } from '../../../src/case/linearize.js';
import { delta, mu } from '../../../src/ir/fields/stencil.js';
import { pointsPerWavelength, waveError } from '../../../src/post/analysis/dispersion.js';
import { eigenvalues, multiply, zeroMatrix } from '../../../src/post/analysis/matrix.js';
import {
  largestGrowth,
  limitForGrowth,
  stabilityLimit,
  stabilityRegion,
} from '../../../src/post/analysis/stability.js';
import { nonEmpty } from '../../support/compare.js';
import { solve } from '../../support/run.js';

const scheme = (step, norm = 'sum') => ({ name: 'trial', order: 1, limit: { norm, courant: 1 }, step });
const centred = ({ axes, flux }, w) => axes.map((axis) => mu(axis, flux(axis, w)));
const forwardEuler = scheme((step) => step.conservative(centred(step, step.u)));
const midpoint = scheme((step) =>
  step.conservative(centred(step, step.u.minus(step.divergence(centred(step, step.u), step.dt.times(0.5))))),
);
const fourthOrder = scheme(({ u, flux, conservative }) => {
  const mean = mu(0, flux(0, u));
  return conservative([mean.minus(delta(0, delta(0, mean)).times(1 / 6))]);
});
const upwind = scheme(({ u, axes, flux, speed, conservative }) =>
  conservative(axes.map((a) => mu(a, flux(a, u)).minus(delta(a, u).times(mu(a, speed(a, u)).times(0.5))))),
);

const line = (name, more = {}) => linearSchemeOf({ scheme: name, dimensions: 1, ...more });
const laxWendroff = (nu, k) => [1 - nu * nu * (1 - Math.cos(k)), -nu * Math.sin(k)];
const fromm = (nu, k) => {
  const slope = (nu * (1 - nu) * Math.sin(k)) / 2;
  const [re, im] = [1 - Math.cos(k), Math.sin(k)];
  return [1 - nu * re + slope * im, -nu * im - slope * re];
};

describe('amplification factors', () => {
  test.each([
    ['Lax-Wendroff', line('rotated-richtmyer'), laxWendroff],
    ['upwind', line(upwind), (nu, k) => [1 - nu * (1 - Math.cos(k)), -nu * Math.sin(k)]],
    [
      'Lax-Wendroff with a Shuman filter',
      line('rotated-richtmyer', { dissipation: { name: 'shuman', chi: 1 } }),
      (nu, k) => laxWendroff(nu, k).map((part) => part * Math.cos(k / 2) ** 2),
    ],
    ['a switched filter, which is off', line('rotated-richtmyer', { dissipation: 'switched-shuman' }), laxWendroff],
    ...['mc', 'minmod', 'van-leer', 'superbee'].map((limiter) => [
      `the limiter ${limiter}, which is Fromm's scheme`,
      line({ name: 'limited-lax-wendroff', limiter }),
      fromm,
    ]),
  ])('of %s', (_, linear: LinearScheme, formula) => {
    for (const nu of [0.2, 0.9, 1.3]) {
      for (const k of [0.1, 1, Math.PI]) {
        const { re, im } = linear.choose({}, nu).amplification([k]);
        expect([re[0], im[0]]).toEqual(formula(nu, k).map((part) => expect.closeTo(part, 13)));
      }
    }
  });

  test('of a split scheme are the product over its sweeps and its cycle', () => {
    const linear = linearSchemeOf({ scheme: 'limited-lax-wendroff', dimensions: 2 });
    const growth = linear.choose({ velocity: [1, -0.5] }, 0.8).growth([1, 2]);
    expect(1 + growth).toBeCloseTo(Math.hypot(...fromm(0.8, 1)) * Math.hypot(...fromm(0.4, 2)), 13);
    expect(linear.courants).toEqual([0.8, 0.4]);
  });

  test.each([
    ['rotated-richtmyer', laxWendroff],
    ['limited-lax-wendroff', fromm],
  ])("of %s for Euler's equations are those of their three waves", (name, formula) => {
    const linear = line(name, { equation: 'euler', state: { rho: 1.4, u: 3 } });
    const found = eigenvalues(linear.choose({}, 0.8).amplification([1])).sort((a, b) => b.im - a.im);
    const expected = [0.4, 0.6, 0.8].map((nu) => formula(nu, 1).map((part) => expect.closeTo(part, 11)));
    expect(found.map(({ re, im }) => [re, im])).toEqual(expected);
  });

  test('predict a run on the device', async () => {
    const { fields, initial } = await solve(
      {
        equation: { name: 'advection', velocity: [1, 0.5] },
        grid: { cells: [8, 8] },
        initial: { q: 'cos(2*pi*(x + 2*y))' },
        boundaries: 'periodic',
        scheme: 'rotated-richtmyer',
        time: { steps: 10, cfl: 0.8 },
      },
      'gpu',
    );
    const linear = linearSchemeOf({ scheme: 'rotated-richtmyer', dimensions: 2 }).choose({ velocity: [1, 0.5] }, 0.8);
    const { amplitude } = waveError(linear, [Math.PI / 4, Math.PI / 2]);
    expect(Math.hypot(...fields.q) / Math.hypot(...initial.q)).toBeCloseTo(amplitude ** 10, 5);
  });

  test('are exact only for a linear step', () => {
    expect(['rotated-richtmyer', upwind, 'limited-lax-wendroff'].map((each) => line(each).isExact)).toEqual([
      true,
      true,
      false,
    ]);
  });
});

test('the eigenvalues of a matrix have the traces of its powers', () => {
  const entries = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 72, maxLength: 72 });
  const property = fc.property(fc.integer({ min: 1, max: 6 }), entries, fc.boolean(), (size, numbers, isCycle) => {
    const make = () => {
      const matrix = zeroMatrix(size);
      if (isCycle) for (let row = 0; row < size; row++) matrix.re[row * size + ((row + 1) % size)] = 1;
      else
        [matrix.re, matrix.im].forEach((part, half) =>
          part.splice(0, 36, ...numbers.slice(36 * half).slice(0, size * size)),
        );
      return matrix;
    };
    const values = eigenvalues(make());
    for (let power = 1, matrix = make(); power <= size; power++, matrix = multiply(matrix, make())) {
      const trace = matrix.re.filter((_, place) => place % (size + 1) === 0).reduce((a, b) => a + b);
      const powers = values.map(({ re, im }) => Math.hypot(re, im) ** power * Math.cos(power * Math.atan2(im, re)));
      expect(powers.reduce((a, b) => a + b)).toBeCloseTo(trace, 6);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

describe('stability', () => {
  test.each([
    ['sum', 1],
    ['euclidean', Math.SQRT1_2],
    ['maximum', 0.5],
  ])('of the upwind scheme in the %s norm is up to %d', (norm, limit) => {
    const found = stabilityLimit(linearSchemeOf({ scheme: scheme(upwind.step, norm), dimensions: 2 }));
    expect(found).toMatchObject({ norm, verdict: 'stable', courant: expect.closeTo(limit, 4) });
  });

  test.each(['euler', 'acoustics', 'elasticity', 'shallow-water'])(
    'of rotated Richtmyer for %s is up to 1',
    (equation) => {
      const found = stabilityLimit(linearSchemeOf({ scheme: 'rotated-richtmyer', dimensions: 2, equation }));
      expect(found).toMatchObject({ verdict: 'stable', courant: expect.closeTo(1, 4) });
    },
  );

  test('of WENO is judged by its linear weights, also where a momentum is zero', () => {
    const subject = { scheme: 'componentwise-weno', dimensions: 2, equation: 'euler', state: { v: -4 } };
    expect(largestGrowth(linearSchemeOf(subject), 0.25)).toBe(0);
  });

  test('is told from weak and from strong instability', () => {
    expect(stabilityLimit(line(forwardEuler))).toMatchObject({ verdict: 'unstable', courant: 0, growthOrder: 2 });
    expect(stabilityLimit(line(midpoint))).toMatchObject({ verdict: 'weakly-unstable', courant: 0, growthOrder: 4 });
    // The squared factor of the midpoint rule is 1 + nu^4 / 4.
    expect(largestGrowth(line(midpoint), 0.5)).toBeCloseTo(Math.sqrt(1 + 1 / 64) - 1, 8);
    expect(limitForGrowth(line(midpoint), 0.01)).toBeCloseTo((4 * (1.01 ** 2 - 1)) ** 0.25, 4);
    expect(largestGrowth(line(upwind), 0.5)).toBe(0);
  });

  test('up to a small limit is not taken for weak instability', () => {
    const filtered = line(forwardEuler, { dissipation: { name: 'shuman', chi: 0.005 } });
    expect(stabilityLimit(filtered)).toMatchObject({ verdict: 'stable', courant: expect.closeTo(0.05, 3) });
  });

  test('regions are a diamond for the upwind scheme and a disc for rotated Richtmyer', () => {
    for (const [x, y] of nonEmpty(stabilityRegion(linearSchemeOf({ scheme: upwind, dimensions: 2 })))) {
      expect(Math.abs(x) + Math.abs(y)).toBeCloseTo(1, 3);
    }
    for (const point of nonEmpty(stabilityRegion(linearSchemeOf({ scheme: 'rotated-richtmyer', dimensions: 2 })))) {
      expect(Math.hypot(...point)).toBeCloseTo(1, 2);
    }
  });
});

describe('errors of a wave', () => {
  test.each([undefined, 'acoustics', 'euler'])("are Lax-Wendroff's for the equation %s", (equation) => {
    const [re, im] = laxWendroff(0.6, 0.5);
    const { amplitude, phaseError } = waveError(line('rotated-richtmyer', { equation }).choose({}, 0.6), [0.5]);
    expect(amplitude).toBeCloseTo(Math.hypot(re, im), 12);
    expect(phaseError).toBeCloseTo(-Math.atan2(im, re) / 0.3 - 1, 12);
  });

  test.each([
    [forwardEuler, 0.1, 1, (k) => Math.sin(k) / k],
    [forwardEuler, 0.01, 4, (k) => Math.sin(k) / k],
    [fourthOrder, 0.01, 1, (k) => (8 * Math.sin(k) - Math.sin(2 * k)) / (6 * k)],
  ])("solve Kreiss and Oliger's equation for the points per wavelength (%#)", (trial, error, periods, speed) => {
    const { phase } = pointsPerWavelength(line(trial).choose({}, 1e-4), [1], error, periods);
    expect(2 * Math.PI * periods * (1 - speed((2 * Math.PI) / phase))).toBeCloseTo(error, 6);
  });

  test('count the amplitude in the total', () => {
    const { phase, total } = pointsPerWavelength(line(upwind).choose({}, 0.5), [1], 0.1, 1);
    // At half a cell per step the phase is exact, and the amplitude falls by cos(k/2) in each step.
    expect(phase).toBeLessThan(2.01);
    expect(Math.cos(Math.PI / total) ** (2 * total)).toBeCloseTo(0.9, 6);
  });
});

test.each([
  ['leapfrog', 0.9, {}, (reach) => Math.asin(reach)],
  ['leapfrog', 0.9, { equation: 'euler', state: { u: 0.5 } }, (reach) => Math.asin(reach)],
  ['crank-nicolson', 5, {}, (reach) => 2 * Math.atan(reach / 2)],
])('follows the wave of %s at a Courant number of %s to the shortest, %j', (name, courant, more, turnOf) => {
  const [{ modes }] = analyzeScheme(name, { dimensions: 1, courant, ...more }).waves;
  for (const { wavenumber, phaseError } of nonEmpty(modes))
    expect(1 + phaseError).toBeCloseTo(turnOf(courant * Math.sin(wavenumber)) / (courant * wavenumber), 6);
});

test('analyses an equation of one dimension in one, unless it is told otherwise', () => {
  expect(analyzeScheme('richtmyer', { equation: 'lagrangian-euler', state: { p: 1 } }).dimensions).toBe(1);
});
