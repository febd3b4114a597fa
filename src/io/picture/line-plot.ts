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
import { seriesColor } from './color.js';
import { drawCurve, type CurveStyle } from './curve.js';
import { layOutLegend } from './legend.js';
import { displayRange, fractionOf, isDrawable, stretch, type Range } from './range.js';
import { Raster, type Point } from './raster.js';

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
}): Uint8Array {
  const { series, xLabel, yLabel, title, logX = false, logY = false, equalAspect = false } = options;
  const curves = series.map((one, index) => ({
    ...showablePoints(one, logX, logY),
    label: one.label,
    style: one.style ?? 'line',
    color: seriesColor(index),
  }));
  const [width, height] = [PLOT_WIDTH, equalAspect ? EQUAL_ASPECT_HEIGHT : PLOT_HEIGHT];
  const [xs, ys] = [curves.map(({ x }) => x), curves.map(({ y }) => y)];
  let xRange = stretch(axisRange(xs, logX), X_STRETCH);
  let yRange = stretch(axisRange(ys, logY), Y_STRETCH);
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
  for (const { x, y, style, color } of curves) {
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
