import { CaseError } from '../../base/errors.js';
import type { FieldRequest, Lattice, Sampler } from '../../mesh/formulas/file-contents.js';
import { AXIS_NAMES, describePosition } from '../../mesh/grid/grid.js';
import { interpolate } from '../formats/lattice.js';

function filled(value: number, position: readonly number[]): number {
  if (!Number.isNaN(value)) return value;
  const remedy = 'Fill the hole, or give "missing", the value to take there.';
  throw new CaseError([], `it has no data at ${describePosition(position)}. ${remedy}`);
}

/** One value for each cell, x fastest. Ghost cells take the nearest. */
export function cellSampler(values: Float64Array, { cells, missing = NaN }: FieldRequest): Sampler {
  return (position, cell) => {
    let place = 0;
    for (let axis = cells.length - 1; axis >= 0; axis--) {
      place = place * cells[axis] + Math.max(0, Math.min(cells[axis] - 1, cell[axis]));
    }
    return filled(Number.isNaN(values[place]) ? missing : values[place], position);
  };
}

export function arraySampler(data: Float64Array, shape: readonly number[], request: FieldRequest): Sampler {
  const wanted = request.cells.toReversed();
  const squeezed = (extents: readonly number[]): string => String(extents.filter((extent) => extent !== 1));
  if (squeezed(shape) === squeezed(wanted)) return cellSampler(data, request);
  const remedy =
    squeezed(shape) === squeezed(request.cells)
      ? 'Transpose it: x is the last axis.'
      : 'Give one value for each cell, with x as the last axis, or change grid.cells.';
  throw new CaseError([], `its shape is (${shape.join(', ')}), and the grid's is (${wanted.join(', ')}). ${remedy}`);
}

export function latticeSampler(lattice: Lattice, { cells, missing = NaN }: FieldRequest): Sampler {
  const { bounds } = lattice;
  if (bounds.length > cells.length) {
    throw new CaseError([], `it has ${bounds.length} axes, and the grid has ${cells.length}. Give one that fits.`);
  }
  const covers = (position: readonly number[]): boolean =>
    bounds.every(([low, high], axis) => Math.abs(2 * position[axis] - low - high) <= (high - low) * (1 + 1e-9));
  return (position, cell) => {
    const isGhost = cell.some((index, axis) => index < 0 || index >= cells[axis]);
    if (isGhost || covers(position)) return filled(interpolate(lattice, position, missing), position);
    // Eastings and northings need more digits than other numbers in messages.
    const spans = bounds.map(
      (ends, axis) => `${AXIS_NAMES[axis]} from ${ends.map((end) => Number(end.toPrecision(10))).join(' to ')}`,
    );
    const cause = `it covers ${spans.join(' and ')}, and the grid has a cell at ${describePosition(position)}`;
    const units = lattice.reference?.isGeographic ? ', which are degrees, or project it' : '';
    throw new CaseError([], `${cause}. Set grid.lower and grid.upper within it, in the same units${units}.`);
  };
}
