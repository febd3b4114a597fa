import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { displayRange, fractionOf } from '../../../src/io/picture/range.js';
import { linearTicks, logTicks, type Tick } from '../../../src/io/picture/ticks.js';

const labels = (ticks: Tick[]): string[] => ticks.map(({ label }) => label).filter(Boolean);

describe('ticks', () => {
  it('are round and include the ends', () => {
    expect(labels(linearTicks([-0.1, 0.3], 5))).toEqual(['-0.1', '0.0', '0.1', '0.2', '0.3']);
    expect(labels(linearTicks([0, 3e-30], 5))).toEqual(['0', '1e-30', '2e-30', '3e-30']);
    expect(labels(linearTicks([1e30, 2e30], 2))).toEqual(['1.0e30', '1.5e30', '2.0e30']);
  });

  it('thin out as a log axis grows', () => {
    expect(labels(logTicks([Math.log10(2), Math.log10(5)], 5))).toEqual(['2', '3', '4', '5']);
    expect(labels(logTicks([1, 2], 5))).toEqual(['10', '20', '50', '100']);
    expect(labels(logTicks([-30, 0], 2))).toEqual(['1e-30', '1e-20', '1e-10', '1e0']);
  });

  it('have labels that name their places, at any scale and spread', () => {
    const exponent = (min: number, max: number) => fc.integer({ min: 10 * min, max: 10 * max }).map((n) => n / 10);
    fc.assert(
      fc.property(exponent(-40, 40), exponent(-18, 2), fc.constantFrom(-1, 1), (scale, spread, sign) => {
        const start = sign * 10 ** scale;
        const range = displayRange([[start, start + 10 ** (scale + spread)]]);
        const ticks = linearTicks(range, 5);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        expect(ticks.length).toBeLessThanOrEqual(6);
        for (const { label, fraction } of ticks) expect(fractionOf(Number(label), range)).toBeCloseTo(fraction, 2);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('have a range to stand in when all values are zero or missing', () => {
    expect(displayRange([[0, 0]])).toEqual([-1, 1]);
    expect(displayRange([[NaN]])).toEqual([-1, 1]);
  });
});
