import type { Color } from './color.js';
import type { Point, Raster } from './raster.js';

export type CurveStyle = 'line' | 'points' | 'line-points' | 'dashed';

const LINE_WIDTH = 2;
const DOT_DIAMETER = 5;
/** A dot on a line has to stand out from it. */
const JOINED_DOT_DIAMETER = 7.5;
const DASH_LENGTH = 7;
const GAP_LENGTH = 6;

export function drawCurve(raster: Raster, points: readonly Point[], style: CurveStyle, color: Color): void {
  if (style !== 'points') raster.stroke(style === 'dashed' ? dashes(points) : [points], LINE_WIDTH, color);
  // One point makes no line, and would go unseen without a dot.
  if (style === 'points' || style === 'line-points' || points.length === 1) {
    const dots = points.map((point) => [point]);
    raster.stroke(dots, style === 'points' ? DOT_DIAMETER : JOINED_DOT_DIAMETER, color);
  }
}

/** Cuts by arc length, so that the pattern does not depend on how densely the curve is sampled. */
function dashes(points: readonly Point[]): Point[][] {
  const pieces: Point[][] = [];
  let penDown = true;
  let untilSwitch = DASH_LENGTH;
  for (let i = 1; i < points.length; i++) {
    const [x0, y0] = points[i - 1];
    const [x1, y1] = points[i];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const at = (distance: number): Point => [
      x0 + ((x1 - x0) * distance) / length,
      y0 + ((y1 - y0) * distance) / length,
    ];
    for (let start = 0; start < length;) {
      const end = Math.min(length, start + untilSwitch);
      if (penDown) pieces.push([at(start), at(end)]);
      if (end < length) {
        penDown = !penDown;
        untilSwitch = penDown ? DASH_LENGTH : GAP_LENGTH;
      } else {
        untilSwitch = Math.max(0, untilSwitch - (end - start));
      }
      start = end;
    }
  }
  return pieces;
}
