import { describe, expect, it } from 'vitest';
import type { GasState } from '../../../src/post/exact/riemann.js';
import { solveSedov } from '../../../src/post/exact/sedov.js';
import { expectNear, findEdge, integrate } from './measures.js';

type Blast = ReturnType<typeof solveSedov>;

const shockRadius = (blast: Blast, time: number): number => findEdge((r) => blast(r, time).p > 0, 0, 100)[0];
const settings = [1, 2, 3].flatMap((dimensions) => [1.001, 1.1, 1.4, 2, 3].map((gamma) => ({ dimensions, gamma })));

describe('solveSedov', () => {
  // E t^2 / (rho R^(n + 2)) for gamma = 1.4. The planar constant is usually quoted for one side.
  it.each([
    [1, 2 * 0.538743],
    [2, 0.984074],
    [3, 0.851072],
  ])('has the published energy constant in %d dimensions', (dimensions, energy) => {
    expectNear(shockRadius(solveSedov({ energy, rho: 1, gamma: 1.4, dimensions }), 1), 1, 1e-6);
  });

  it.each(settings)('holds its energy and the swept mass: $dimensions D, gamma $gamma', ({ dimensions, gamma }) => {
    const blast = solveSedov({ energy: 3, rho: 0.5, gamma, dimensions });
    const radius = shockRadius(blast, 0.7);
    const area = [2, 2 * Math.PI, 4 * Math.PI][dimensions - 1];
    // The substitution crowds the points into the thin shell behind the shock.
    const total = (density: (state: GasState) => number): number =>
      integrate(
        (s) => {
          const r = radius * (1 - s ** 3);
          return density(blast(r, 0.7)) * area * r ** (dimensions - 1) * 3 * radius * s * s;
        },
        0,
        1,
        20_000,
      );
    const mass = total(({ rho }) => rho);
    const energy = total(({ rho, u, p }) => (rho * u * u) / 2 + p / (gamma - 1));
    expectNear(mass, (0.5 * area * radius ** dimensions) / dimensions, 1e-6);
    expectNear(energy, 3, 1e-6);
  });

  it.each(settings)('obeys the momentum equation: $dimensions D, gamma $gamma', ({ dimensions, gamma }) => {
    const blast = solveSedov({ energy: 1, rho: 1, gamma, dimensions });
    const r = shockRadius(blast, 1) * (1 - (gamma - 1) / 10);
    const h = 1e-5 * (gamma - 1);
    const slope = (field: 'u' | 'p', dr: number, dt: number): number =>
      (blast(r + dr, 1 + dt)[field] - blast(r - dr, 1 - dt)[field]) / (2 * h);
    const { rho, u } = blast(r, 1);
    expectNear(rho * (slope('u', 0, h) + u * slope('u', h, 0)), -slope('p', h, 0), 1e-4);
  });

  it('has an empty centre under pressure, and is undisturbed at first', () => {
    const blast = solveSedov({ energy: 1, rho: 2, gamma: 1.4, dimensions: 3 });
    expect(blast(0, 1)).toMatchObject({ rho: 0, u: 0 });
    expectNear(blast(0, 1).p, blast(0.05, 1).p, 1e-8);
    expect(blast(0, 0)).toEqual({ rho: 2, u: 0, p: 0 });
  });

  it.each([{ gamma: 1 }, { gamma: 7 }, { dimensions: 4 }, { energy: 0 }])('refuses %j', (change) => {
    expect(() => solveSedov({ energy: 1, rho: 1, gamma: 1.4, dimensions: 3, ...change })).toThrow(RangeError);
  });
});
