import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { analyzeScheme, defineScheme, operators } from '../../../host/api/index.js';
import { seriesColor } from '../../../src/io/picture/color.js';
import { coarsen } from '../../../src/post/analysis/coarsen.js';
import { bowshock, readJson } from '../../support/command.js';
import { nonEmpty } from '../../support/compare.js';
import { scratchFolder } from '../../support/scratch.js';

const folder = scratchFolder();
const wave = {
  equation: { name: 'advection', velocity: [1] },
  grid: { cells: [256] },
  initial: { q: 'sin(2*pi*x)' },
  boundaries: 'periodic',
  scheme: 'lax-wendroff',
  time: { end: 1, dt: 0.5 / 256 },
  exact: { q: 'sin(2*pi*(x - t))' },
};
writeFileSync(join(folder, 'wave.json'), JSON.stringify(wave));
const command = (line: string, ...more: string[]) => bowshock(folder, [...line.split(' '), ...more]);
async function jsonOf(line: string, ...more: string[]) {
  const { status, stdout, stderr } = await command(line, ...more, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
/** The root mean square error of Lax-Wendroff on the wave, from its leading phase error. */
const lagError = (cells: number) => ((2 * Math.PI) ** 3 * 0.75) / 6 / cells ** 2 / Math.SQRT2;

function pixelsOf(file: string, series: number) {
  const { data, channels } = decode(readFileSync(join(folder, file)));
  const color = seriesColor(series);
  let count = 0;
  for (let at = 0; at < data.length; at += channels) count += Number(color.every((part, i) => data[at + i] === part));
  return count;
}

test('run reports its errors, and draws the exact line', async () => {
  await command('run wave.json -o with');
  await command('run wave.json -o without --set exact=null');
  expect(readJson(join(folder, 'with/summary.json')).errors.q.l2 / lagError(256)).toBeCloseTo(1, 2);
  expect(readJson(join(folder, 'without/summary.json'))).not.toHaveProperty('errors');
  expect(pixelsOf('with/final/q.png', 1)).toBeGreaterThan(500);
  expect(pixelsOf('without/final/q.png', 1)).toBe(0);

  await command('converge wave.json -o with');
  expect(existsSync(join(folder, 'with/final/q.npy'))).toBe(true);
});

describe('converge', () => {
  test('halves the grid and the fixed step, and finds the order on the device', async () => {
    const found = await jsonOf('converge wave.json -b gpu --levels 3');
    expect(found.levels.map(({ cells, steps }) => [...cells, steps])).toEqual([64, 128, 256].map((n) => [n, 2 * n]));
    for (const { cells, errors } of found.levels) expect(errors.q.l2 / lagError(cells[0])).toBeCloseTo(1, 1);
    expect(found.levels[2].orders.q.l1).toBeCloseTo(2, 1);
    expect(readJson(join(folder, 'out/wave/converge.json'))).toEqual(found);
    expect(pixelsOf('out/wave/converge-q.png', 2)).toBeGreaterThan(300);
  });

  test('takes any counts of cells', async () => {
    const { stdout } = await command('converge wave.json --cells 150,100');
    expect(stdout).toMatch(/^150 +300 +\S+e-4 +2\.00/m);
  });

  test('without an exact solution says so, and uses the next grid', async () => {
    const { reference, levels } = await jsonOf('converge wave.json --set exact=null');
    expect(reference).toBe('next-finer-grid');
    expect(levels[2].orders.q.l2).toBeCloseTo(2, 1);
    expect(levels[3]).not.toHaveProperty('errors');
  });

  test('reports runs that fail', async () => {
    const { status, stdout } = await command('converge wave.json --levels 2 --set time.cfl=3 --set time.end=20');
    expect([status, stdout]).toEqual([3, expect.stringMatching(/256 +\d+ +failed/)]);
  });
});

describe('compare', () => {
  test('gives error and cost for each scheme', async () => {
    const limited = '{ name: limited-lax-wendroff, limiter: minmod }';
    const { reference, schemes } = await jsonOf('compare wave.json --levels 2 --schemes lax-wendroff,rusanov', limited);
    expect([reference, ...schemes.map(({ scheme }) => scheme)]).toEqual(['exact', 'lax-wendroff', 'rusanov', limited]);
    const [second, first] = schemes.map(({ runs }) => runs[1]);
    expect(second).toMatchObject({ cells: [256], steps: 512, cellUpdates: 256 * 512 });
    expect(second.errors.q.l2 / lagError(256)).toBeCloseTo(1, 2);
    expect(first.errors.q.max).toBeCloseTo(1 - Math.cos(Math.PI / 256) ** 512, 4);
    expect(pixelsOf('out/wave/compare-updates.png', 2)).toBeGreaterThan(100);
  });

  test('without an exact solution says so, and uses a finer run', async () => {
    const { stdout } = await command('compare wave.json -o finer --cells 64 --set exact=null --schemes rusanov');
    expect(stdout).toContain('no "exact" key: errors are against limited-lax-wendroff on 256 cells');
    const [run] = readJson(join(folder, 'finer/compare.json')).schemes[0].runs;
    expect(run.errors.q.max).toBeCloseTo(1 - Math.cos(Math.PI / 64) ** 128, 2);
  });

  test('averages a finer field over cells that it does not line up with', () => {
    const rows = [0, 3, 6, 30, 33, 36];
    expect([...coarsen(rows, [3, 2], [2, 1])]).toEqual([16, 20].map((mean) => expect.closeTo(mean, 12)));
  });
});

describe('analyze', () => {
  test('prints the limit, and writes the region: an astroid for Lax-Wendroff', async () => {
    const { stdout } = await command('analyze lax-wendroff');
    expect(stdout).toMatch(/Computed +stable up to 0\.3536/);
    const { region } = readJson(join(folder, 'out/lax-wendroff/analysis.json'));
    for (const [x, y] of nonEmpty(region.edge)) expect(Math.cbrt(x * x) + Math.cbrt(y * y)).toBeCloseTo(1, 2);
    for (const plot of ['region', 'phase', 'amplitude']) {
      expect(pixelsOf(`out/lax-wendroff/${plot}.png`, 0)).toBeGreaterThan(100);
    }
  });

  test('takes a system, a state and a scheme of one dimension', async () => {
    const found = await jsonOf('analyze gary --equation shallow-water --courant 0.001 --error 0.1 --state', '{ u: 1 }');
    expect(found).toMatchObject({
      dimensions: 1,
      variables: ['h', 'hu'],
      stability: { courant: expect.closeTo(1, 3) },
    });
    expect(found.waves[0].pointsPerWavelength.phase).toBeCloseTo(20.3, 1);
  });

  test("takes a user's scheme in the library", () => {
    const step = ({ u, flux, conservative }) => conservative([operators.mu(0, flux(0, u))]);
    const scheme = defineScheme({ name: 'ftcs', order: 1, dimensions: [1], limit: { norm: 'sum', courant: 1 }, step });
    const { stability, onePercentLimit, waves } = analyzeScheme(scheme, { courant: 0.5 });
    expect(stability).toMatchObject({ verdict: 'unstable', courant: 0 });
    expect(onePercentLimit).toBeCloseTo(Math.sqrt(1.01 ** 2 - 1), 4);
    expect(waves[0].modes[31].amplification).toEqual({ re: [[expect.closeTo(1)]], im: [[expect.closeTo(-0.5)]] });
  });
});

test.each([
  ['converge wave.json --levels 1', /--levels: an order needs two grids/],
  ['converge wave.json --levels 20', /--levels: .*at most 8/],
  ['converge wave.json --cells 10,x', /--cells: "x" is not a count/],
  ['converge wave.json --set time.steps=3', /time\.steps: .*"end"/],
  ['compare wave.json --schemes rusanov rusanof', /--schemes: unknown name "rusanof"\. Did you mean "rusanov"/],
  ['compare wave.json --schemes rusanov --field p', /--field: unknown name "p"/],
  ['analyze rusanof', /scheme: unknown name "rusanof"/],
  ['analyze rusanov -d 4', /--dimensions: 4 is too large/],
  ['analyze rusanov --direction 0,0', /--direction: it has no length/],
  ['analyze rusanov --equation burgers --direction 1,-1', /--direction: no wave/],
  ['analyze rusanov --equation shallow-water -d 3', /--dimensions: shallow water has no third axis/],
  ['analyze rusanov --equation euler --state {"p":-1}', /--state\.p: .*non-negative/],
  ['analyze rusanov --equation burgers --state {"u":0}', /--state: no wave moves/],
])('%s is refused', async (line, message) => {
  expect(await command(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
