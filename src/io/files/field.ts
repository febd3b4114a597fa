import { CaseError } from '../../base/errors.js';
import type { FieldRequest, Lattice, Sampler } from '../../mesh/formulas/file-contents.js';
import { AXIS_NAMES, cellWidth, describePosition, type Grid } from '../../mesh/grid/grid.js';
import { cellPosition, cornersOf, widthAt } from '../../mesh/grid/positions.js';
import { interpolate } from '../formats/lattice.js';
import { placingOf } from '../geo/projections.js';
import { meanOverBox, meanOverParallelogram } from './cell-mean.js';

function filled(value: number, position: readonly number[]): number {
  if (!Number.isNaN(value)) return value;
  const remedy = 'Fill the hole, or give "missing", the value to take there.';
  throw new CaseError([], `it has no data at ${describePosition(position)}. ${remedy}`);
}

/** One value for each cell, x fastest. Ghost cells take the nearest. */
export function cellSampler(values: Float64Array, { grid: { cells }, missing = NaN }: FieldRequest): Sampler {
  return (position, cell) => {
    let place = 0;
    for (let axis = cells.length - 1; axis >= 0; axis--) {
      place = place * cells[axis] + Math.max(0, Math.min(cells[axis] - 1, cell[axis]));
    }
    return filled(Number.isNaN(values[place]) ? missing : values[place], position);
  };
}

export function arraySampler(data: Float64Array, shape: readonly number[], request: FieldRequest): Sampler {
  const wanted = request.grid.cells.toReversed();
  const squeezed = (extents: readonly number[]): string => String(extents.filter((extent) => extent !== 1));
  if (squeezed(shape) === squeezed(wanted)) return cellSampler(data, request);
  const remedy =
    squeezed(shape) === squeezed(request.grid.cells)
      ? 'Transpose it: x is the last axis.'
      : 'Give one value for each cell, with x as the last axis, or change grid.cells.';
  throw new CaseError([], `its shape is (${shape.join(', ')}), and the grid's is (${wanted.join(', ')}). ${remedy}`);
}

/** The two sides of a cell of a 2D grid. Undefined on a mapped grid, at a place that is no cell's centre. */
function sidesOf(grid: Grid, position: readonly number[], cell: readonly number[]): number[][] | undefined {
  if (!grid.nodes) return widthsOf(grid, position).map((width, axis) => [0, 0].with(axis, width));
  const corners = grid.nodes.map((coordinates) => cornersOf(grid, coordinates, cell));
  const sides = [1, 3].map((next) => corners.map((at) => (at[next] - at[0] + at[2] - at[4 - next]) / 2));
  const [x, y] = cellPosition(grid, cell);
  const isCentre =
    Math.hypot(x - position[0], y - position[1]) < 0.1 * Math.min(...sides.map((side) => Math.hypot(...side)));
  return isCentre ? sides : undefined;
}

function widthsOf(grid: Grid, position: readonly number[]): number[] {
  return position.map((at, axis) => (grid.edges ? widthAt(grid.edges[axis], at) : cellWidth(grid, axis)));
}

function refuseUncovered({ bounds }: Lattice, position: readonly number[], isProjected: boolean): never {
  // Eastings and northings need more digits than other numbers in messages.
  const spans = bounds.map(
    (ends, axis) => `${AXIS_NAMES[axis]} from ${ends.map((end) => Number(end.toPrecision(10))).join(' to ')}`,
  );
  const cause = `it covers ${spans.join(' and ')}, and the grid has a cell at ${describePosition(position)}`;
  const remedy = isProjected
    ? ' in those coordinates. Set grid.lower and grid.upper within it.'
    : '. Set grid.lower and grid.upper within it, in the same units, or give grid.extent, or the file its "crs".';
  throw new CaseError([], cause + remedy);
}

/** A raster is averaged over cells that are larger than its pixels, and else interpolated, as a profile along x is. */
export function latticeSampler(lattice: Lattice, { grid, crs, missing = NaN }: FieldRequest): Sampler {
  const [{ bounds }, { cells }] = [lattice, grid];
  if (bounds.length > cells.length) {
    throw new CaseError([], `it has ${bounds.length} axes, and the grid has ${cells.length}. Give one that fits.`);
  }
  const { toRaster, scale } = placingOf(lattice, grid, crs);
  const covers = (place: readonly number[]): boolean =>
    bounds.every(([low, high], axis) => Math.abs(2 * place[axis] - low - high) <= (high - low) * (1 + 1e-9));
  const valueAt = (place: number[], position: readonly number[], cell: readonly number[]): number => {
    if (bounds.length === 1) return interpolate(lattice, place, missing);
    if (scale && !grid.nodes) {
      const widths = widthsOf(grid, position).map((width) => scale * width);
      return meanOverBox(lattice, place, widths, missing);
    }
    const inRaster = (side: number[]): number[] =>
      toRaster([position[0] + side[0] / 4, position[1] + side[1] / 4]).map((end, axis) => 4 * (end - place[axis]));
    const sides = sidesOf(grid, position.slice(0, 2), cell)?.map(inRaster);
    return sides ? meanOverParallelogram(lattice, place, sides, missing) : interpolate(lattice, place, missing);
  };
  return (position, cell) => {
    const place = toRaster(position);
    const isGhost = cell.some((index, axis) => index < 0 || index >= cells[axis]);
    if (!isGhost && !covers(place)) refuseUncovered(lattice, place, scale !== 1);
    return filled(valueAt(place, position, cell), position);
  };
}
