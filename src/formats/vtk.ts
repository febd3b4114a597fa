import type { FloatArray } from '../precision.js';
import { bytesOf, utf8 } from './bytes.js';

/** Where the corners of the cells lie. Lists have one entry per axis, and arrays have x fastest. */
export type Mesh = { readonly cells: readonly number[] } & (
  | { readonly kind: 'ImageData'; readonly origin: readonly number[]; readonly spacing: readonly number[] }
  | { readonly kind: 'RectilinearGrid'; readonly edges: readonly Float64Array[] }
  | { readonly kind: 'StructuredGrid'; readonly nodes: readonly Float64Array[] }
);

export const VTK_EXTENSIONS = { ImageData: 'vti', RectilinearGrid: 'vtr', StructuredGrid: 'vts' } as const;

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

/** The parts of a VTK XML file with fields at the cells, as raw appended data. They share the fields' memory. */
export function encodeVtk(mesh: Mesh, fields: Readonly<Record<string, FloatArray>>, time: number): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  const array = (name: string, data: FloatArray, more = ''): string => {
    const offset = blocks.reduce((size, { length }) => size + length, 0);
    blocks.push(bytesOf(BigUint64Array.of(BigInt(data.byteLength))), bytesOf(data));
    const type = `Float${8 * data.BYTES_PER_ELEMENT}`;
    return `<DataArray type="${type}" Name="${escape(name)}"${more} format="appended" offset="${offset}"/>`;
  };
  const triple = (values: readonly number[], absent: number): string =>
    AXES.map((axis) => values[axis] ?? absent).join(' ');
  const extent = AXES.map((axis) => `0 ${mesh.cells[axis] ?? 0}`).join(' ');
  const placing =
    mesh.kind === 'ImageData' ? ` Origin="${triple(mesh.origin, 0)}" Spacing="${triple(mesh.spacing, 1)}"` : '';

  const lines = [
    opening(mesh.kind),
    `<${mesh.kind} WholeExtent="${extent}"${placing}>`,
    `<FieldData>${array('TimeValue', Float64Array.of(time), ' NumberOfTuples="1"')}</FieldData>`,
    `<Piece Extent="${extent}">`,
    `<CellData Scalars="${escape(Object.keys(fields)[0] ?? '')}">`,
    ...Object.entries(fields).map(([name, data]) => array(name, data)),
    '</CellData>',
  ];
  if (mesh.kind === 'RectilinearGrid') {
    const edges = AXES.map((axis) => array('xyz'[axis], mesh.edges[axis] ?? Float64Array.of(0)));
    lines.push('<Coordinates>', ...edges, '</Coordinates>');
  } else if (mesh.kind === 'StructuredGrid') {
    lines.push(`<Points>${array('Points', interleave(mesh.nodes), ' NumberOfComponents="3"')}</Points>`);
  }
  lines.push('</Piece>', `</${mesh.kind}>`, '<AppendedData encoding="raw">_');
  return [utf8(lines.join('\n')), ...blocks, utf8('\n</AppendedData>\n</VTKFile>\n')];
}

/** A ParaView collection. Paths start at its own folder, and have forward slashes. */
export function encodePvd(series: readonly { readonly time: number; readonly file: string }[]): string {
  const entries = series.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escape(file)}"/>`);
  return [opening('Collection'), '<Collection>', ...entries, '</Collection>', '</VTKFile>\n'].join('\n');
}
