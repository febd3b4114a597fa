import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { explain } from '../../../host/run/exit.js';
import { resume } from '../../../host/cli/commands/resume.js';
import { shareOut } from '../../../host/cli/sweep/points.js';
import { sweep } from '../../../host/cli/sweep/sweep.js';
import { readCombinations } from '../../../host/cli/sweep/variations.js';
import { COMMAND, bowshock, readJson, readNpy } from '../../support/command.js';
import { maxDifference } from '../../support/compare.js';
import { mpirun } from '../../support/mpirun.js';
import { solve } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';

const output = { formats: ['npy'] };
/** At a Courant number of 1, upwinding moves the wave exactly. */
const WAVE = {
  define: { height: 1, speed: 1 },
  equation: { name: 'advection', velocity: ['speed'] },
  grid: { cells: 16 },
  boundaries: 'periodic',
  initial: { q: 'height * (1 + sin(2 * pi * x))' },
  exact: { q: 'height * (1 + sin(2 * pi * (x - speed * t)))' },
  scheme: 'upwind',
  time: { end: 0.25, cfl: 1 },
  output,
};
/** The inflow fills the grid. */
const FILLING = {
  define: { level: 1 },
  equation: 'burgers',
  grid: { cells: 16 },
  initial: { u: 0.5 },
  boundaries: { x: [{ type: 'inflow', u: 'level' }, 'outflow'] },
  scheme: 'upwind',
  time: { steps: 500, steady: 1e-9 },
  output,
};

async function quietly(command: () => Promise<number>) {
  const said = { stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(console, 'log').mockImplementation((text) => void (said.stdout += text)),
    vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((said.stderr += text))),
  ];
  const status = await command().catch(explain);
  spies.forEach((spy) => spy.mockRestore());
  return { status, ...said };
}

/** The command's own function, since a process for each call would take long. */
function workplace(caseObject) {
  const folder = scratchFolder();
  const at = (...names: string[]) => join(folder, ...names);
  const edit = (changes = {}) => writeFileSync(at('case.json'), JSON.stringify({ ...caseObject, ...changes }));
  edit();
  async function run(vary: string[], flags = {}) {
    const all = { vary, set: [], backend: 'reference', out: at('out'), ...flags };
    const ended = await quietly(() => sweep(at('case.json'), all));
    const cases = existsSync(at('out', 'sweep.json')) ? readJson(at('out', 'sweep.json')).cases : [];
    const ran = [...ended.stderr.matchAll(/^Case (\d+) of/gm)].map(([, count]) => Number(count));
    return { ...ended, cases, ran, column: (name: string) => cases.map(({ results }) => results?.[name]) };
  }
  return { folder, at, edit, run };
}

test('values are split at the commas outside brackets, and the first key changes fastest', () => {
  const combinations = readCombinations(['a.0=[1, 2],max(x, 1)', 'b={ name: c, d: 1 },"e,f"']);
  expect(combinations.map((choices) => choices.map(({ value }) => value))).toEqual([
    [[1, 2], { name: 'c', d: 1 }],
    ['max(x, 1)', { name: 'c', d: 1 }],
    [[1, 2], 'e,f'],
    ['max(x, 1)', 'e,f'],
  ]);
});

test('ranks get equal loads', () => expect(shareOut([1, 4, 1, 2], 2)).toEqual([1, 0, 1, 1]));

