import { expect, it } from 'vitest';
import { builtIn, measure } from '../support/cases.js';
import { largest } from '../support/compare.js';

it('flooded-valley spreads from its river over the meadows, and its hills drain', async () => {
  const { initial, fields } = await measure(await builtIn('flooded-valley', [64, 40]), 'wasm');
  const flooded = (depths) => depths.filter((h) => h > 0.2).length;
  expect(flooded(fields.h)).toBeGreaterThan(3 * flooded(initial.h));
  expect(largest(fields.h.filter((_, cell) => fields.bed[cell] > 240))).toBeLessThan(0.03);
});

it('tsunami-run-up climbs higher than its wave of 4 m', async () => {
  const { fields } = await measure(await builtIn('tsunami-run-up', [80, 50]), 'wasm');
  const runUp = largest(fields.bed.filter((_, cell) => fields.h[cell] > 0.1));
  expect(runUp).toBeGreaterThan(4);
  expect(runUp).toBeLessThan(12);
});
