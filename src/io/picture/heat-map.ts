import type { Grid } from '../../mesh/grid/grid.js';
import {
  BOTTOM_AXIS_HEIGHT,
  TITLE_HEIGHT,
  drawFrame,
  drawHorizontalAxis,
  drawTitle,
  drawVerticalAxis,
  horizontalAxis,
  inDegrees,
  verticalAxis,
  verticalAxisWidth,
  type Axis,
} from './axes.js';
import { MESH, NO_DATA, rampColor, type Color, type Ramp } from './color.js';
import { meshLines } from './mesh-lines.js';
import { fractionOf, type Range } from './range.js';
import { Raster, type Point } from './raster.js';
import type { Size } from './resample.js';

const LONG_SIDE = 760;
/** A domain more slender than this allows is stretched, so that its short axis can still be read. */
const SHORTEST_SIDE = 120;
const BAR_GAP = 22;
const BAR_WIDTH = 20;
const MESH_PEN = 0.4;

interface Framing {
  lower: readonly [number, number];
  upper: readonly [number, number];
  axisLabels: readonly [string, string];
  /** The axes are in degrees. */
  isAngular?: boolean;
  /** The name of the field, written beside the colour bar. */
  label: string;
  title: string;
  /** A grid whose lines are drawn over the map. */
  mesh?: Grid;
}

/** The colours of a map's pixels, counted from its top left, and of its colour bar. */
export interface MapColors {
  readonly ramp: Ramp;
  colorAt(column: number, row: number): Color;
}

/** `pixels` has row 0 lowest. Those that are not finite are grey. */
export function heatColors(pixels: Float64Array, [width, height]: Size, range: Range): MapColors {
  return {
    ramp: rampColor,
    colorAt(column, row) {
      const value = pixels[(height - 1 - row) * width + column];
      return Number.isFinite(value) ? rampColor(fractionOf(value, range)) : NO_DATA;
    },
  };
}

/** The extent and the axes of a grid's map. */
export function boxOf({ lower, upper, sphere }: Grid): Pick<Framing, 'lower' | 'upper' | 'axisLabels' | 'isAngular'> {
  return {
    lower: [lower[0], lower[1]],
    upper: [upper[0], upper[1]],
    axisLabels: sphere ? ['longitude', 'latitude'] : ['x', 'y'],
    isAngular: sphere !== undefined,
  };
}

/** The width and height of the map in pixels. */
export function mapSize({ lower, upper }: Pick<Framing, 'lower' | 'upper'>): [number, number] {
  const extents = [upper[0] - lower[0], upper[1] - lower[1]];
  if (!extents.every((extent) => extent > 0 && Number.isFinite(extent))) {
    throw new RangeError(`The domain from (${lower.join(', ')}) to (${upper.join(', ')}) has no finite area.`);
  }
  const [width, height] = extents.map((extent) =>
    Math.max(SHORTEST_SIDE, Math.round(LONG_SIDE * (extent / Math.max(...extents)))),
  );
  return [width, height];
}

/** A PNG of a map of `mapSize`, with axes and a colour bar. */
export function drawHeatMap({ ramp, colorAt }: MapColors, range: Range, framing: Framing): Uint8Array {
  const { lower, upper, axisLabels, label, title } = framing;
  const [width, height] = mapSize(framing);
  const [xAxis, yAxis] = [horizontalAxis, verticalAxis].map((build, axis) => {
    const along = (ends: Range): Axis => build(axisLabels[axis], ends, [width, height][axis]);
    return framing.isAngular ? inDegrees(along, [lower[axis], upper[axis]]) : along([lower[axis], upper[axis]]);
  });
  const barAxis = verticalAxis(label, range, height);
  const map = { left: verticalAxisWidth(yAxis), top: TITLE_HEIGHT, width, height };
  const bar = { ...map, left: map.left + width + BAR_GAP, width: BAR_WIDTH };
  const raster = new Raster(bar.left + bar.width + verticalAxisWidth(barAxis), map.top + height + BOTTOM_AXIS_HEIGHT);

  raster.paint(map, colorAt);
  if (framing.mesh) {
    const pixelOf = (x: number, y: number): Point => [
      map.left + width * fractionOf(x, [lower[0], upper[0]]),
      map.top + height * (1 - fractionOf(y, [lower[1], upper[1]])),
    ];
    raster.stroke(meshLines(framing.mesh, pixelOf, map), MESH_PEN, MESH);
  }
  raster.paint(bar, (_, row) => ramp(1 - row / (height - 1)));
  drawFrame(raster, map);
  drawFrame(raster, bar);
  drawHorizontalAxis(raster, map, xAxis);
  drawVerticalAxis(raster, map, yAxis, 'left');
  drawVerticalAxis(raster, bar, barAxis, 'right');
  drawTitle(raster, map, title);
  return raster.toPng();
}
