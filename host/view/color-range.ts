import { displayRange, stretch, type Range } from '../../src/io/picture/range.js';
import type { Colormap } from './colormaps.js';
import type { Extremes } from './painter.js';

/** In a running flow, the share of the way that a range shrinks per frame. It grows at once. */
const EASING = 0.15;

/** Keeps colours from flickering with the extremes of a running flow. */
export function ease(earlier: Extremes | undefined, now: Extremes): Extremes {
  if (!earlier || !Number.isFinite(earlier.high - earlier.low)) return now;
  const toward = (from: number, to: number): number => from + EASING * (to - from);
  return {
    ...now,
    low: Math.min(now.low, toward(earlier.low, now.low)),
    high: Math.max(now.high, toward(earlier.high, now.high)),
    steepest: Math.max(now.steepest, toward(earlier.steepest, now.steepest)),
  };
}

export function rangeFor({ low, high }: Extremes, colormap: Colormap, isLine: boolean): Range {
  const span = displayRange([Float32Array.of(low, high)]);
  if (isLine) return stretch(span, 1.12);
  if (colormap !== 'balance' || low >= 0 || high <= 0) return span;
  // Zero is white. The extremes of a signed field lie in thin sheets, which may saturate.
  const reach = 0.5 * Math.max(-span[0], span[1]);
  return [-reach, reach];
}
