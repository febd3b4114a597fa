import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProblem, readGrid } from '../../../src/case/problem.js';
import { paintCells } from '../../../src/io/picture/quadrilaterals.js';
import { bowshock, readJson, readNpy } from '../../support/command.js';
import { solve } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';
import { WAVY } from './support.js';

const base = { equation: 'euler', initial: { rho: 1, p: 1 }, time: { steps: 1 } };
const square = (more) => ({ grid: { cells: [8, 8], ...more } });
const line = (more) => ({ grid: { cells: 8, ...more } });
const rings = square({ geometry: 'axisymmetric' });
const steady = (options, more = { steps: 1 }) => ({
  ...square({}),
  time: { ...more, steady: { tolerance: 1e-6, ...options } },
});

test.each([
  [line({ geometry: 'axisymmetric' }), /^grid.geometry: .*"area"/],
  [square({ geometry: 'axisymmetric', lower: [0, -1] }), /^grid.lower: y is the distance/],
  [{ ...rings, boundaries: { y: ['outflow', 'wall'] } }, /^boundaries.y\[0\]: .*axis.*"wall"/],
  [{ ...rings, boundaries: 'periodic' }, /^boundaries: .*axis/],
  [{ ...rings, equation: 'elasticity', initial: {} }, /^(grid.geometry: .*not known)/],
  [square({ area: 1 }), /^grid.area: .*"map"/],
  [line({ area: 'x - 0.5' }), /^grid.area: the value is -0.5 at x = 0/],
  [line({ area: '1 + t' }), /^grid.area: .*Remove t/],
  [{ ...line({ area: '1 + x' }), boundaries: 'periodic' }, /^boundaries: .*differ/],
  [line({ stretch: 'cluster' }), /^grid.stretch: .*multiple of 19/],
  [line({ stretch: 'pyke' }), /^grid.stretch: .*"pike"/],
  [line({ stretch: 'sin(6 * x)' }), /^grid.stretch: .*increase/],
  [line({ stretch: 'log(x)' }), /^grid.stretch: .*-Infinity at x = 0/],
  [square({ stretch: { x: 'x + y' } }), /^grid.stretch.x: .*of x alone/],
  [line({ cells: 1e9, stretch: 'pike' }), /^grid.cells: .*fewer/],
  [line({ edges: [0, 1] }), /^grid.edges: .*9 in all/],
  [line({ cells: 2, edges: [0, 2, 1] }), /^grid.edges: edge 2/],
  [line({ cells: 2, edges: [0, 1, 3], upper: 2 }), /^grid.upper\[0\]: the edges end at 3/],
  [line({ cells: 2, edges: [0, 1, 3], stretch: 'x' }), /^grid.edges: .*Keep one/],
  [{ ...line({ stretch: 'pike' }), scheme: 'richtmyer' }, /^scheme: richtmyer is not consistent.*ww/],
  [line({ map: { x: 'x' } }), /^grid.map: .*"stretch"/],
  [square({ map: { x: 'sin(4 * x)' } }), /^grid.map: cell 3, 0.*folded/],
  [square({ map: { x: 'x * cos(y)', y: 'x * sin(y)' } }), /^grid.map: cell 0, 0.*collapsed/],
  [{ ...square({ map: { y: 'y * (1 + x)' } }), boundaries: 'periodic' }, /^boundaries: .*along x differ/],
  [{ ...square({ map: WAVY }), scheme: 'ww' }, /^scheme: .*maccormack, ni/],
  [{ ...square({ map: WAVY }), dissipation: 'burstein' }, /^dissipation: .*jameson/],
  [{ ...square({ map: WAVY }), equation: 'burgers', initial: { u: 1 } }, /^grid.map: burgers/],
  [
    { ...square({ map: WAVY }), bodies: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.3 }] },
    /^bodies: a mapped grid/,
  ],
  [{ ...line({}), equation: 'burgers', initial: { u: 1 }, boundaries: 'reservoir' }, /^boundaries: .*euler/],
  [{ ...square({ map: WAVY }), measure: { probes: { a: [0.5, 0.5] } } }, /^measure.probes.a: a mapped grid/],
  [steady({ tolerance: 2 }), /^time.steady.tolerance: /],
  [steady({ local: true }, { end: 1 }), /^time.end: .*"steps"/],
  [steady({ local: true }, { steps: 1, dt: 1 }), /^time.dt: .*"cfl"/],
  [steady({ multigrid: 1 }), /^time.steady.multigrid: .*ni/],
  [{ ...steady({}), scheme: 'cflf12' }, /^time.steady: .*12 steps/],
])('%j is refused', (changes, message) => {
  expect(() => readProblem({ ...base, ...changes })).toThrow(message);
});

test('a picture shows each cell where it lies, and nothing elsewhere', () => {
  const stretched = readGrid({ cells: [2, 1], edges: { x: [0, 1, 4] } });
  expect([...paintCells(stretched, Float64Array.of(7, 8), [4, 1])]).toEqual([7, 8, 8, 8]);
  const leaning = readGrid({ cells: [2, 1], map: { x: 'x + y' } });
  expect([...paintCells(leaning, Float64Array.of(7, 8), [4, 1])]).toEqual([NaN, 7, 8, NaN]);
});

test('a scheme with no face fluxes is refused in a duct', async () => {
  const given = { ...base, ...line({ area: '1 + x' }), scheme: { name: 'gary', form: 'non-conservative' } };
  await expect(solve(given, 'f64')).rejects.toThrow(/^scheme: it gives no face fluxes/);
});

test('the command writes coordinates and residuals, stops when steady, and keeps the history over a resume', async () => {
  const folder = scratchFolder();
  const sets = ['grid.cells=[24,8]', 'time.steady.tolerance=1e-3', 'time.steps=20', 'output.formats=[png,vtk]'];
  const options = ['--out', 'run', '--backend', 'wasm', ...sets.flatMap((each) => ['--set', each])];
  const short = await bowshock(folder, ['run', 'ni-bump', ...options]);
  expect(short.stderr).toMatch(/ended before it was steady/);
  const long = await bowshock(folder, ['resume', 'run', '--set', 'time.steps=5000']);
  expect([long.status, long.stderr]).toEqual([0, expect.stringMatching(/The flow is steady/)]);

  const { steps, steady } = readJson(join(folder, 'run/summary.json'));
  const rows = readFileSync(join(folder, 'run/residual.csv'), 'utf8').trim().split('\n');
  expect([steady.converged, rows.length, rows.at(-1)]).toEqual([true, steps + 1, `${steps},${steady.residual}`]);
  expect(steps).toBeLessThan(1000);
  const y = readNpy(join(folder, 'run/final/y.npy'));
  expect([y.shape, y.data[0]]).toEqual([[8, 24], 1 / 16]);
  expect(y.data[12]).toBeCloseTo(0.097 + 0.903 / 16, 3);
  expect(readFileSync(join(folder, 'run/final/fields.vts'), 'latin1')).toContain('<StructuredGrid');
});
