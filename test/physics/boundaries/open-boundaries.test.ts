import { describe, expect, it } from 'vitest';
import { measure } from '../../support/cases.js';
import { largest, magnitude } from '../../support/compare.js';

const bump = (centre) => `exp(-200 * (x - (${centre}))^2)`;

describe('a free surface', () => {
  it.each([
    ['acoustics', 'p', 1],
    [{ name: 'elasticity', lambda: 0.5, mu: 0.25 }, 'sxx', -1],
  ])('returns a pulse with its stress reversed: %j', async (equation, stress, sign) => {
    const [out, back] = [bump('0.5 + t'), bump('1.5 - t')];
    const exact = { u: `${out} + ${back}`, [stress]: `${sign} * (${out} - ${back})` };
    const boundaries = { x: ['outflow', 'free-surface'] };
    const { errors } = await measure(
      { equation, grid: { cells: 200 }, initial: exact, boundaries, time: { end: 0.8 }, exact },
      'gpu',
    );
    expect(Math.max(errors.u, errors[stress])).toBeLessThan(5e-4);
  });
});

describe('subsonic ends', () => {
  it('bring a duct to the given velocity, density and back pressure', async () => {
    const x = [
      { type: 'subsonic-inflow', rho: 1.2, u: 0.5 },
      { type: 'subsonic-outflow', p: 0.9 },
    ];
    const exact = { rho: 1.2, u: 0.5, p: 0.9 };
    const duct = { equation: 'euler', grid: { cells: 8 }, initial: { rho: 1, u: 0.4, p: 1 }, boundaries: { x } };
    const { errors } = await measure({ ...duct, time: { end: 300 }, exact }, 'gpu');
    expect(largest([errors.rho, errors.u, errors.p])).toBeLessThan(1e-3);
  });

  it('hold no pressure against a supersonic stream', async () => {
    const stream = { rho: 1, u: 3, p: 1 };
    const boundaries = { x: ['outflow', { type: 'subsonic-outflow', p: 50 }] };
    const { errors } = await measure(
      { equation: 'euler', grid: { cells: 8 }, initial: stream, boundaries, time: { end: 1 }, exact: stream },
      'gpu',
    );
    expect(errors.p).toBeLessThan(1e-6);
  });
});

describe('a non-reflecting boundary', () => {
  it.each([
    ['euler', { rho: `1 + 0.01 * ${bump(0.5)}`, u: 0.3, p: `1 + 0.02 * ${bump(0.5)}` }, 'p'],
    [{ name: 'shallow-water', g: 1 }, { h: `1 + 0.02 * ${bump(0.5)}`, u: 0.3 }, 'h'],
    ['acoustics', { p: `1 + 0.02 * ${bump(0.5)}` }, 'p'],
  ])('lets a pulse of %j out', async (equation, initial, field) => {
    const { fields } = await measure(
      { equation, grid: { cells: 100 }, initial, boundaries: 'non-reflecting', time: { end: 1.2 } },
      'gpu',
    );
    expect(magnitude(fields[field].map((value) => value - 1))).toBeLessThan(1e-5);
  });

  it('lets the given far state in, which outflow would not', async () => {
    const far = { rho: 1.1, u: 0.4, p: 1.2 };
    const open = {
      equation: 'euler',
      grid: { cells: 20 },
      initial: { rho: 1, u: 0.3, p: 1 },
      boundaries: { type: 'non-reflecting', ...far },
    };
    const { errors } = await measure({ ...open, time: { end: 10 }, exact: far }, 'gpu');
    expect(largest([errors.rho, errors.u, errors.p])).toBeLessThan(1e-5);
  });
});
