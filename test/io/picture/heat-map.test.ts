import { describe, expect, it } from 'vitest';
import { NO_DATA, rampColor } from '../../../src/io/picture/color.js';
import { drawField } from '../../../src/io/picture/field-picture.js';
import { resample } from '../../../src/io/picture/resample.js';
import { aspectOf, findPatch, samePicture } from './decoded-image.js';

function draw(data: Float32Array | Float64Array, upper: [number, number] = [2, 1]): Uint8Array {
  return drawField({ data, grid: { cells: [2, 2], lower: [0, 0], upper }, label: 'p', title: 'Map' });
}

describe('a map', () => {
  it.each([1, 1e-30, 1e30])('puts x to the right and row 0 at the bottom, for values near %d', (scale) => {
    const png = draw(Float64Array.of(0, scale, 3 * scale, 4 * scale));
    const beforeBar = 845;
    const [first, second, third, fourth] = [0, 0.25, 0.75, 1].map((level) =>
      findPatch(png, rampColor(level), beforeBar),
    );
    expect(second).toMatchObject({ left: first.right, top: first.top, count: first.count });
    expect(third).toMatchObject({ left: first.left, bottom: first.top, count: first.count });
    expect(fourth).toMatchObject({ left: first.right, bottom: first.top, count: first.count });
  });

  it('keeps the shape of the domain, unless it is too slender to read', () => {
    const shape = (upper: [number, number]): number =>
      aspectOf(findPatch(draw(new Float32Array(4).fill(NaN), upper), NO_DATA));
    expect(shape([2, 1])).toBeCloseTo(2, 2);
    expect(shape([1, 4])).toBeCloseTo(0.25, 2);
    expect(shape([1000, 1])).toBeLessThan(10);
  });

  it('draws rounding noise as one colour, but shows a small real variation', () => {
    const largestPatch = (data: Float32Array | Float64Array): number =>
      Math.max(...[0.4999, 0.5001].map((level) => findPatch(draw(data), rampColor(level)).count));
    expect(largestPatch(Float32Array.of(1, 1 + 2e-7, 1, 1))).toBeGreaterThan(200_000);
    expect(largestPatch(Float64Array.of(1, 1 + 2e-7, 1, 1))).toBeLessThan(100);
  });

  it('leaves values that are not finite out of the scale', () => {
    expect(samePicture(draw(Float32Array.of(0, 1, Infinity, 2)), draw(Float32Array.of(0, 1, NaN, 2)))).toBe(true);
  });

  it('refuses data of the wrong size and an empty domain', () => {
    expect(() => draw(new Float32Array(5))).toThrow(/5 values/);
    expect(() => draw(new Float32Array(4), [0, 1])).toThrow(/no finite area/);
  });
});

describe('resample', () => {
  it('averages the cells that have a value, and repeats the nearest cell', () => {
    expect([...resample(Float32Array.of(1, 3, NaN, 8), [4, 1], [2, 2])]).toEqual([2, 8, 2, 8]);
    expect([...resample(Float32Array.of(1, 3, 5, 9), [2, 2], [4, 1])]).toEqual([3, 3, 6, 6]);
  });
});

describe('the colour map', () => {
  it('grows lighter all the way', () => {
    const luminances = Array.from({ length: 33 }, (_, i) => {
      const [red, green, blue] = rampColor(i / 32).map((channel) => (channel / 255) ** 2.2);
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    });
    luminances.slice(1).forEach((luminance, i) => expect(luminance).toBeGreaterThan(luminances[i]));
  });
});