test('the command gives a table and a plot of every combination, each as a run would', async () => {
  const { folder, at } = workplace(WAVE);
  const vary = ['--vary', 'define.height=1,2,3', '--vary', 'scheme=upwind,{ name: q-scheme, q: 1/2 + sigma^2/2 }'];
  const { status, stdout } = await bowshock(folder, [
    'sweep',
    'case.json',
    ...vary,
    '--set',
    'time.cfl=0.5',
    '-b',
    'reference',
  ]);
  expect(status).toBe(0);
  expect(stdout.split('\n')[0]).toMatch(/^define.height +scheme +status +error_l1_q .* steps$/);
  expect(stdout.match(/ ok /g)).toHaveLength(6);

  const [names, ...rows] = readFileSync(at('out/case-sweep/sweep.csv'), 'utf8').trim().split('\n');
  expect(names).toBe(
    'define.height,scheme,status,error_l1_q,error_l2_q,error_max_q,q_max,q_min,steps,time,seconds,folder,error,warnings',
  );
  expect(rows[4]).toMatch(/^2,"{ name: q-scheme, q: 1\/2 \+ sigma\^2\/2 }",ok,/);
  const { fields } = await solve({ ...WAVE, define: { height: 3, speed: 1 }, time: { end: 0.25, cfl: 0.5 } }, 'f64');
  const cells = rows[2].split(',');
  expect(cells.slice(6, 9).map(Number)).toEqual([Math.max(...fields.q), Math.min(...fields.q), 8]);
  expect(readNpy(at('out/case-sweep', cells[11], 'final/q.npy')).data).toEqual(fields.q);
  expect(readFileSync(at('out/case-sweep/sweep.png')).toString('latin1', 1, 4)).toBe('PNG');
});

test('a body gives its forces, and cells that a warm start lays bare take their initial values', async () => {
  const { at, run } = workplace({
    equation: 'euler',
    grid: { cells: [16, 16], lower: [-2, -2], upper: [2, 2] },
    freestream: { mach: 3 },
    bodies: [{ shape: 'circle', center: [0, 0], radius: 1.2 }],
    measure: { probes: { corner: [-1.8, 1.8] } },
    scheme: 'rusanov',
    time: { end: 0.1 },
    output: { ...output, times: [0] },
  });
  const { cases, column } = await run(['bodies.0.radius=1.2,0.7'], { warm: true });
  const { forces, probes } = readJson(at('out', cases[1].folder, 'summary.json'));
  expect([column('cd')[1], column('probe_corner_p')[1]]).toEqual([forces.dragCoefficient, probes.corner.p]);
  const read = (place: number, file: string) => readNpy(at('out', cases[place].folder, file)).data;
  const [before, wasSolid, isSolid] = [read(0, 'final/u.npy'), read(0, 'final/solid.npy'), read(1, 'final/solid.npy')];
  const inFluid = (values) => values.filter((_, cell) => !isSolid[cell]);
  const expected = before.map((value, cell) => (wasSolid[cell] ? 3 * Math.sqrt(1.4) : value));
  expect(maxDifference(inFluid(read(1, 'frames/0000/u.npy')), inFluid(expected))).toBeLessThan(1e-12);
});

