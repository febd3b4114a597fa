import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { run } from '../../../host/cli/commands/run.js';
import { OutputFolder } from '../../../host/run/output-folder.js';
import { Writer } from '../../../host/run/writer.js';
import { encodeCsv } from '../../../src/io/formats/csv.js';
import { folderWith, python } from './folders.js';

async function runCase(caseObject, backend = 'reference') {
  const at = folderWith({ 'case.json': caseObject });
  const quiet = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => quiet.mockRestore());
  expect(await run(at('case.json'), { set: [], backend, out: at('out') })).toBe(0);
  return at;
}

const READ_SERIES = `
import json, numpy as np, xml.etree.ElementTree as tree
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.util.numpy_support import vtk_to_numpy
frames = []
for entry in tree.parse('frames.pvd').iter('DataSet'):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(entry.get('file'))
    reader.Update()
    mesh = reader.GetOutput()
    centres = []
    for cell in range(mesh.GetNumberOfCells()):
        centres.append(vtk_to_numpy(mesh.GetCell(cell).GetPoints().GetData()).mean(axis=0).tolist())
    frames.append(dict(kind=mesh.GetClassName(), centres=centres, bounds=mesh.GetBounds(),
        times=[float(entry.get('timestep')), mesh.GetFieldData().GetArray('TimeValue').GetValue(0)],
        placing=[mesh.GetOrigin(), mesh.GetSpacing()] if mesh.IsA('vtkImageData') else None,
        q=vtk_to_numpy(mesh.GetCellData().GetArray('q')).tolist()))
table = np.genfromtxt('frames/0000/fields.csv', delimiter=',', names=True)
print(json.dumps(dict(frames=frames, npy=np.load('frames/0000/q.npy').tolist(),
    csv={name: table[name].tolist() for name in table.dtype.names})))`;

const still = (grid, q: string) => ({
  equation: { name: 'euler', tracers: ['q'] },
  grid,
  initial: { rho: 1, p: 1, q },
  time: { end: 0.5 },
  output: { times: [0, 0.5], fields: ['q'], formats: ['vtk', 'npy', 'csv'] },
});

it.each(['gpu', 'reference'])('VTK and NumPy read back i + 10j + 100k from %s, in its place', async (backend) => {
  const grid = { cells: [3, 4, 5], lower: [-1, 2, 10], upper: [0.5, 3, 20] };
  const at = await runCase(
    still(grid, 'floor((x + 1) * 2) + 10 * floor((y - 2) * 4) + 100 * floor((z - 10) / 2)'),
    backend,
  );
  const { frames, npy, csv } = python(at('out'), READ_SERIES);
  const expected = [0, 1, 2, 3, 4].map((k) => [0, 1, 2, 3].map((j) => [0, 1, 2].map((i) => i + 10 * j + 100 * k)));
  expect(npy).toEqual(expected);
  expect(csv.q).toEqual(expected.flat(2));
  expect([csv.x[59], csv.y[59], csv.z[59]]).toEqual([0.25, 2.875, 19]);
  expect(frames.map(({ times }) => times)).toEqual([
    [0, 0],
    [0.5, 0.5],
  ]);
  for (const frame of frames) {
    expect(frame).toMatchObject({ kind: 'vtkImageData', q: expected.flat(2), placing: [grid.lower, [0.5, 0.25, 2]] });
    expect(frame.centres[59]).toEqual([0.25, 2.875, 19]);
  }
  expect(readFileSync(at('out', 'history.csv'), 'utf8')).toMatch(
    /^step,time,q_min,q_max\n0,0,0,432\n\d+,0\.5,0,432\n$/,
  );
});

it.each([
  ['a line', { cells: [5], lower: [2], upper: [3] }, 'vtkImageData', [2, 3, 0, 0]],
  ['an axisymmetric grid', { cells: [4, 3], geometry: 'axisymmetric' }, 'vtkImageData', [0, 1, 0, 1]],
  ['a stretched grid', { cells: [4, 3], stretch: { y: 'y + 3 * y^2' } }, 'vtkRectilinearGrid', [0, 1, 0, 1]],
  ['a mapped grid', { cells: [4, 3], map: { x: 'x + y / 2', y: '2 * y' } }, 'vtkStructuredGrid', [0, 1.5, 0, 2]],
])('VTK finds each value of %s at the place that it was computed for', async (_, grid, kind, bounds) => {
  const at = await runCase(still(grid, grid.cells.length > 1 ? 'x + 10 * y' : 'x'));
  const [frame] = python(at('out'), READ_SERIES).frames;
  expect(frame).toMatchObject({ kind, bounds: [...bounds, 0, 0].map((bound) => expect.closeTo(bound, 12)) });
  expect(frame.q).toEqual(frame.centres.map(([x, y]) => expect.closeTo(x + 10 * y, 10)));
  expect(frame.q).toHaveLength(grid.cells.reduce((a, b) => a * b));
});

it('CSV has the shortest exact numbers, and no name that a spreadsheet would run', () => {
  const text = Buffer.concat([...encodeCsv({ a: Float32Array.of(0.1, 1 / 3), '=b,"': [0.1 + 0.2, NaN] })]).toString();
  expect(text).toBe(`a,"'=b,"""\n0.1,0.30000000000000004\n0.33333334,\n`);
});

it('the writer returns before its frame is written, and takes no second one until it is', () => {
  const at = folderWith({});
  return OutputFolder.with(at(), { command: 'run' }, async (folder) => {
    const writer = new Writer(folder, true);
    onTestFinished(() => writer.close());
    const grid = { cells: [2], lower: [0], upper: [1] };
    const order = (subfolder: string) => ({
      subfolder,
      frame: { grid, time: 0, title: '', fields: { q: Float32Array.of(1, 2) }, formats: ['csv'] },
    });
    const first = order('first');
    await writer.add(first, true);
    expect(() => readFileSync(at('first', 'fields.csv'))).toThrow(/ENOENT/);
    await writer.add(order('second'));
    // The values have moved to the other thread, and were not copied.
    expect(first.frame.fields.q).toHaveLength(0);
    expect(readFileSync(at('first', 'fields.csv'), 'utf8')).toBe('x,q\n0.25,1\n0.75,2\n');
    await writer.finish();
  });
});
