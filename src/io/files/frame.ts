import type { FloatArray } from '../../base/precision.js';
import type { Rows } from '../../ir/plan/rows.js';
import { AXIS_NAMES, cellWidth, type Grid } from '../../mesh/grid/grid.js';
import { cellPositions, isUniform, nodesOf } from '../../mesh/grid/positions.js';
import { encodeCsv } from '../formats/csv.js';
import { encodeNpy } from '../formats/npy.js';
import { VTK_EXTENSIONS, encodeVtk, type Mesh } from '../formats/vtk.js';
import { drawField, type Curve } from '../picture/field-picture.js';

/** Fields at one time, as plain data that can go to another thread. */
export interface Frame {
  readonly grid: Grid;
  readonly time: number;
  readonly title: string;
  readonly fields: Readonly<Record<string, FloatArray>>;
  /** For the pictures of fields on a line. */
  readonly exact?: Readonly<Record<string, Curve | undefined>>;
  /** 1 in the cells that lie in a body. */
  readonly solid?: FloatArray;
  readonly formats: readonly string[];
}

/** A field of the flow with NaN inside bodies, which pictures leave out. */
export function withoutBodies(name: string, data: FloatArray, solid?: FloatArray): FloatArray {
  return solid && name !== 'solid' && name !== 'distance'
    ? data.map((value, cell) => (solid[cell] ? NaN : value))
    : data;
}

export function meshOf(grid: Grid): Mesh {
  const { cells, lower, edges, nodes } = grid;
  if (nodes) return { kind: 'StructuredGrid', cells, nodes };
  if (edges) return { kind: 'RectilinearGrid', cells, edges };
  return { kind: 'ImageData', cells, origin: lower, spacing: cells.map((_, axis) => cellWidth(grid, axis)) };
}

export function vtkName(grid: Grid, isInPieces = false): string {
  return `fields.${isInPieces ? 'p' : ''}${VTK_EXTENSIONS[meshOf(grid).kind]}`;
}

export function centresOf(grid: Grid, rows?: Rows): Record<string, Float64Array> {
  return Object.fromEntries(cellPositions(grid, rows).map((column, axis) => [AXIS_NAMES[axis], column]));
}

/** The names and parts of a frame's files, each made only when it is asked for. */
export function* filesOf({
  grid,
  time,
  title,
  fields,
  exact,
  solid,
  formats,
}: Frame): Generator<[string, Iterable<Uint8Array>]> {
  for (const [name, data] of Object.entries(fields)) {
    if (formats.includes('npy')) yield [`${name}.npy`, [encodeNpy(data, grid.cells.toReversed())]];
    if (formats.includes('png'))
      yield [`${name}.png`, [drawField(grid, withoutBodies(name, data, solid), name, title, exact?.[name])]];
  }
  if (formats.includes('npy') && !isUniform(grid)) {
    for (const [name, data] of Object.entries(centresOf(grid)))
      yield [`${name}.npy`, [encodeNpy(data, grid.cells.toReversed())]];
  }
  if (formats.includes('npy') && grid.moving) {
    const shape = grid.cells.map((count) => count + 1).reverse();
    for (const [axis, data] of nodesOf(grid).entries())
      yield [`${AXIS_NAMES[axis]}_nodes.npy`, [encodeNpy(data, shape)]];
  }
  if (formats.includes('vtk')) yield [vtkName(grid), encodeVtk(meshOf(grid), fields, time)];
  if (formats.includes('csv')) yield ['fields.csv', encodeCsv({ ...centresOf(grid), ...fields })];
}
