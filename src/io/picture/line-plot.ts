import { lastAtOrBelow } from '../../base/search.js';
import {
  BOTTOM_AXIS_HEIGHT,
  PAGE_MARGIN,
  TITLE_HEIGHT,
  drawFrame,
  drawGrid,
  drawHorizontalAxis,
  drawTitle,
  drawVerticalAxis,
  horizontalAxis,
  horizontalAxisOverhang,
  verticalAxis,
  verticalAxisWidth,
} from './axes.js';
import { GROUND, WATER, seriesColor, type Color } from './color.js';
import { drawCurve, type CurveStyle } from './curve.js';
import { layOutLegend } from './legend.js';
import { displayRange, fractionOf, isDrawable, stretch, type Range } from './range.js';
import { Raster, type Box, type Point } from './raster.js';

export interface Series {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  label: string;
  style?: CurveStyle;
}

const PLOT_WIDTH = 800;
const PLOT_HEIGHT = 480;
/** Equal scales mostly show closed curves, which need the height. */
const EQUAL_ASPECT_HEIGHT = 640;
/** Keeps the extreme points off the frame. */
const X_STRETCH = 1.04;
const Y_STRETCH = 1.1;

/** A PNG of curves on common axes, with the legend below them. Points that the axes cannot show are skipped. */
export function drawLinePlot(options: {
  series: readonly Series[];
  xLabel: string;
  yLabel: string;
  title: string;
  logX?: boolean;
  logY?: boolean;
  /** Widens one axis until a unit is equally long on both. */
  equalAspect?: boolean;
  /** Makes the first series the surface of water over this bed. That has gaps on land, and alone sets the scale. */
  bed?: ArrayLike<number>;
}): Uint8Array {
  const { series, bed, xLabel, yLabel, title, logX = false, logY = false, equalAspect = false } = options;
  const curves = series.map((one, index) => ({
    ...showablePoints(one, logX, logY),
    label: one.label,
    style: one.style ?? 'line',
    color: seriesColor(index),
  }));
  const [width, height] = [PLOT_WIDTH, equalAspect ? EQUAL_ASPECT_HEIGHT : PLOT_HEIGHT];
  const [xs, ys] = [curves.map(({ x }) => x), curves.map(({ y }) => y)];
  let xRange = stretch(axisRange(bed ? [series[0].x] : xs, logX), X_STRETCH);
  let yRange = stretch(axisRange(bed ? [ys[0].length ? ys[0] : bed] : ys, logY), Y_STRETCH);
  if (equalAspect) {
    const distortion = ((xRange[1] - xRange[0]) / (yRange[1] - yRange[0])) * (height / width);
    if (distortion > 1) yRange = stretch(yRange, distortion);
    else xRange = stretch(xRange, 1 / distortion);
  }
  const xAxis = horizontalAxis(xLabel, xRange, width, logX);
  const yAxis = verticalAxis(yLabel, yRange, height, logY);
  const legend = layOutLegend(curves, width);
  const box = { left: verticalAxisWidth(yAxis), top: TITLE_HEIGHT, width, height };
  const legendTop = box.top + height + BOTTOM_AXIS_HEIGHT;
  const raster = new Raster(box.left + width + horizontalAxisOverhang(xAxis) + PAGE_MARGIN, legendTop + legend.height);

  drawGrid(raster, box, xAxis, yAxis);
  if (bed) paintSection(raster, box, series[0], bed, [xRange, yRange]);
  const strokes = curves.flatMap((curve, index) =>
    bed ? piecesWithin(series[index], yRange).map((piece) => ({ ...curve, ...piece })) : [curve],
  );
  for (const { x, y, style, color } of strokes) {
    const points = Array.from(x, (_, i): Point => [
      box.left + width * fractionOf(logX ? Math.log10(x[i]) : x[i], xRange),
      box.top + height * (1 - fractionOf(logY ? Math.log10(y[i]) : y[i], yRange)),
    ]);
    drawCurve(raster, points, style, color);
  }
  drawFrame(raster, box);
  drawHorizontalAxis(raster, box, xAxis);
  drawVerticalAxis(raster, box, yAxis, 'left');
  drawTitle(raster, box, title);
  legend.draw(raster, [box.left + width / 2, legendTop]);
  return raster.toPng();
}

/** Ground up to the bed, and water from there to the surface. */
function paintSection(raster: Raster, box: Box, { x, y }: Series, bed: ArrayLike<number>, ranges: Range[]): void {
  const [[left, right], heights] = ranges;
  for (let column = 0; column < box.width; column++) {
    const at = left + ((column + 0.5) / box.width) * (right - left);
    if (at < x[0] || at >= x[x.length - 1]) continue;
    const point = lastAtOrBelow(x, at);
    const share = (at - x[point]) / (x[point + 1] - x[point]);
    const fill = (values: ArrayLike<number>, color: Color): void => {
      const [from, to] = [values[point], values[point + 1]];
      // At a shore the water stays level until it meets the bed.
      const level = Number.isNaN(from) ? to : Number.isNaN(to) ? from : from + share * (to - from);
      const height = Math.round(box.height * Math.min(1, fractionOf(level, heights)));
      raster.paint({ left: box.left + column, top: box.top + box.height - height, width: 1, height }, () => color);
    };
    fill(y, WATER);
    fill(bed, GROUND);
  }
}

/** The stretches of a series that have no gap, and stay within a range. */
function piecesWithin({ x, y }: Series, [low, high]: Range): { x: number[]; y: number[] }[] {
  const pieces: { x: number[]; y: number[] }[] = [];
  const isShown = (point: number): boolean => y[point] >= low && y[point] <= high;
  for (let point = 0; point < x.length; point++) {
    if (!isShown(point)) continue;
    if (!isShown(point - 1)) pieces.push({ x: [], y: [] });
    pieces[pieces.length - 1].x.push(x[point]);
    pieces[pieces.length - 1].y.push(y[point]);
  }
  return pieces;
}

function showablePoints({ x, y, label }: Series, logX: boolean, logY: boolean): Pick<Series, 'x' | 'y'> {
  if (x.length !== y.length) throw new RangeError(`Series "${label}" has ${x.length} x and ${y.length} y values.`);
  const showable = (value: number, logarithmic: boolean): boolean => isDrawable(value) && (!logarithmic || value > 0);
  // Single precision stays single, because it decides what counts as rounding.
  const keep = (values: ArrayLike<number>): ArrayLike<number> =>
    (values instanceof Float32Array ? values : Float64Array.from(values)).filter(
      (_, i) => showable(x[i], logX) && showable(y[i], logY),
    );
  return { x: keep(x), y: keep(y) };
}

/** For a logarithmic axis, the range of the exponents. */
function axisRange(arrays: readonly ArrayLike<number>[], logarithmic: boolean): Range {
  const [low, high] = displayRange(arrays);
  if (!logarithmic) return [low, high];
  return low > 0 ? [Math.log10(low), Math.log10(high)] : [0, 1];
}
