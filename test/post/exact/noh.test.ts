import { describe, expect, it } from 'vitest';
import { nohState } from '../../../src/post/exact/noh.js';
import { solveRiemann } from '../../../src/post/exact/riemann.js';
import { expectNear, integrate } from './measures.js';

describe('nohState', () => {
  it.each([1, 2, 3])('holds the mass and energy that fell in, in %d dimensions', (dimensions) => {
    const total = (density: (rho: number, u: number, p: number) => number): number =>
      integrate(
        (r) => {
          const { rho, u, p } = nohState(r, 0.6, dimensions, 5 / 3);
          return density(rho, u, p) * r ** (dimensions - 1);
        },
        0,
        1,
        10_000,
      );
    const mass = total((rho) => rho);
    const energy = total((rho, u, p) => (rho * u * u) / 2 + 1.5 * p);
    expectNear(mass, 1.6 ** dimensions / dimensions, 1e-6);
    expectNear(energy, mass / 2, 1e-6);
    expectNear(nohState(0.19, 0.6, dimensions, 5 / 3).rho, 4 ** dimensions, 1e-14);
  });

  it.each([0.1, 0.199, 0.201])('is the collision of two cold streams in 1D, at x/t = %d', (speed) => {
    const expected = solveRiemann({ rho: 1, u: 1, p: 0 }, { rho: 1, u: -1, p: 0 }, 1.4)(speed);
    const actual = nohState(2 * speed, 2, 1, 1.4);
    for (const field of ['rho', 'u', 'p'] as const) expectNear(actual[field], expected[field], 1e-14, 1);
  });

  it('starts uniform, even at the centre', () => {
    for (const radius of [0, 1]) expect(nohState(radius, 0, 3, 5 / 3)).toEqual({ rho: 1, u: -1, p: 0 });
  });
});