describe('a rerun', () => {
  const heights = ['define.height=1,2'];

  test('skips what is finished, wherever it stands in the list', async () => {
    const { run } = workplace(WAVE);
    const first = await run(heights);
    const second = await run(['define.height=3,2,1'], { threads: 2 });
    expect([first.ran, second.ran]).toEqual([[1, 2], [1]]);
    expect(second.cases.slice(1).reverse()).toEqual(first.cases);
    expect((await run(heights, { force: true })).ran).toEqual([1, 2]);
  });

  test('never takes a result of another case, solver or command', async () => {
    const { at, edit, run } = workplace(WAVE);
    const { cases } = await run(heights);
    edit({ time: { end: 0.5, cfl: 1 } });
    expect((await run(heights)).column('steps')).toEqual([8, 8]);
    const set = ['grid.cells=32'];
    expect((await run(heights, { set })).column('steps')).toEqual([16, 16]);
    expect((await run(heights, { set, precision: 'f32' })).ran).toEqual([1, 2]);

    await quietly(() => resume(at('out', cases[1].folder), { set: ['time.end=1'] }));
    const afterResume = await run(heights, { set, precision: 'f32' });
    expect([afterResume.ran, afterResume.column('time')]).toEqual([[2], [0.5, 0.5]]);
    rmSync(at('out', cases[0].folder, 'final'), { recursive: true });
    writeFileSync(at('out', cases[1].folder, 'sweep-record.json'), '{');
    expect((await run(heights, { set, precision: 'f32' })).ran).toEqual([1, 2]);
  });

  test('sees a change in a file that the case names', async () => {
    const { at, run } = workplace({ ...WAVE, exact: undefined, initial: { q: { file: 'a.csv' } } });
    const write = (name: string, level: number) => writeFileSync(at(name), `x,q\n0,${level}\n1,${level}\n`);
    const files = ['initial.q.file=a.csv,b.csv'];
    write('a.csv', 1);
    write('b.csv', 2);
    await run(files);
    write('b.csv', 3);
    const { ran, column } = await run(files);
    expect(ran).toEqual([2]);
    expect(maxDifference(column('q_max'), [1, 3])).toBeLessThan(1e-14);
  });

  test('goes on from where a signal stopped a case', async () => {
    const { at, run } = workplace({ ...WAVE, time: { end: 20, cfl: 0.7 }, output: { ...output, every: 2 } });
    const stopping = run(['define.height=1,2,3']);
    while (!existsSync(at('out/cases/define.height=2/frames/0001'))) await sleep(1);
    process
      .listeners('SIGTERM')
      .slice(-2)
      .forEach((listener) => listener('SIGTERM'));
    const stopped = await stopping;
    expect([stopped.status, ...stopped.cases.map(({ status }) => status)]).toEqual([
      130,
      'ok',
      'interrupted',
      'waiting',
    ]);

    const { status, ran, stderr, column } = await run(['define.height=1,2,3']);
    expect([status, ran]).toEqual([0, [2, 3]]);
    expect(stderr).toMatch(/Going on from step [1-9]/);
    // The equation is linear, and doubling is exact.
    expect(column('q_max')[1]).toBe(2 * column('q_max')[0]);
  });
});

