import { expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../host/node/index.js';
import { range } from '../../../src/base/lists.js';
import { utf8 } from '../../../src/io/formats/bytes.js';
import { readPlot3d } from '../../../src/io/formats/plot3d.js';
import { plot3dBytes } from './samples.js';

const [NI, NJ] = [9, 5];
const X = range(NI * NJ).map((node) => (node % NI) / 4);
const Y = X.map((x, node) => x / 8 + (Math.floor(node / NI) / 4) * (1 - x / 8));
const [ZEROS, ONES] = [0, 1].map((value) => X.map(() => value));
const text = (...records: (number | string)[][]) => records.map((record) => record.join(' ')).join('\n');
const EXPECTED = { counts: [NI, NJ], nodes: [Float64Array.from(X), Float64Array.from(Y)] };

it.each(
  Object.entries({
    plain: text([NI, NJ], X, Y),
    'a count of blocks': text([1], [NI, NJ], X, Y),
    'three axes': text([1], [NI, NJ, 1], X, Y, ZEROS),
    'the plane of x and z': text([NI, 1, NJ], X, ONES, Y),
    flags: text([1], [NI, NJ], X, Y, ONES),
    "Fortran's list output": text(
      [NI, NJ, 1],
      X.map((x) => `${x.toExponential().replace('e', 'D')},`),
      Y,
      ['45*0.0'],
    ),
  }),
)('Plot3D text with %s gives the nodes', (_, content) => {
  expect(readPlot3d(utf8(content))).toEqual(EXPECTED);
});

it('binary Plot3D gives the nodes in every layout', () => {
  for (const choice of range(64)) {
    const [isLittle, hasMarkers, isDouble, hasCount, hasZ, hasFlags] = range(6).map((bit) =>
      Boolean((choice >> bit) & 1),
    );
    const records = [
      ...(hasCount ? [{ integers: [1] }] : []),
      { integers: hasZ ? [NI, NJ, 1] : [NI, NJ] },
      { reals: [...X, ...Y, ...(hasZ ? ZEROS : [])], integers: hasFlags ? ONES : [] },
    ];
    expect(readPlot3d(plot3dBytes(records, { isLittle, hasMarkers, isDouble })), `layout ${choice}`).toEqual(EXPECTED);
  }
});

const block = { reals: [...X, ...Y] };
it.each([
  [text([2], [NI, NJ, NI, NJ], X, Y, X, Y), /it has 2 blocks/],
  [
    plot3dBytes([{ integers: [2] }, { integers: [NI, NJ, NI, NJ] }, block, block], { hasMarkers: true }),
    /it has 2 blocks/,
  ],
  [text([NI, NJ, 2], X, X, Y, Y, ZEROS, ONES), /9 x 5 x 2 nodes, and a mapped grid is 2D/],
  [text([NI, NJ, 1], X, Y, X), /lie in no plane of two axes/],
  [text([NI, NJ], X, Y, ONES.with(7, 0)), /blanked nodes/],
  [text([NI, NJ], X, Y.slice(1)), /its 91 numbers do not fit the counts/],
  [text([1e9, 1e9], X, Y), /do not fit the counts/],
  [text([NI, NJ], ['4000000000*1']), /line 2: too many values/],
  [plot3dBytes([{ integers: [NI, NJ] }, block], {}).subarray(0, -5), /bytes fit no layout/],
])('bad Plot3D is refused with its cause, %#', (content, message) => {
  expect(() => readPlot3d(typeof content === 'string' ? utf8(content) : content)).toThrow(message);
});

const OPTIONS = { backend: 'reference', files: { 'ramp.xyz': text([1], [NI, NJ], X, Y) } };
const ramp = (grid: object) => ({
  equation: 'euler',
  grid,
  initial: { rho: 1, u: 2, p: 1 },
  boundaries: { x: 'outflow', y: 'wall' },
  scheme: 'maccormack',
  time: { end: 1 },
});

it.each([
  [{ map: { file: 'ramp.xyz' } }, [8, 4], 1],
  [{ cells: [4, 4], map: { file: 'ramp.xyz', scale: 2 } }, [4, 4], 2],
])('the grid %j gives the flow that its formula gives, also after a resume', async (grid, cells, scale) => {
  const map = { x: `${scale} * x`, y: `${scale} * (x/8 + y * (1 - x/8))` };
  const formula = await createSimulation(ramp({ cells, upper: [2, 1], map }), OPTIONS);
  const first = await createSimulation(ramp(grid), OPTIONS);
  const resumed = await resumeSimulation(await first.checkpoint(), { backend: 'reference' });
  await Promise.all([formula.step(5), resumed.step(5)]);
  const { data } = await resumed.read('p');
  expect(Math.max(...data)).toBeGreaterThan(1.1);
  expect(data).toEqual((await formula.read('p')).data);
});

it.each([
  [{ cells: [9, 5], map: { file: 'ramp.xyz' } }, /^grid\.cells: the file has 9 x 5 nodes, and so 8 x 4 cells/],
  [{ upper: [1, 1], map: { file: 'ramp.xyz' } }, /^grid\.upper: the file places the nodes/],
  [{ map: { file: 'ramp.xyz', y: 'y' } }, /^grid\.map\.y: the file places the nodes/],
  [{ cells: [4, 4], map: { scale: 2 } }, /^grid\.map\.scale: only a file is scaled/],
])('the grid %j is refused', async (grid, message) => {
  await expect(createSimulation(ramp(grid), OPTIONS)).rejects.toThrow(message);
});
