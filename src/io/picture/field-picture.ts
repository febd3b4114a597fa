import { brief } from '../../base/errors.js';
import type { FloatArray } from '../../base/precision.js';
import { cellCentre, type Grid } from '../../mesh/grid/grid.js';
import { isUniform } from '../../mesh/grid/positions.js';
import { boxOf, drawHeatMap } from './heat-map.js';
import { drawLinePlot, type Series } from './line-plot.js';
import { paintCells } from './quadrilaterals.js';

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

/** An exact solution is drawn as a line, and the field as points on it. Points also show where moving cells are. */
export function drawProfile(
  { x, y }: Curve,
  label: string,
  title: string,
  exact?: Curve,
  isMoving = false,
): Uint8Array {
  return drawLinePlot({
    series: [
      { x, y, label, style: x.length > 1 && !exact && !isMoving ? 'line' : 'points' },
      ...(exact ? [{ ...exact, label: 'exact' }] : []),
    ],
    xLabel: 'x',
    yLabel: label,
    title,
  });
}

/** A map of a 2D grid, or of this layer of a 3D one. */
export function drawLayer(grid: Grid, data: FloatArray, label: string, title: string, layer?: number): Uint8Array {
  return drawHeatMap({
    data,
    pixelsAt: isUniform(grid) ? undefined : (size) => paintCells(grid, data, size),
    cells: [grid.cells[0], grid.cells[1]],
    ...boxOf(grid),
    mesh: grid.moving ? grid : undefined,
    label,
    title: layer === undefined ? title : `${title}, z = ${brief(cellCentre(grid, 2, layer))}`,
  });
}

/** A PNG of one field: a line in 1D, a map in 2D, and in 3D a map of one layer along z. */
export function drawField(grid: Grid, data: FloatArray, label: string, title: string, exact?: Curve): Uint8Array {
  const [nx, ny, nz] = grid.cells;
  if (ny === undefined) {
    const x = Float64Array.from(data, (_, index) => cellCentre(grid, 0, index));
    return drawProfile({ x, y: data }, label, title, exact, grid.moving);
  }
  if (nz === undefined) return drawLayer(grid, data, label, title);
  const layer = layerToDraw(maskedPerLayer(data, nx * ny));
  return drawLayer(grid, data.subarray(layer * nx * ny, (layer + 1) * nx * ny), label, title, layer);
}
