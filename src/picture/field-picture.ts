import { brief } from '../errors.js';
import { cellCentre, type Grid } from '../grid/grid.js';
import { isUniform } from '../grid/positions.js';
import type { FloatArray } from '../precision.js';
import { drawHeatMap } from './heat-map.js';
import { drawLinePlot, type Series } from './line-plot.js';
import { paintCells } from './quadrilaterals.js';

/** The middle layer, unless another cuts through more of the bodies, whose cells are NaN. */
function layerToDraw(data: FloatArray, cells: number, layers: number): number {
  const masked = new Uint32Array(layers);
  data.forEach((value, cell) => (masked[Math.floor(cell / cells)] += Number(Number.isNaN(value))));
  return masked.reduce((best, count, layer) => (count > masked[best] ? layer : best), layers >> 1);
}

/**
 * A PNG of one field: a line in 1D, a map in 2D, and in 3D a map of one layer along z.
 * In 1D, an exact solution is drawn as a line, and the field as points on it.
 */
export function drawField(
  grid: Grid,
  data: FloatArray,
  label: string,
  title: string,
  exact?: Pick<Series, 'x' | 'y'>,
): Uint8Array {
  const [nx, ny, nz] = grid.cells;
  if (ny === undefined) {
    const x = Float64Array.from(data, (_, index) => cellCentre(grid, 0, index));
    return drawLinePlot({
      series: [
        { x, y: data, label, style: nx > 1 && !exact ? 'line' : 'points' },
        ...(exact ? [{ ...exact, label: 'exact' }] : []),
      ],
      xLabel: 'x',
      yLabel: label,
      title,
    });
  }
  const layer = nz === undefined ? 0 : layerToDraw(data, nx * ny, nz);
  const slice = data.subarray(layer * nx * ny, (layer + 1) * nx * ny);
  return drawHeatMap({
    data: slice,
    pixelsAt: isUniform(grid) ? undefined : (size) => paintCells(grid, slice, size),
    cells: [nx, ny],
    lower: [grid.lower[0], grid.lower[1]],
    upper: [grid.upper[0], grid.upper[1]],
    axisLabels: ['x', 'y'],
    label,
    title: nz === undefined ? title : `${title}, z = ${brief(cellCentre(grid, 2, layer))}`,
  });
}
