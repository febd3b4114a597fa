import { CaseError, brief, quote, suggest } from '../../base/errors.js';
import { product, range } from '../../base/lists.js';
import { lastAtOrBelow } from '../../base/search.js';
import type { FieldRequest, Lattice, LayerChoice, Sampler } from '../../mesh/formulas/file-contents.js';
import { AXIS_NAMES, describePosition } from '../../mesh/grid/grid.js';
import { latticeOn } from '../formats/lattice.js';
import type { Table } from '../formats/table.js';
import { lineError } from '../formats/text.js';
import { cellSampler, latticeSampler } from './field.js';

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
      (sum, line, axis) => sum * line.length + lastAtOrBelow(line, coordinates[axis][row]),
      0,
    );
    if (isTaken[place]++) {
      throw new CaseError([], `${describePosition(coordinates.map((each) => each[row]))} has two rows. Keep one.`);
    }
    values[place] = value;
  });
  return latticeOn(lines, values);
}

function columnPlace(table: Table, axes: readonly number[], { key, column }: LayerChoice): number {
  if (typeof column === 'number') {
    if (column <= table.width) return column - 1;
    throw new CaseError([], `it has ${table.width} column(s), and no column ${brief(column)}. Count them from 1.`);
  }
  const named = table.find(column ?? key);
  if (named >= 0) return named;
  const others = range(table.width).filter((place) => !axes.includes(place) && !(place === 0 && table.hasRowNames));
  // A column with a name of its own may hold another field.
  const isAnonymous = others.length === 1 && /^(|0|z|values?)$/i.test(table.names[others[0]] ?? '');
  if (column === undefined && isAnonymous) return others[0];
  const known = table.names.slice(0, 40).map((name) => name.slice(0, 40));
  const choices = known.length ? suggest(column ?? key, known) : 'It has no row of names.';
  throw new CaseError([], `it has no column ${quote(column ?? key)}. ${choices} Give "column", by name or number.`);
}

/** Three columns with no names are x, y and a value, if the first two make a grid. Likewise four in 3D. */
function isListOfPoints(table: Table, dimensions: number): boolean {
  if (dimensions < 2 || table.names.length > 0 || table.width !== dimensions + 1) return false;
  const columns = range(dimensions).map((place) => table.column(place, true));
  const counts = columns.map((column) => new Set(column).size);
  if (counts.some((count) => count < 2) || product(counts) !== table.rows) return false;
  return new Set(range(table.rows).map((row) => columns.map((column) => column[row]).join())).size === table.rows;
}

function namedAxes(table: Table, dimensions: number): number[] {
  // On a raster's table, z is the height and not an axis.
  const found = AXIS_NAMES.slice(0, dimensions).map((name) => table.find(name));
  return found.slice(0, [...found, -1].indexOf(-1));
}

/** Undefined if the table has no coordinates. */
export function tableRaster(table: Table, choice: LayerChoice): Lattice | undefined {
  const named = namedAxes(table, choice.dimensions);
  const axes = named.length === 0 && isListOfPoints(table, choice.dimensions) ? range(choice.dimensions) : named;
  if (axes.length === 0) return undefined;
  const values = table.column(columnPlace(table, axes, choice), true);
  return tableLattice(
    axes.map((place) => table.column(place)),
    values,
  );
}

/** A row of the table for each row of cells, the lowest y first. */
function matrixOf(table: Table, cells: readonly number[]): Float64Array | undefined {
  const labels = table.hasRowNames && table.width !== cells[0] ? 1 : 0;
  const width = table.width - labels;
  if (width !== cells[0] || table.rows * width !== product(cells)) return undefined;
  if (isListOfPoints(table, cells.length)) {
    const remedy = 'Name the columns in a first row, or save a value for each cell as npy.';
    throw new CaseError([], `it could be points with their values, or a value for each cell. ${remedy}`);
  }
  const values = new Float64Array(product(cells));
  for (const place of range(width)) {
    table.column(labels + place, true).forEach((value, row) => (values[row * width + place] = value));
  }
  return values;
}

/** A table has coordinates and values, or a column with a row for each cell, or a row for each row of cells. */
export function tableSampler(table: Table, request: FieldRequest): Sampler {
  const [{ cells }, { column, key }] = [request.grid, request];
  const choice = { ...request, dimensions: cells.length };
  const hasAxes = namedAxes(table, cells.length).length > 0;
  const isUnnamed = !hasAxes && column === undefined && table.find(key) < 0;
  if (isUnnamed && table.rasterHeader && cells.length > 1) {
    const { number, text } = table.rasterHeader;
    const remedy = 'Give an ESRI or GeoClaw header, or start such lines with # if the first row has the lowest y.';
    throw lineError(number, `${quote(text.trim())} seems to be of a raster's header, of an unknown kind. ${remedy}`);
  }
  const isMatrix = isUnnamed && table.width > 1;
  const matrix = isMatrix ? matrixOf(table, cells) : undefined;
  if (matrix) return cellSampler(matrix, request);
  const isByCell = !hasAxes && column !== undefined && table.rows === product(cells);
  const raster = isByCell ? undefined : tableRaster(table, choice);
  if (raster) return latticeSampler(raster, request);
  if (isMatrix && table.names.length === 0) {
    const cause = `it has ${table.rows} rows of ${table.width} values, and the grid has ${cells.join(' x ')} cells`;
    const asPoints =
      table.width === cells.length + 1 && cells.length > 1 ? ' As points, its rows are not a full grid.' : '';
    const remedy = 'Give one value for each cell, or name the columns in a first row. A comma parts columns here.';
    throw new CaseError([], `${cause}.${asPoints} ${remedy}`);
  }
  const values = table.column(columnPlace(table, [], choice), true);
  if (table.rows === product(cells)) return cellSampler(values, request);
  const cause = `it has ${table.rows} rows, and the grid has ${product(cells)} cells`;
  const names = AXIS_NAMES.slice(0, cells.length).join(', ');
  throw new CaseError([], `${cause}. Give a row for each cell, or add columns named ${names}.`);
}
