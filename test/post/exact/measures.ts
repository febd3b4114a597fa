import fc from 'fast-check';
import { expect } from 'vitest';

/** Numbers spread evenly over the decades from 10^min to 10^max. */
export function decades(min: number, max: number): fc.Arbitrary<number> {
  return fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => 10 ** (hundredths / 100));
}

export function expectNear(actual: number, expected: number, tolerance: number, scale = Math.abs(expected)): void {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance * scale);
}

/** The midpoint rule. */
export function integrate(f: (x: number) => number, from: number, to: number, points: number): number {
  const width = (to - from) / points;
  let sum = 0;
  for (let i = 0; i < points; i++) sum += f(from + (i + 0.5) * width);
  return sum * width;
}

/** The two neighbouring numbers between which a condition that holds at `inside` stops holding. */
export function findEdge(holds: (x: number) => boolean, inside: number, outside: number): [number, number] {
  for (;;) {
    const middle = (inside + outside) / 2;
    if (middle === inside || middle === outside) return [inside, outside];
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
}
