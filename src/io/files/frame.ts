import type { FloatArray } from '../../base/precision.js';
import type { Rows } from '../../ir/plan/rows.js';
import { AXIS_NAMES, cellWidth, type Grid } from '../../mesh/grid/grid.js';
import { cellPositions, isUniform, nodesOf } from '../../mesh/grid/positions.js';
import { bytesOf } from '../formats/bytes.js';
import { encodeCsv } from '../formats/csv.js';
import { encodeNpy } from '../formats/npy.js';
import { VTK_EXTENSIONS, encodeVtk, type Mesh } from '../formats/vtk.js';
import { geoTiffHeader } from '../formats/write-geotiff.js';
import { drawField, type Curve, type Subject } from '../picture/field-picture.js';
import type { Flood } from '../picture/water.js';

/** Fields at one time, as plain data that can go to another thread. */
export interface Frame {
  readonly grid: Grid;
  readonly time: number;
  readonly title: string;
  readonly fields: Readonly<Record<string, FloatArray>>;
  /** For the pictures of fields on a line. */
  readonly exact?: Readonly<Record<string, Curve | undefined>>;
  /** For the pictures of fields of water. */
  readonly floods?: Readonly<Record<string, Flood | undefined>>;
  /** The fields that are times of arrival, and negative where there has been none. */
  readonly arrivals?: readonly string[];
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

/** NaN in bodies, and in a time of arrival where there has been none. */
function withHoles({ fields, solid, arrivals }: Frame, name: string): FloatArray {
  const data = withoutBodies(name, fields[name], solid);
  return arrivals?.includes(name) ? data.map((time) => (time < 0 ? NaN : time)) : data;
}

export function subjectOf(frame: Frame, name: string): Subject {
  const { grid, fields, solid, title, exact, floods } = frame;
  const flood = floods?.[name];
  const data = flood ? withoutBodies(name, fields[name], solid) : withHoles(frame, name);
  const outside = flood && { ...flood, depth: withoutBodies('h', flood.depth, solid) };
  return { grid, data, label: name, title, exact: exact?.[name], flood: outside };
}

/** The header, and the rows that the frame has. */
export function geoTiffParts(frame: Frame, name: string): [Uint8Array, Uint8Array] {
  const data = withHoles(frame, name);
  return [geoTiffHeader(frame.grid, data.BYTES_PER_ELEMENT), bytesOf(data)];
}

export function meshOf(grid: Grid): Mesh {
  const { cells, lower, edges, nodes } = grid;
  if (nodes) return { kind: 'StructuredGrid', cells, nodes };
  if (edges) return { kind: 'RectilinearGrid', cells, edges };
  return { kind: 'ImageData', cells, origin: lower, spacing: cells.map((_, axis) => cellWidth(grid, axis)) };
}

export function vtkName(grid: Grid, isInPieces = false): string {
  // A case's moving mesh has no nodes until it runs.
  const moved = grid.cells.length > 1 ? 'StructuredGrid' : 'RectilinearGrid';
  const kind = grid.moving ? moved : meshOf(grid).kind;
  return `fields.${isInPieces ? 'p' : ''}${VTK_EXTENSIONS[kind]}`;
}

export function centresOf(grid: Grid, rows?: Rows): Record<string, Float64Array> {
  return Object.fromEntries(cellPositions(grid, rows).map((column, axis) => [AXIS_NAMES[axis], column]));
}

export function vtkPieceName(grid: Grid, rank: number): string {
  return vtkName(grid).replace('.', `-${String(rank).padStart(4, '0')}.`);
}

type FrameFile = readonly [name: string, encode: (frame: Frame) => Iterable<Uint8Array>];

/** The names are known before a run has the values. */
function* listFiles(grid: Grid, names: readonly string[], formats: readonly string[]): Generator<FrameFile> {
  const [shape, axes] = [grid.cells.toReversed(), AXIS_NAMES.slice(0, grid.cells.length)];
  for (const name of new Set(names)) {
    if (formats.includes('npy')) yield [`${name}.npy`, ({ fields }) => [encodeNpy(fields[name], shape)]];
    if (formats.includes('geotiff')) yield [`${name}.tif`, (frame) => geoTiffParts(frame, name)];
    if (formats.includes('png')) yield [`${name}.png`, (frame) => [drawField(subjectOf(frame, name))]];
  }
  if (formats.includes('npy') && (!isUniform(grid) || grid.moving)) {
    let centres: Record<string, Float64Array> | undefined;
    for (const name of axes) yield [`${name}.npy`, () => [encodeNpy((centres ??= centresOf(grid))[name], shape)]];
  }
  if (formats.includes('npy') && grid.moving) {
    const corners = shape.map((count) => count + 1);
    for (const [axis, name] of axes.entries())
      yield [`${name}_nodes.npy`, () => [encodeNpy(nodesOf(grid)[axis], corners)]];
  }
  if (formats.includes('vtk')) yield [vtkName(grid), ({ fields, time }) => encodeVtk(meshOf(grid), fields, time)];
  if (formats.includes('csv')) yield ['fields.csv', ({ fields }) => encodeCsv({ ...centresOf(grid), ...fields })];
}

export function frameFileNames(grid: Grid, fields: readonly string[], formats: readonly string[]): string[] {
  return [...listFiles(grid, fields, formats)].map(([name]) => name);
}

/** The names and parts of a frame's files, each made only when it is asked for. */
export function* filesOf(frame: Frame): Generator<[string, Iterable<Uint8Array>]> {
  for (const [name, encode] of listFiles(frame.grid, Object.keys(frame.fields), frame.formats)) {
    yield [name, encode(frame)];
  }
}
