import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveDamBreak } from '../../../src/post/exact/dam-break.js';
import { decades, expectNear, findEdge, integrate } from './measures.js';

const G = 9.81;
const still = (h: number): { h: number; u: number } => ({ h, u: 0 });

describe('solveDamBreak', () => {
  it.each([0, 1e-33])("gives Ritter's solution on a bed of depth %d, in both directions", (film) => {
    const c = Math.sqrt(G);
    const rightward = solveDamBreak(still(1), still(film), G);
    const leftward = solveDamBreak(still(film), still(1), G);
    expectNear(rightward(0).h, 4 / 9, 1e-14);
    expectNear(rightward(0).u, (2 / 3) * c, 1e-14);
    expectNear(leftward(-1.97 * c).h, 1e-4, 1e-11);
    expectNear(leftward(-1.97 * c).u, -1.98 * c, 1e-14);
    expect(rightward(2.001 * c)).toEqual(still(film));
    expect(rightward(-1.001 * c)).toEqual(still(1));
  });

  it('dries the bed between streams that part fast enough', () => {
    const sample = solveDamBreak({ h: 1, u: -3 }, { h: 1, u: 3 }, 1);
    expect([sample(-0.99), sample(0.99)]).toEqual([still(0), still(0)]);
    expect(sample(1.01).h).toBeGreaterThan(0);
  });

  it('conserves mass and momentum', () => {
    const states = fc.record({ h: fc.oneof(decades(-1, 0), fc.constant(0)), u: fc.integer({ min: -9, max: 9 }) });
    const flux = ({ h, u }: { h: number; u: number }, speed: number): number[] => [
      h * (u - speed),
      h * u * (u - speed) + (G * h * h) / 2,
    ];
    fc.assert(
      fc.property(states, states, (left, right) => {
        const sample = solveDamBreak(left, right, G);
        for (const k of [0, 1]) {
          const total = integrate((speed) => sample(speed).h * sample(speed).u ** k, -20, 20, 40_000);
          expectNear(total, flux(left, -20)[k] - flux(right, 20)[k], 1e-3, 20 * (left.h + right.h));
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('joins the bore to the rarefaction at any scale', () => {
    fc.assert(
      fc.property(decades(-20, 20), decades(-8, -1), (depth, ratio) => {
        const ahead = depth * ratio;
        const sample = solveDamBreak(still(depth), still(ahead), G);
        const [speed] = findEdge((x) => sample(x).u !== 0, 0, 1e30);
        const { h, u } = sample(speed);
        expectNear(h * (speed - u), ahead * speed, 1e-9);
        expectNear(h * u * (speed - u), (G / 2) * (h * h - ahead * ahead), 1e-9);
        expectNear(u + 2 * Math.sqrt(G * h), 2 * Math.sqrt(G * depth), 1e-13);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it('refuses a negative depth and no gravity', () => {
    expect(() => solveDamBreak(still(-1), still(1), G)).toThrow(/h = -1/);
    expect(() => solveDamBreak(still(1), still(1), 0)).toThrow(/g must/);
  });
});
