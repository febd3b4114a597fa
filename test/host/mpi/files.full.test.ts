import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';
import { expect, it } from 'vitest';
import { coresIn, coresOf } from '../../../host/mpi/node-share.js';
import { carryOut } from '../../../host/run/write-order.js';
import { product } from '../../../src/base/lists.js';
import { decodeCheckpoint, encodeCheckpoint } from '../../../src/io/checkpoint/format.js';
import { concatenate, sourceOf } from '../../../src/io/formats/bytes.js';
import { FIRST_MOMENT } from '../../../src/ir/runtime/engine.js';
import { mpirun } from '../../support/mpirun.js';
import { folderWith, python, resultsIn } from '../run/folders.js';

const WRITER = fileURLToPath(new URL('write-frames.js', import.meta.url));

const listOf = (length: number, valueAt: (place: number) => number) =>
  Float64Array.from({ length }, (_, place) => valueAt(place));

function frameOn(cells: number[], shape = {}, more = {}) {
  const q = Float32Array.from({ length: product(cells) }, (_, cell) => (cell * cell) % 101);
  const grid = { cells, lower: cells.map(() => 0), upper: cells.map(() => 1), ...shape };
  return { grid, time: 0.25, title: 'A frame', fields: { q }, formats: ['npy', 'png', 'vtk', 'csv'], ...more };
}

const FRAMES = [
  frameOn([14]),
  // Several rows to a pixel, some of them from two ranks.
  frameOn([3, 1999], { upper: [0.1, 1] }),
  // The picture is of the layer with the body, which the last rank has.
  frameOn(
    [3, 2, 7],
    {
      upper: [1, 0.25, 1],
      edges: [3, 2, 7].map((count, axis) => listOf(count + 1, (n) => (n / count) ** 2 / (axis === 1 ? 4 : 1))),
    },
    { solid: listOf(42, (cell) => Number(cell === 40)) },
  ),
  frameOn([2, 5], {
    upper: [1, 0.3],
    nodes: [listOf(18, (n) => (n % 3) / 2), listOf(18, (n) => 0.0513 * Math.floor(n / 3) + 0.0171 * (n % 3))],
  }),
];

const READ_VTK = `
import glob, json
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.util.numpy_support import vtk_to_numpy
def read(pattern):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(glob.glob(pattern)[0])
    reader.Update()
    mesh = reader.GetOutput()
    return dict(kind=mesh.GetClassName(), time=mesh.GetFieldData().GetArray('TimeValue').GetValue(0),
        points=[mesh.GetPoint(point) for point in range(mesh.GetNumberOfPoints())],
        q=vtk_to_numpy(mesh.GetCellData().GetArray('q')).tolist())
print(json.dumps([[read(f'{n}/fields.pvt?'), read(f'whole/{n}/fields.vt?')] for n in range(${FRAMES.length})]))`;

it('three ranks write the arrays, tables and pictures of one, and pieces that VTK reads as the whole', async () => {
  const at = folderWith({ frames: serialize(FRAMES) });
  const { status, stderr } = await mpirun(at(), 3, [WRITER, 'frames']);
  expect(status, stderr).toBe(0);
  for (const [place, frame] of FRAMES.entries()) {
    mkdirSync(at('whole', String(place)), { recursive: true });
    await carryOut({ frame }, { directory: at('whole', String(place)), suffix: '' });
    const [joint, whole] = [at(String(place)), at('whole', String(place))].map(resultsIn);
    const names = Object.keys(whole).filter((name) => !/\.vt.$/.test(name));
    expect(names).toEqual(expect.arrayContaining(['q.npy', 'q.png', 'fields.csv']));
    expect(
      names.filter((name) => joint[name] !== whole[name]),
      `frame ${place}`,
    ).toEqual([]);
  }
  const meshes = python(at(), READ_VTK);
  expect(meshes.map(([{ kind }]) => kind.slice(3))).toEqual([
    'ImageData',
    'ImageData',
    'RectilinearGrid',
    'StructuredGrid',
  ]);
  meshes.forEach(([joined, whole], place) => {
    expect(joined).toEqual(whole);
    expect(joined.q).toEqual([...FRAMES[place].fields.q]);
  });
});

it('a rank takes its rows of a large checkpoint without holding the rest, and still finds damage in it', async () => {
  const shape = [5, 2 ** 20];
  const data = new Float32Array(product(shape)).map((_, place) => place);
  const arrays = new Map([['state/q', { data, shape }]]);
  const bytes = concatenate(encodeCheckpoint({ case: {}, files: new Map(), moment: FIRST_MOMENT, arrays, notes: {} }));
  const lengths = [];
  const source = {
    size: bytes.length,
    read: (start, length) => (lengths.push(length), sourceOf(bytes).read(start, length)),
  };
  const keep = () => ({ first: 3, count: 2 });
  const own = (await decodeCheckpoint(source, keep)).arrays.get('state/q').data;
  expect(Buffer.from(own.buffer).equals(Buffer.from(data.slice(3 * 2 ** 20).buffer))).toBe(true);
  expect(Math.max(...lengths)).toBeLessThan(data.byteLength);
  bytes[bytes.length - 1] ^= 1;
  await expect(decodeCheckpoint(source, keep)).rejects.toThrow(/checksum of "state\/q" is wrong/);
});

it.each([
  ['unbound', ['0-7', '0-7', '0-7', '0-7'], 2],
  ['bound to cores', ['0,8', '1,9'], 2],
  ['bound to sockets', ['0-5', '6-11', '0-5'], 3],
  ['too many', ['0', '0'], 0.5],
])('ranks that are %s share the cores of their own machine', (_, lists, cores) => {
  const indexMaps = lists.map((list) => ({ host: 'a', cores: coresIn(list) }));
  expect(coresOf(indexMaps[0], [...indexMaps, { host: 'b', cores: indexMaps[0].cores }])).toBeCloseTo(cores, 12);
});
