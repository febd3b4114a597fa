import type { FloatArray } from '../../base/precision.js';
import type { Rows } from '../../ir/plan/rows.js';
import { bytesOf, utf8 } from './bytes.js';

/** Where the corners of the cells lie. Lists have one entry per axis, and arrays have x fastest. */
export type Mesh = { readonly cells: readonly number[] } & (
  | { readonly kind: 'ImageData'; readonly origin: readonly number[]; readonly spacing: readonly number[] }
  | { readonly kind: 'RectilinearGrid'; readonly edges: readonly Float64Array[] }
  | { readonly kind: 'StructuredGrid'; readonly nodes: readonly Float64Array[] }
);

export const VTK_EXTENSIONS = { ImageData: 'vti', RectilinearGrid: 'vtr', StructuredGrid: 'vts' } as const;

type Fields = Readonly<Record<string, FloatArray>>;

const AXES = [0, 1, 2];

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\p{Cc}/gu, '?');
}

function opening(type: string): string {
  return `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`;
}

function interleave(nodes: readonly Float64Array[]): Float64Array {
  const points = new Float64Array(3 * nodes[0].length);
  nodes.forEach((coordinates, axis) => coordinates.forEach((value, node) => (points[3 * node + axis] = value)));
  return points;
}

/** A piece of a mesh has these rows of cells, and the corners on both sides of them. */
function extentOf({ cells }: Mesh, rows?: Rows): string {
  const spanOf = (axis: number): string =>
    rows && axis === cells.length - 1 ? `${rows.first} ${rows.first + rows.count}` : `0 ${cells[axis] ?? 0}`;
  return AXES.map(spanOf).join(' ');
}

function placingOf(mesh: Mesh): string {
  const triple = (values: readonly number[], absent: number): string =>
    AXES.map((axis) => values[axis] ?? absent).join(' ');
  return mesh.kind === 'ImageData' ? ` Origin="${triple(mesh.origin, 0)}" Spacing="${triple(mesh.spacing, 1)}"` : '';
}

function attributesOf(name: string, data: FloatArray): string {
  return `type="Float${8 * data.BYTES_PER_ELEMENT}" Name="${escape(name)}"`;
}

/**
 * The parts of a VTK XML file with fields at the cells, as raw appended data. They share the fields' memory.
 * With `rows` it is a piece of the mesh, and the fields have only those.
 */
export function encodeVtk(mesh: Mesh, fields: Fields, time: number, rows?: Rows): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  const array = (name: string, data: FloatArray, more = ''): string => {
    const offset = blocks.reduce((size, { length }) => size + length, 0);
    blocks.push(bytesOf(BigUint64Array.of(BigInt(data.byteLength))), bytesOf(data));
    return `<DataArray ${attributesOf(name, data)}${more} format="appended" offset="${offset}"/>`;
  };
  const [extent, slowest] = [extentOf(mesh, rows), mesh.cells.length - 1];
  const ownCorners = (corners: Float64Array): Float64Array => {
    const row = corners.length / (mesh.cells[slowest] + 1);
    return rows ? corners.subarray(row * rows.first, row * (rows.first + rows.count + 1)) : corners;
  };

  const lines = [
    opening(mesh.kind),
    `<${mesh.kind} WholeExtent="${extent}"${placingOf(mesh)}>`,
    `<FieldData>${array('TimeValue', Float64Array.of(time), ' NumberOfTuples="1"')}</FieldData>`,
    `<Piece Extent="${extent}">`,
    `<CellData Scalars="${escape(Object.keys(fields)[0] ?? '')}">`,
    ...Object.entries(fields).map(([name, data]) => array(name, data)),
    '</CellData>',
  ];
  if (mesh.kind === 'RectilinearGrid') {
    const own = mesh.edges.map((edges, axis) => (axis === slowest ? ownCorners(edges) : edges));
    const edges = AXES.map((axis) => array('xyz'[axis], own[axis] ?? Float64Array.of(0)));
    lines.push('<Coordinates>', ...edges, '</Coordinates>');
  } else if (mesh.kind === 'StructuredGrid') {
    lines.push(
      `<Points>${array('Points', interleave(mesh.nodes.map(ownCorners)), ' NumberOfComponents="3"')}</Points>`,
    );
  }
  lines.push('</Piece>', `</${mesh.kind}>`, '<AppendedData encoding="raw">_');
  return [utf8(lines.join('\n')), ...blocks, utf8('\n</AppendedData>\n</VTKFile>\n')];
}

/** A parallel VTK file, which joins the pieces that lie beside it. Of the fields it takes only names and types. */
export function encodeVtkIndex(
  mesh: Mesh,
  fields: Fields,
  time: number,
  pieces: readonly { readonly file: string; readonly rows: Rows }[],
): string {
  const corners = {
    ImageData: [],
    RectilinearGrid: ['<PCoordinates>', ...AXES.map(() => '<PDataArray type="Float64"/>'), '</PCoordinates>'],
    StructuredGrid: ['<PPoints><PDataArray type="Float64" NumberOfComponents="3"/></PPoints>'],
  };
  return [
    opening(`P${mesh.kind}`),
    `<P${mesh.kind} WholeExtent="${extentOf(mesh)}" GhostLevel="0"${placingOf(mesh)}>`,
    `<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>`,
    `<PCellData Scalars="${escape(Object.keys(fields)[0] ?? '')}">`,
    ...Object.entries(fields).map(([name, data]) => `<PDataArray ${attributesOf(name, data)}/>`),
    '</PCellData>',
    ...corners[mesh.kind],
    ...pieces.map(({ file, rows }) => `<Piece Extent="${extentOf(mesh, rows)}" Source="${escape(file)}"/>`),
    `</P${mesh.kind}>`,
    '</VTKFile>\n',
  ].join('\n');
}

/** A ParaView collection. Paths start at its own folder, and have forward slashes. */
export function encodePvd(series: readonly { readonly time: number; readonly file: string }[]): string {
  const entries = series.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escape(file)}"/>`);
  return [opening('Collection'), '<Collection>', ...entries, '</Collection>', '</VTKFile>\n'].join('\n');
}
