import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { gridToShow } from '../../../host/view/moving-grid.js';
import { MESH } from '../../../src/io/picture/color.js';
import { meshLines } from '../../../src/io/picture/mesh-lines.js';
import { paintCells } from '../../../src/io/picture/quadrilaterals.js';
import { bowshock, readJson, readNpy } from '../../support/command.js';
import { largest, smallest } from '../../support/compare.js';
import { scratchFolder } from '../../support/scratch.js';

it('writes the mesh of each frame in every format, and keeps the last good one when it tangles', async () => {
  const folder = scratchFolder();
  const settings = [
    'grid.cells=[20,4]',
    'output={times: [0.25], formats: [npy, csv, vtk, png]}',
    'time={end: 0.6, dt: 0.005}',
    'guard=false',
    'boundaries.x=[{type: piston, u: "t < 0.3 ? 1 : 50"}, wall]',
  ];
  const flags = ['--backend', 'reference', '--out', 'out', ...settings.flatMap((each) => ['--set', each])];
  const { status, stderr } = await bowshock(folder, ['run', 'saltzman', ...flags]);
  expect([status, stderr]).toEqual([3, expect.stringContaining('from t = 0.3: the mesh tangles at x = 0.3')]);
  expect(readJson(join(folder, 'out/summary.json')).error).toMatchObject({ variable: 'mesh', cell: [0, 0] });
  expect(smallest(readNpy(join(folder, 'out/final/x_nodes.npy')).data)).toBeCloseTo(0.3, 12);

  const inFrame = (name) => join(folder, 'out/frames/0000', name);
  const [x, y] = ['x', 'y'].map((name) => readNpy(inFrame(`${name}_nodes.npy`)));
  expect([x.shape, smallest(x.data), largest(y.data)]).toEqual([
    [5, 21],
    expect.closeTo(0.25, 12),
    expect.closeTo(0.1, 12),
  ]);
  const centre = (x.data[0] + x.data[1] + x.data[21] + x.data[22]) / 4;
  expect(readNpy(inFrame('x.npy')).data[0]).toBeCloseTo(centre, 12);
  expect(parseFloat(readFileSync(inFrame('fields.csv'), 'utf8').split('\n')[1])).toBeCloseTo(centre, 12);
  const points = Float64Array.from([...x.data].flatMap((at, node) => [at, y.data[node], 0]));
  expect(readFileSync(inFrame('fields.vts')).includes(Buffer.from(points.buffer))).toBe(true);

  // Ahead of the shock the field has its darkest colour, and a row of pixels meets a line at each column of nodes.
  const { data, width, height } = decode(readFileSync(inFrame('rho.png')));
  const greens = Array.from({ length: 300 }, (_, column) => data[3 * (width * (height >> 1) + 480 + column) + 1]);
  const exchanges = greens.filter((green, place) => green > MESH[1] / 4 && !(greens[place - 1] > MESH[1] / 4));
  expect(exchanges.length).toBeGreaterThanOrEqual(5);
  expect(exchanges.length).toBeLessThanOrEqual(9);
});

it('paints all of a dented cell, and nothing in the dent', () => {
  for (const x of [
    [0, 1, 0, 0.25],
    [1, 0.25, 0, 0],
  ]) {
    const y = x[0] ? [0, 0.25, 0, 1] : [0, 0, 1, 0.25];
    const grid = { cells: [1, 1], lower: [0, 0], upper: [1, 1], nodes: [x, y].map((each) => Float64Array.from(each)) };
    const painted = paintCells(grid, Float64Array.of(1), [200, 200]).filter((value) => value === 1);
    expect(painted.length / 200 ** 2).toBeCloseTo(0.25, 2);
  }
});

it('thins lines that would hide the field, and leaves out those beside the window', () => {
  const grid = { cells: [400, 10], lower: [0, 0], upper: [1, 1] };
  const columnsAt = (scale) =>
    meshLines(grid, (x, y) => [scale * x, 100 * y], { left: 0, top: 0, width: 400, height: 100 }).filter(
      (path) => path[0][0] === path[1][0],
    );
  expect([columnsAt(400).length, columnsAt(4000).length]).toEqual([101, 41]);
});

it("keeps a view's box where the mesh started, until the mesh has gone far", () => {
  const at = (lower) => ({ cells: [4], lower: [lower], upper: [lower + 1], moving: true });
  expect(gridToShow(at(0), at(0.25))).toMatchObject({ lower: [0], upper: [1.25] });
  expect(gridToShow(at(0), at(-9))).toMatchObject({ lower: [-9], upper: [-7.5] });
});