test('a case that fails loses no other, and has no results', async () => {
  const { at, run } = workplace({ ...WAVE, time: { steps: 1000 } });
  const { status, cases, stderr, stdout } = await run(['time.cfl=0.5,9,1']);
  expect([status, ...cases.map((each) => each.status)]).toEqual([3, 'ok', 'failed', 'ok']);
  expect(cases[1].results).toBeUndefined();
  expect(stderr).toMatch(/Failed: time.cfl=9: step \d+.* no longer finite/);
  expect(stdout).toMatch(/^9 +failed +1$/m);
  expect(readFileSync(at('out/sweep.csv'), 'utf8')).toMatch(/^9,failed,,,,,,,,,cases\/time.cfl=9,"step /m);
  expect((await run(['time.cfl=0.5,9,1'])).ran).toEqual([2]);
});

describe('--warm', () => {
  const warm = { warm: true };

  test('reaches the same steady states in fewer steps, and runs again what followed a new case', async () => {
    const { run } = workplace(FILLING);
    const cold = await run(['define.level=1,1.001,1.002']);
    const warmed = await run(['define.level=1,1.001,1.002'], warm);
    expect(warmed.ran).toEqual([2, 3]);
    expect(warmed.cases.map(({ start }) => start)).toEqual([undefined, ...cold.cases.slice(0, 2).map((c) => c.folder)]);
    expect(maxDifference(warmed.column('u_min'), [1, 1.001, 1.002])).toBeLessThan(1e-8);
    expect(warmed.column('steps')[2]).toBeLessThan(cold.column('steps')[2]);
    expect((await run(['define.level=1,1.001,1.0015,1.002'], warm)).ran).toEqual([3, 4]);
  });

  test('passes over a neighbour that failed, and says which runs did not settle', async () => {
    const { run } = workplace({ ...FILLING, guard: false, time: { steps: 30, dt: 0.02, steady: 1e-9 } });
    const { cases } = await run(['define.level=1,1 + log(1 - 2 * t),2'], warm);
    expect(cases.map(({ status }) => status)).toEqual(['unsteady', 'failed', 'unsteady']);
    expect(cases[2].start).toBe(cases[0].folder);
  });
});

const ON_MOVING_MESH = ['grid.moving=true', 'equation=euler', 'initial={ rho: 1, p: 1 }', 'exact=null', 'scheme=null'];

test.each([
  [[], {}, /--vary is missing/],
  [['define.height'], {}, /--vary "define.height" is not key=values/],
  [['define.height=1,,2'], {}, /a value is empty/],
  [['define.height=1,[2'], {}, /--vary define.height: /],
  [['define.height=1', 'define.height=2'], {}, /given twice/],
  [['define.height=1,1.0'], {}, /are the same case/],
  [['time.cfl=0.5,0.6', 'time.dt=0.01'], {}, /are the same case/],
  [['a', 'b', 'c', 'd', 'e'].map((key) => `${key}=1,2,3,4,5,6,7`), {}, /16807 cases/],
  [['grid.cels=8,16'], {}, /with grid.cels=8: .*Did you mean "cells"/],
  [['grid.cells=8,16,-1'], {}, /case.json: with grid.cells=-1: grid.cells/],
  [
    ['define.height=1,log(x - 0.5)'],
    { set: ['exact=null'] },
    /with define.height=log\(x - 0.5\): initial.q: the value is NaN/,
  ],
  [['define.height=1,2'], { plot: 'q_maximum' }, /--plot: .*q_max/],
  [['define.height=1,2'], { backend: 'wsam' }, /--backend: /],
  [['grid.cells=8,16'], { warm: true }, /--warm: no case can start from its neighbour along grid.cells/],
  [['time.end=1,2'], { warm: true, set: ON_MOVING_MESH }, /--warm: .*moving mesh/],
  [['initial.q=1,2'], { warm: true }, /--warm: no case can start/],
])('%o with %o is refused before anything runs', async (vary, flags, message) => {
  const { at, run } = workplace(WAVE);
  const { status, stderr } = await run(vary, flags);
  expect(stderr).toMatch(message);
  expect([status, existsSync(at('out'))]).toEqual([2, false]);
});

test('any value stays in its own folder, and is text in the table', async () => {
  const { at, run } = workplace(WAVE);
  const titles = ['../../up', 'Wave', 'wave', '=1+1', 'x'.repeat(300)];
  expect((await run([`title=${titles}`])).status).toBe(0);
  expect(new Set(readdirSync(at('out/cases')).map((name) => name.toLowerCase())).size).toBe(5);
  expect(readFileSync(at('out/sweep.csv'), 'utf8')).not.toMatch(/^"?=/m);
});

describe('under mpirun', () => {
  const command = (...rest: string[]) => [
    COMMAND,
    'sweep',
    'case.json',
    '--mpi',
    '-b',
    'reference',
    '-o',
    'out',
    ...rest,
  ];

  test('ranks share the cases that are left, and make the table of one process', async () => {
    const [alone, shared] = [0, 1].map(() => workplace({ ...WAVE, time: { steps: 1000 } }));
    const vary = 'time.cfl=0.5,0.6,9,0.8,1';
    await shared.run(['time.cfl=0.6']);
    const { status, stdout, stderr } = await mpirun(shared.folder, 2, command('--vary', vary, '--json'));
    expect(status).toBe(3);
    const ranks = [...stderr.matchAll(/^Case (\d) of 5.* on rank (\d)/gm)].map(([, place, rank]) => place + rank);
    expect(ranks.sort()).toEqual(['10', '31', '40', '51']);
    const timeless = (cases) => cases.map((each) => ({ ...each, results: { ...each.results, seconds: 0 } }));
    expect(timeless(JSON.parse(stdout).cases)).toEqual(timeless((await alone.run([vary])).cases));
  });

  test("a bad value in one rank's share stops all before any case runs", async () => {
    const { folder, at } = workplace({ ...WAVE, exact: undefined });
    const { status, stderr } = await mpirun(folder, 2, command('--vary', 'define.height=1,log(-x)'));
    expect(stderr.match(/^Error: .*/gm)).toEqual([expect.stringMatching(/with define.height=log\(-x\): initial.q/)]);
    expect([status, existsSync(at('out'))]).toEqual([2, false]);
  });
});
