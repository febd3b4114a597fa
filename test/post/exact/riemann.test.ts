import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type GasState, solveRiemann } from '../../../src/post/exact/riemann.js';
import { decades, expectNear, findEdge, integrate } from './measures.js';

const gas = (rho: number, u: number, p: number): GasState => ({ rho, u, p });
const VACUUM = gas(0, 0, 0);
const gammas = fc.constantFrom(1.01, 1.4, 5 / 3, 3);
const velocities = fc.integer({ min: -800, max: 800 }).map((n) => n / 100);

function conserved({ rho, u, p }: GasState, gamma: number): number[] {
  return [rho, rho * u, p / (gamma - 1) + (rho * u * u) / 2];
}

/** The flux through a surface that moves at `speed`. */
function flux(state: GasState, gamma: number, speed: number): number[] {
  const work = [0, state.p, state.p * state.u];
  return conserved(state, gamma).map((density, k) => density * (state.u - speed) + work[k]);
}

describe('solveRiemann', () => {
  // The standard tests of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4.
  it.each([
    { left: gas(1, 0, 1), right: gas(0.125, 0, 0.1), p: 0.30313, u: 0.92745, rho: [0.42632, 0.26557] },
    { left: gas(1, -2, 0.4), right: gas(1, 2, 0.4), p: 0.00189, u: 0, rho: [0.02185, 0.02185] },
    { left: gas(1, 0, 1000), right: gas(1, 0, 0.01), p: 460.894, u: 19.5975, rho: [0.57506, 5.99924] },
    { left: gas(1, 0, 0.01), right: gas(1, 0, 100), p: 46.095, u: -6.19633, rho: [5.99242, 0.57511] },
    {
      left: gas(5.99924, 19.5975, 460.894),
      right: gas(5.99242, -6.19633, 46.095),
      p: 1691.64,
      u: 8.68975,
      rho: [14.2823, 31.0426],
    },
  ])('finds the published star state with p = $p', ({ left, right, p, u, rho }) => {
    const sample = solveRiemann(left, right, 1.4);
    [sample(u - 0.01), sample(u + 0.01)].forEach((star, side) => {
      expectNear(star.p, p, 1e-5, Math.max(1, p));
      expectNear(star.u, u, 1e-5, Math.max(1, Math.abs(u)));
      expectNear(star.rho, rho[side], 1e-5, Math.max(1, rho[side]));
    });
  });

  it('conserves mass, momentum and energy, also with cold gas and vacuum', () => {
    const orZero = fc.oneof({ arbitrary: decades(-1, 0), weight: 3 }, { arbitrary: fc.constant(0), weight: 1 });
    const states = fc.tuple(orZero, velocities, orZero).map(([rho, u, heat]) => gas(rho, u, rho * heat));
    fc.assert(
      fc.property(states, states, fc.constantFrom(1.4, 5 / 3, 3), (left, right, gamma) => {
        const sample = solveRiemann(left, right, gamma);
        const inflow = flux(left, gamma, -25);
        const outflow = flux(right, gamma, 25);
        for (const k of [0, 1, 2]) {
          const total = integrate((speed) => conserved(sample(speed), gamma)[k], -25, 25, 50_000);
          expectNear(total, inflow[k] - outflow[k], 2e-3, Math.abs(inflow[k]) + Math.abs(outflow[k]));
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('meets the Rankine-Hugoniot conditions over many decades', () => {
    fc.assert(
      fc.property(decades(-12, 12), decades(-12, 12), decades(-30, -1), gammas, (rhoLeft, rhoRight, p, gamma) => {
        const ahead = gas(rhoRight, 0, p);
        const sample = solveRiemann(gas(rhoLeft, 0, 1), ahead, gamma);
        const [speed] = findEdge((x) => sample(x).u !== 0, 0, 1e30);
        const behind = flux(sample(speed), gamma, speed);
        const scale = [rhoRight * speed, rhoRight * speed ** 2, rhoRight * speed ** 3];
        flux(ahead, gamma, speed).forEach((value, k) => expectNear(behind[k], value, 1e-9, scale[k]));
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  it('does not depend on the units', () => {
    const states = fc.record({ rho: decades(-2, 2), u: velocities, p: decades(-2, 2) });
    const units = fc.tuple(decades(-40, 40), decades(-20, 20));
    fc.assert(
      fc.property(states, states, gammas, velocities, units, (left, right, gamma, near, [density, velocity]) => {
        const convert = ({ rho, u, p }: GasState): GasState =>
          gas(rho * density, u * velocity, p * density * velocity ** 2);
        // The offset keeps the sample off the contacts, where rounding would choose the side.
        const speed = near + Math.PI / 1000;
        const expected = convert(solveRiemann(left, right, gamma)(speed));
        const actual = solveRiemann(convert(left), convert(right), gamma)(speed * velocity);
        expectNear(actual.rho, expected.rho, 1e-9);
        expectNear(actual.u, expected.u, 1e-9, velocity);
        expectNear(actual.p, expected.p, 1e-9);
      }),
      { seed: 3, numRuns: 500 },
    );
  });

  it('ends an expansion at the escape speed', () => {
    const escapeSpeed = 5 * Math.sqrt(1.4);
    for (const right of [VACUUM, gas(1, 20, 1)]) {
      const sample = solveRiemann(gas(1, 0, 1), right, 1.4);
      expect(sample(0.999 * escapeSpeed).rho).toBeGreaterThan(0);
      expect(sample(1.001 * escapeSpeed)).toEqual(VACUUM);
    }
    expect(solveRiemann(VACUUM, VACUUM, 1.4)(0)).toEqual(VACUUM);
  });

  it('carries a contact between cold gases', () => {
    const sample = solveRiemann(gas(1, 2, 0), gas(3, 2, 0), 1.4);
    expect([sample(1.9), sample(2.1)]).toEqual([gas(1, 2, 0), gas(3, 2, 0)]);
  });

  it('refuses what is not a gas', () => {
    expect(() => solveRiemann(gas(1, 0, -1), VACUUM, 1.4)).toThrow(/p = -1/);
    expect(() => solveRiemann(VACUUM, gas(1, NaN, 1), 1.4)).toThrow(/u = NaN/);
    expect(() => solveRiemann(VACUUM, VACUUM, 1)).toThrow(/gamma/);
  });
});
