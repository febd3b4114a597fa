import { CaseError, brief, quote, suggest } from '../../base/errors.js';
import { product, range } from '../../base/lists.js';
import type { FieldRequest, Sampler } from '../../mesh/formulas/file-contents.js';
import { AXIS_NAMES, describePosition } from '../../mesh/grid/grid.js';
import { interpolate, lineBelow, type Lattice } from '../formats/lattice.js';
import type { Table } from '../formats/table.js';

function filled(value: number, position: readonly number[]): number {
  if (!Number.isNaN(value)) return value;
  const remedy = 'Fill the hole, or give "missing", the value to take there.';
  throw new CaseError([], `it has no data at ${describePosition(position)}. ${remedy}`);
}

/** One value for each cell, x fastest. Ghost cells take the nearest. */
function cellSampler(values: Float64Array, { cells, missing = NaN }: FieldRequest): Sampler {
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
    throw new CaseError([], `${cause}. Set grid.lower and grid.upper within it, in the same units.`);
  };
}

/** Rows in any order, which must make a full grid. */
function tableLattice(coordinates: readonly Float64Array[], column: Float64Array): Lattice {
  const lines = coordinates.map((values) => Float64Array.from(new Set(values)).sort());
  const counts = lines.map(({ length }) => length);
  if (product(counts) !== column.length) {
    const cause = `its ${column.length} rows are not a full grid of ${counts.join(' x ')} points`;
    throw new CaseError([], `${cause}. Give each point of a grid once; scattered points are not taken.`);
  }
  const [values, isTaken] = [new Float64Array(column.length), new Uint8Array(column.length)];
  column.forEach((value, row) => {
    const place = lines.reduceRight(
      (sum, line, axis) => sum * line.length + lineBelow(line, coordinates[axis][row]),
      0,
    );
    if (isTaken[place]++) {
      throw new CaseError([], `${describePosition(coordinates.map((each) => each[row]))} has two rows. Keep one.`);
    }
    values[place] = value;
  });
  const beyond = (end: number, next: number = end): number => end + (end - next) / 2;
  const bounds = lines.map((line) => [beyond(line[0], line[1]), beyond(line[line.length - 1], line.at(-2))] as const);
  return { lines, bounds, values };
}

function columnPlace(table: Table, axes: readonly number[], { key, column }: FieldRequest): number {
  if (typeof column === 'number') {
    if (column <= table.width) return column - 1;
    throw new CaseError([], `it has ${table.width} column(s), and no column ${brief(column)}. Count them from 1.`);
  }
  const named = table.find(column ?? key);
  if (named >= 0) return named;
  const others = range(table.width).filter((place) => !axes.includes(place));
  // A column with a name of its own may hold another field.
  const isAnonymous = others.length === 1 && /^(|0|z|values?)$/i.test(table.names[others[0]] ?? '');
  if (column === undefined && isAnonymous) return others[0];
  const known = table.names.slice(0, 40).map((name) => name.slice(0, 40));
  const choices = known.length ? suggest(column ?? key, known) : 'It has no row of names.';
  throw new CaseError([], `it has no column ${quote(column ?? key)}. ${choices} Give "column", by name or number.`);
}

/** A table has coordinates and values, or a column with a row for each cell, or a row for each row of cells. */
export function tableSampler(table: Table, request: FieldRequest): Sampler {
  const { cells, column } = request;
  const found = AXIS_NAMES.map((name) => table.find(name));
  // On a raster's table, z is the height and not an axis.
  const axes = found.slice(0, Math.min(cells.length, [...found, -1].indexOf(-1)));
  const isMatrix = axes.length === 0 && column === undefined && table.width > 1 && table.find(request.key) < 0;
  if (isMatrix && table.width === cells[0] && table.rows * table.width === product(cells)) {
    const values = new Float64Array(product(cells));
    for (const place of range(table.width)) {
      table.column(place, true).forEach((value, row) => (values[row * table.width + place] = value));
    }
    return cellSampler(values, request);
  }
  if (isMatrix && table.names.length === 0) {
    const cause = `it has ${table.rows} rows of ${table.width} values, and the grid has ${cells.join(' x ')} cells`;
    const remedy = 'Give one value for each cell, or name the columns in a first row. A comma parts columns here.';
    throw new CaseError([], `${cause}. ${remedy}`);
  }
  const values = table.column(columnPlace(table, axes, request), true);
  if (axes.length > 0)
    return latticeSampler(
      tableLattice(
        axes.map((place) => table.column(place)),
        values,
      ),
      request,
    );
  if (table.rows === product(cells)) return cellSampler(values, request);
  const cause = `it has ${table.rows} rows, and the grid has ${product(cells)} cells`;
  throw new CaseError(
    [],
    `${cause}. Give a row for each cell, or add columns named ${AXIS_NAMES.slice(0, cells.length).join(', ')}.`,
  );
}
