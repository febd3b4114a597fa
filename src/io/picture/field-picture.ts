import { brief } from '../../base/errors.js';
import type { FloatArray } from '../../base/precision.js';
import { cellCentre, type Grid } from '../../mesh/grid/grid.js';
import { boxOf, drawHeatMap, heatColors, mapSize } from './heat-map.js';
import { drawLinePlot, type Series } from './line-plot.js';
import { displayRange } from './range.js';
import { wholeSurvey } from './survey.js';
import { floodColors, withoutLand, type Flood } from './water.js';

export type Curve = Pick<Series, 'x' | 'y'>;

/** How many cells of each layer are NaN, as those in bodies are. */
export function maskedPerLayer(data: FloatArray, cells: number): number[] {
  const masked = new Array<number>(data.length / cells).fill(0);
  data.forEach((value, cell) => (masked[Math.floor(cell / cells)] += Number(Number.isNaN(value))));
  return masked;
}

/** The middle layer, unless another cuts through more of the bodies. */
export function layerToDraw(masked: readonly number[]): number {
  return masked.reduce((best, count, layer) => (count > masked[best] ? layer : best), masked.length >> 1);
}

/** A field, and what its picture says of it. */
export interface Subject {
  readonly grid: Grid;
  /** NaN in bodies. */
  readonly data: FloatArray;
  readonly label: string;
  readonly title: string;
  /** For a field on a line. */
  readonly exact?: Curve;
  readonly flood?: Flood;
}

/**
 * A 1D field at some of its cells, which `thin` picks from any array. An exact solution is drawn as a line, and the field
 * as points on it. Points also show where moving cells are. The surface of water is drawn as a section through its bed.
 */
export function profileOf(
  { grid, data, label, title, exact, flood }: Subject,
  thin = (values: FloatArray): FloatArray => values,
  stride = 1,
): () => Uint8Array {
  const all = thin(data);
  const x = Float64Array.from(all, (_, point) => cellCentre(grid, 0, point * stride));
  const y = flood ? withoutLand(all, thin(flood.depth)) : all;
  const bed = flood?.bed && thin(flood.bed);
  const style = x.length > 1 && !exact && !grid.moving ? 'line' : 'points';
  const series: Series[] = [{ x, y, label, style }, ...(exact ? [{ ...exact, label: 'exact' }] : [])];
  return () => drawLinePlot({ series, bed, xLabel: 'x', yLabel: label, title });
}

/** A map of a 2D grid, or of this layer of a 3D one. The field is surveyed now, and drawn when that is asked for. */
export function mapOf(subject: Subject, survey = wholeSurvey(subject.grid), layer?: number): () => Uint8Array {
  const { grid, data, label, flood } = subject;
  const box = boxOf(grid);
  const size = mapSize(box);
  const shown = flood ? withoutLand(data, flood.depth, survey.extremesOf(flood.depth)) : data;
  const range = displayRange([survey.extremesOf(shown)]);
  const colors = flood
    ? floodColors(grid, [data, shown], range, flood, { size, survey })
    : heatColors(survey.pixelsOf(data, size), size, range);
  const title = layer === undefined ? subject.title : `${subject.title}, z = ${brief(cellCentre(grid, 2, layer))}`;
  return () => drawHeatMap(colors, range, { ...box, mesh: grid.moving ? grid : undefined, label, title });
}

/** A map of one layer of a 3D field, whose data start at the layer `first`. */
export function drawLayer(subject: Subject, layer: number, first = 0): Uint8Array {
  const [nx, ny] = subject.grid.cells;
  const data = subject.data.subarray((layer - first) * nx * ny).subarray(0, nx * ny);
  return mapOf({ ...subject, data }, undefined, layer)();
}

/** A PNG of one field: a line in 1D, a map in 2D, and in 3D a map of one layer along z. */
export function drawField(subject: Subject): Uint8Array {
  const [nx, ny, nz] = subject.grid.cells;
  if (ny === undefined) return profileOf(subject)();
  if (nz === undefined) return mapOf(subject)();
  return drawLayer(subject, layerToDraw(maskedPerLayer(subject.data, nx * ny)));
}
