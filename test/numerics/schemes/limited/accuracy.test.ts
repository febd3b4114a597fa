import { describe, expect, it } from 'vitest';
import { builtIn, measure, orderOf } from '../../../support/cases.js';
import { largest, magnitude, maxDifference, smallest } from '../../../support/compare.js';

const LIMITERS = ['mc', 'minmod', 'van-leer', 'superbee'];
const limited = (limiter) => ({ name: 'limited-lax-wendroff', limiter });

describe('the default scheme', () => {
  it("solves Sod's problem on 400 cells to 1.2e-3", async () => {
    const { errors, correctedCells } = await measure(await builtIn('sod'), 'gpu');
    expect(errors.rho).toBeLessThan(1.2e-3);
    expect(correctedCells).toBe(0);
  });

  it.each([1, 2, 3])('is second order on a density wave in %iD', async (dimensions) => {
    const phase = ['x - t', 'x + y - 1.5 * t', 'x + y + z - 1.25 * t'][dimensions - 1];
    const rho = `1 + 0.2 * sin(2 * pi * (${phase}))`;
    const wave = (cells) => ({
      equation: 'euler',
      grid: { cells: Array(dimensions).fill(cells) },
      initial: {
        rho,
        p: 1,
        ...Object.fromEntries(
          [
            ['u', 1],
            ['v', 0.5],
            ['w', -0.25],
          ].slice(0, dimensions),
        ),
      },
      boundaries: 'periodic',
      time: { end: 0.1 },
      exact: { rho },
    });
    expect(await orderOf(wave, [64, 32, 28][dimensions - 1], 'rho')).toBeGreaterThan(1.9);
  });

  it('is second order on a vortex, where the sweeps do not commute', async () => {
    const vortex = (cells) => ({
      equation: 'euler',
      define: { swirl: '2 / pi * exp((1 - (x - t)^2 - y^2) / 2)', heat: '1 - swirl^2 / 7' },
      grid: { cells: [cells, cells], lower: [-6, -6], upper: [6, 6] },
      initial: { rho: 'heat^2.5', u: '1 - y * swirl', v: 'x * swirl', p: 'heat^3.5' },
      boundaries: 'periodic',
      time: { end: 0.5 },
      exact: { rho: 'heat^2.5' },
    });
    expect(await orderOf(vortex, 48, 'rho')).toBeGreaterThan(1.9);
  });

  it('keeps second order through prescribed boundaries', async () => {
    const q = 'exp(0.3 * (x - t) - 0.8 * (y - 0.5 * t))';
    const ramp = (cells) => ({
      equation: { name: 'advection', velocity: [1, 0.5] },
      grid: { cells: [cells, cells] },
      initial: { q },
      boundaries: { type: 'dirichlet', q },
      time: { end: 2 },
      exact: { q },
    });
    expect(await orderOf(ramp, 32, 'q')).toBeGreaterThan(1.9);
  });

  it('orders the limiters by sharpness, and none makes a new extremum', async () => {
    const errors = {};
    for (const limiter of LIMITERS) {
      const q = 'abs(mod(x - t, 1) - 0.5) < 0.2';
      const pulse = { equation: 'advection', grid: { cells: 100 }, initial: { q }, boundaries: 'periodic' };
      const run = await measure(
        { ...pulse, scheme: limited(limiter), time: { end: 1, cfl: 0.6 }, exact: { q } },
        'gpu',
      );
      expect(smallest(run.fields.q)).toBeGreaterThan(-1e-6);
      expect(largest(run.fields.q)).toBeLessThan(1 + 1e-6);
      errors[limiter] = run.errors.q;
    }
    expect(LIMITERS.toSorted((a, b) => errors[a] - errors[b])).toEqual(['superbee', 'mc', 'van-leer', 'minmod']);
  });

  it('opens a standing expansion shock', async () => {
    const fan = { equation: 'burgers', grid: { cells: 200, lower: -1 }, initial: { u: 'sign(x)' }, time: { end: 0.5 } };
    const { errors } = await measure({ ...fan, exact: { u: 'clamp(2 * x, -1, 1)' } }, 'gpu');
    expect(errors.u).toBeLessThan(4e-3);

    // A Mach 2 shock with its sides exchanged meets the jump conditions, and must not stand.
    const initial = { rho: 'x < 0.5 ? 8 / 3 : 1', u: 'x < 0.5 ? 0.75 : 2', p: '(x < 0.5 ? 4.5 : 1) / 1.4' };
    const gas = await measure(
      { equation: 'euler', grid: { cells: 200 }, initial, time: { end: 0.12 }, exact: 'riemann' },
      'gpu',
    );
    expect(gas.errors.rho).toBeLessThan(5e-3);
  });

  it('keeps a Mach 6 shock plane under an odd-even perturbation', async () => {
    const duct = await builtIn('quirk', [300, 8], { grid: { cells: [300, 8], upper: [300, 8] }, time: { end: 40 } });
    const { fields } = await measure(duct, 'gpu');
    // The perturbation itself, compressed by the shock, is 0.015 from row to row. Without the fix it grows to over 1.
    expect(maxDifference(fields.rho.slice(0, 300), fields.rho.slice(300, 600))).toBeLessThan(0.016);
    expect(magnitude(fields.v)).toBeLessThan(1e-3);
    expect(fields.rho.findIndex((rho) => rho < 4)).toBe(20 + 6 * 40);
  });
});
