import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { seriesColor } from '../../../src/io/picture/color.js';
import { drawLinePlot } from '../../../src/io/picture/line-plot.js';
import { aspectOf, findPatch, samePicture } from './decoded-image.js';

type Options = Parameters<typeof drawLinePlot>[0];

function draw(series: Options['series'], options: Partial<Options> = {}): Uint8Array {
  return drawLinePlot({ series, xLabel: 'x', yLabel: 'y', title: 'Plot', ...options });
}

describe('drawLinePlot', () => {
  it('puts x to the right and y upward', () => {
    const png = draw([{ x: [0, 1], y: [0, 1], label: '', style: 'points' }]);
    const both = findPatch(png, seriesColor(0));
    const leftDot = findPatch(png, seriesColor(0), (both.left + both.right) / 2);
    expect(leftDot.bottom).toBe(both.bottom);
    expect(leftDot.top - both.top).toBeGreaterThan(300);
  });

  it('spaces decades evenly on a log axis', () => {
    const png = draw([{ x: [1, 10, 100], y: [1, 1, 1], label: '', style: 'points' }], { logX: true });
    const { left, right } = findPatch(png, seriesColor(0));
    expect(Math.abs(findPatch(png, seriesColor(0), right - 20).right - (left + right) / 2)).toBeLessThan(4);
  });

  it('skips the points that the axes cannot show', () => {
    const log = { logX: true, logY: true };
    const clean = draw([{ x: [1, 100], y: [1, 1e-4], label: '' }], log);
    const dirty = draw([{ x: [0, 1, 3, 5, 100, 1e9], y: [7, 1, -1, NaN, 1e-4, Infinity], label: '' }], log);
    expect(samePicture(dirty, clean)).toBe(true);
  });

  it('draws empty axes when nothing can be shown, and a dot for a lone point', () => {
    expect(findPatch(draw([{ x: [1], y: [0], label: '' }], { logY: true }), seriesColor(0)).count).toBe(0);
    expect(findPatch(draw([{ x: [1], y: [0], label: '' }]), seriesColor(0)).count).toBeGreaterThan(9);
  });

  it.each([0.5, 3])('keeps a shape of aspect %d when asked to', (aspect) => {
    const png = draw([{ x: [0, aspect, aspect], y: [0, 0, 1], label: '' }], { equalAspect: true });
    expect(aspectOf(findPatch(png, seriesColor(0))) / aspect).toBeCloseTo(1, 1);
  });

  it('leaves gaps in a dashed line, however densely it is sampled', () => {
    const x = Array.from({ length: 5000 }, (_, i) => i);
    const ink = (style: 'line' | 'dashed'): number =>
      findPatch(draw([{ x, y: x.map(() => 1), label: '', style }]), seriesColor(0)).count;
    expect(ink('dashed') / ink('line')).toBeGreaterThan(0.4);
    expect(ink('dashed') / ink('line')).toBeLessThan(0.7);
  });

  it('adds a legend for twelve series below the plot', () => {
    const series = Array.from({ length: 12 }, (_, k) => ({ x: [0, 1], y: [k, k], label: `series number ${k}` }));
    const heightWithoutLegend = decode(draw(series.slice(0, 1))).height;
    const png = draw(series);
    series.forEach((_, k) => expect(findPatch(png, seriesColor(k)).bottom).toBeGreaterThan(heightWithoutLegend));
  });

  it('refuses x and y of different lengths', () => {
    expect(() => draw([{ x: [1, 2], y: [1], label: 'rho' }])).toThrow(/"rho" has 2 x and 1 y/);
  });
});
