import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { linearSchemeOf } from '../../../src/case/linearize.js';
import { dissipations } from '../../../src/numerics/dissipation/index.js';
import { largestGrowth } from '../../../src/post/analysis/stability.js';
import { largest, maxDifference, smallest } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import {
  expectGpuToAgree,
  expectUniformToStay,
  expectUnitsNotToMatter,
  imbalanceOf,
  measuredOrder,
  roughGas,
  roughScalar,
} from '../schemes/flows.js';
import { shockTube, variationOf } from '../schemes/shock-tube.js';
import { variants } from '../schemes/variants.js';

const manual = readFileSync(new URL('../../../docs/dissipation.md', import.meta.url), 'utf8');

describe.each(dissipations.map(({ name }) => name))('%s', (dissipation) => {
  const steepens = dissipation === 'anti-diffusion';
  const scheme = steepens ? { name: 'lax-friedrichs', form: 'staggered' } : 'rotated-richtmyer';
  const run = { scheme, dissipation, guard: false, time: { steps: 3 } };

  describe.each([1, 2, 3])('in %i D', (dimensions) => {
    test('the GPU agrees with the reference', () =>
      expectGpuToAgree({ ...(dimensions < 3 ? roughGas : roughScalar)(dimensions), ...run }));

    test('conserves', async () => {
      expect(imbalanceOf(await solve({ ...roughGas(dimensions), ...run }, 'wasm-f64'))).toBeLessThan(1e-14);
    });

    test('keeps a uniform state', () => expectUniformToStay(dimensions, run));
  });

  test('does not depend on units', () => expectUnitsNotToMatter(2, run));

  test('keeps the order that the manual gives it', async () => {
    const [, order] = new RegExp(`^\\| \`${dissipation}\` +\\| \\w+ +\\| (\\d)`, 'm').exec(manual);
    expect(await measuredOrder(2, { scheme, dissipation }, 4)).toBeGreaterThan(Number(order) - 0.25);
  });

  test(steepens ? "sharpens Sod's shock tube" : "halves the oscillations in Sod's shock tube, or nearly", async () => {
    const [plain, damped] = [await shockTube({ scheme }), await shockTube({ scheme, dissipation })];
    if (steepens) expect(damped.error).toBeLessThan(0.6 * plain.error);
    else expect(damped.oscillation).toBeLessThan(0.6 * plain.oscillation);
  });

  test.each([
    ['the default scheme', undefined, 2],
    ['a split scheme', { name: 'split', sequence: 'averaged' }, 2],
    ['a scheme without fluxes', { name: 'gary', form: 'non-conservative' }, 1],
  ])('acts once with %s', async (_, other, dimensions) => {
    // Over one short step, what it adds does not depend on the scheme.
    const effectWith = async (chosen) => {
      const base = { ...roughGas(dimensions), scheme: chosen, guard: false, time: { steps: 1, dt: 1e-5 } };
      const [plain, damped] = [await solve(base, 'wasm-f64'), await solve({ ...base, dissipation }, 'wasm-f64')];
      return plain.fields.E.map((value, cell) => damped.fields.E[cell] - value);
    };
    const [effect, usual] = [await effectWith(other), await effectWith('rotated-richtmyer')];
    expect(maxDifference(effect, usual)).toBeLessThan(0.01 * largest(usual));
  });
});

test.each(variants.filter(({ forms, isTuning }) => !isTuning && !forms[0].scheme.weakInstability))(
  '$setting stays stable with the fourth difference at the default step',
  ({ setting, forms: [{ dimensions, scheme }] }) => {
    const linear = linearSchemeOf({ scheme: setting, dimensions, dissipation: 'fourth-difference' });
    expect(largestGrowth(linear, 0.9 * scheme.limit.courant)).toBeLessThan(1e-9);
  },
);

/** One filtering of these values, by a scheme that leaves them alone. */
async function filtered(values: number[], dissipation) {
  const q = values.map((value, cell) => `(floor(x) == ${cell}) * ${value}`).join(' + ');
  const equation = { name: 'advection', velocity: 0 };
  const grid = { cells: values.length, upper: values.length };
  const time = { steps: 1, dt: 1 };
  const run = { equation, grid, initial: { q }, boundaries: 'periodic', scheme: 'rusanov', dissipation, time };
  return Array.from((await solve(run, 'f64')).fields.q);
}

test('the Engquist filter moves an extremum by its smaller jump, or half its larger one', async () => {
  expect(await filtered([0, 0, 0, 5, 4, 4, 4], 'engquist')).toEqual([0, 0, 1, 4, 4, 4, 4]);
  expect(await filtered([0, 0, 0, 4, 1, 1, 1], 'engquist')).toEqual([0, 0, 2, 2, 1, 1, 1]);
  expect(await filtered([0, 4, 0, 4], 'engquist')).toEqual([2, 2, 2, 2]);
});

test('anti-diffusion takes back a quarter of a jump, and makes no new extremum', async () => {
  expect(await filtered([0, 0, 4, 8, 12, 12], 'anti-diffusion')).toEqual([0, 0, 3, 9, 12, 12]);
  const steep = await filtered([0, 0, 1, 11, 12, 12], 'anti-diffusion');
  expect([smallest(steep), largest(steep), variationOf(steep)]).toEqual([0, 12, 12]);
});

test("Burstein's viscosity leaves a contact alone, where only the sound speed jumps", async () => {
  const contact = { equation: 'euler', grid: { cells: 20 }, initial: { rho: 'x < 0.5 ? 1 : 4', p: 1 } };
  const { fields, initial } = await solve(
    { ...contact, scheme: 'richtmyer', dissipation: 'burstein', time: { steps: 5 } },
    'f64',
  );
  expect(maxDifference(fields.rho, initial.rho)).toBeLessThan(1e-13);
});

test('the fourth difference damps the shortest wave by 16 epsilon times the Courant number', async () => {
  const { fields } = await solve(
    {
      equation: 'advection',
      grid: { cells: 8, upper: 8 },
      initial: { q: 'sin(pi * x)' },
      boundaries: 'periodic',
      scheme: 'lax-wendroff',
      dissipation: { name: 'fourth-difference', epsilon: 0.01 },
      time: { steps: 1, dt: 0.5 },
    },
    'f64',
  );
  expect(fields.q[0]).toBeCloseTo(1 - 2 * 0.5 ** 2 - 16 * 0.01 * 0.5, 12);
});

test.each(['lapidus', 'engquist', 'anti-diffusion'])(
  '%s keeps a gas admissible beside a near vacuum',
  async (dissipation) => {
    const initial = { rho: 1, u: 'x < 0.5 ? -4 : 4', p: 0.01 };
    const run = {
      equation: 'euler',
      grid: { cells: 100 },
      initial,
      scheme: 'rusanov',
      dissipation,
      time: { end: 0.1 },
    };
    const { fields } = await solve(run, 'f32');
    expect(smallest(fields.rho)).toSatisfy((rho) => rho > 0 && rho < 0.05);
  },
);
