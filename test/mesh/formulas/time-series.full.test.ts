import { describe, expect, it } from 'vitest';
import { buildProgram } from '../../../shaders/program.js';
import { HARDWARE } from '../../../shaders/profiles.js';
import { range } from '../../../src/base/lists.js';
import { attachFiles } from '../../../src/case/attach-files.js';
import { readProblem } from '../../../src/case/problem.js';
import { planOf } from '../../support/plan.js';
import { solve, start } from '../../support/run.js';

/** q' = rate(t) in a medium at rest, where nothing but the series bounds the step. */
const integral = (rate, time) => ({
  define: { rate },
  equation: { name: 'advection', velocity: 0, source: { q: 'rate' } },
  grid: { cells: [2] },
  initial: { q: 0 },
  boundaries: 'periodic',
  time,
});
const pairs = (...numbers) => range(numbers.length / 2).map((row) => numbers.slice(2 * row, 2 * row + 2));
const withFile = (caseObject, text) => attachFiles(caseObject, async () => new TextEncoder().encode(text));
const wave = (rows) => ({
  series: range(rows).map((row) => [(10 * row) / (rows - 1), 2 + Math.sin((10 * row) / (rows - 1))]),
});

describe.each(['gpu', 'wasm', 'f64'])('a time series on %s', (where) => {
  it.each([
    ['a pulse after a long calm', { series: pairs(3e6, 0, 3e6 + 0.01, 400, 3e6 + 0.04, 0) }, { end: 7e6 }, 8],
    ['steps', { series: pairs(0, 1, 2, 5, 2.5, 0, 9, 2), between: 'steps' }, { end: 10 }, 6.5],
    ['a number beyond its ends', { series: pairs(2, 1, 4, 3), beyond: 0.5 }, { end: 10 }, 8],
    ['held ends', { series: pairs(2, 1, 4, 3) }, { end: 10 }, 24],
    ['another clock', { series: pairs(99, 0, 101, 2), start: 100, unit: 60 }, { end: 60 }, 90],
    ['a pulse within a fixed step', { series: pairs(3.1, 0, 3.2, 7, 3.4, 0) }, { end: 8, dt: 2 }, 1.05],
    ['many rows to a step', wave(4001), { end: 10 }, 21 - Math.cos(10)],
  ])('gives a source its exact total: %s', async (_, q, time, total) => {
    const { fields, steps } = await solve(integral(q, time), where);
    expect(fields.q[0] / total).toBeCloseTo(1, 5);
    expect(steps).toBeLessThan(130);
  });

  it('lets a gate open and shut on time', async () => {
    const { fields } = await solve(
      {
        define: { gate: { series: pairs(0, 0, 0.513, 2, 0.517, 0), between: 'steps' } },
        equation: { name: 'advection', velocity: 1 },
        grid: { cells: [50] },
        initial: { q: 0 },
        boundaries: [{ type: 'inflow', q: 'gate' }, 'outflow'],
        time: { end: 0.9 },
      },
      where,
    );
    expect(fields.q.reduce((a, b) => a + b) / 50).toBeCloseTo(0.008, 6);
  });

  it('goes on from a saved state to the same bits', async () => {
    const tide = {
      define: { level: wave(23) },
      equation: 'shallow-water',
      grid: { cells: [12], upper: [30] },
      initial: { h: 'level' },
      boundaries: [{ type: 'inflow', h: 'level' }, 'wall'],
      time: { end: 6 },
    };
    const [first, second] = [await start(tide, where), await start(tide, where)];
    expect((await first.read('h')).data[3]).toBe(2);
    await first.step(5);
    await second.restoreState(await first.save(), true);
    for (const each of [first, second]) await each.runUntil(6);
    expect(await second.read('h')).toEqual(await first.read('h'));
    for (const each of [first, second]) each.destroy();
  });
});

it('keeps all of a shower on a dry slope', async () => {
  const simulation = await start(
    {
      define: { rain: { series: pairs(0, 0, 50_000, 36, 50_300, 0), between: 'steps' } },
      equation: { name: 'shallow-water', bed: '0.02 * x', manning: 0.04, source: { h: 'rain / 3.6e6' } },
      grid: { cells: [20], upper: [100] },
      initial: { h: 0 },
      boundaries: 'wall',
      time: { end: 50_600 },
    },
    'wasm',
  );
  await simulation.runUntil();
  expect((await simulation.totals()).h / 0.3).toBeCloseTo(1, 5);
  expect((await simulation.read('h')).data[0]).toBeGreaterThan(0.01);
  simulation.destroy();
});

it('has the same kernels however many rows it has', () => {
  const [few, many] = [2, 5000].map((rows) => buildProgram(planOf(integral(wave(rows), { end: 10 })), HARDWARE));
  expect(many.shaders).toEqual(few.shaders);
  expect(many.controlShader.length - few.controlShader.length).toBeLessThan(20);
});

it('warns of a table that does not span the run, unless the case says what lies beyond', async () => {
  const warnings = [];
  for (const more of [{}, { beyond: 'hold' }, { unit: 3600 }]) {
    const simulation = await start(integral({ series: pairs(0, 1, 2, 3), ...more }, { end: 7200 }), 'f64');
    warnings.push(simulation.warnings);
    simulation.destroy();
  }
  expect(warnings).toEqual([[expect.stringMatching(/^define\.rate: its table goes from t = 0 to 2,/)], [], []]);
});

describe('a series from a file', () => {
  it.each([
    ['Time(s)  water surface(m)\n0.0 1.0\n4.0 3.0\n', {}],
    ['flow,time\n1,0\n3,4\n', {}],
    ['t,p,rate\n0,9,1\n4,9,3\n', {}],
    ['a;b;c\n7;0;1\n7;4;3\n', { time: 'b', column: 3 }],
  ])('finds its columns in %j', async (text, columns) => {
    const caseObject = await withFile(integral({ series: { file: 'q.csv', ...columns } }, { end: 4 }), text);
    expect((await solve(caseObject, 'f64')).fields.q[0]).toBeCloseTo(8, 12);
  });

  it.each([
    ['t,a,b\n0,1,2\n1,2,3\n', /2 columns beside the time. Give "column"/],
    ['1\n2\n3\n', /one column/],
    ['t,q\n0,1\n5,2\n4,3\n', /time goes back at line 4 of the file/],
    ['t,q\n0,1\n5,\n6,3\n', /line 3/],
  ])('refuses %j', async (text, message) => {
    const caseObject = await withFile(integral({ series: { file: 'q.csv' } }, { end: 4 }), text);
    expect(() => readProblem(caseObject)).toThrow(message);
  });
});

it.each([
  [{ series: [[0, 1]] }, /define\.rate\.series: it has 1 row/],
  [{ series: [[0, 1], [2]] }, /define\.rate.*row of two numbers/],
  [{ series: pairs(0, 1, 1, 1, 1, 2, 1, 3) }, /row 4 is the third at its time/],
  [{ series: pairs(-9, 1, -1, 1) }, /before the run begins. Give "start"/],
  [{ series: pairs(0, 1, 1, 1e39) }, /row 2 has a number beyond/],
  [{ series: pairs(0, 1, 1, 1), between: 'step' }, /between.*steps/],
  [{ series: 'q.csv' }, /rows of \[time, value\], or a mapping with keys from: file/],
])('refuses %j', (q, message) => {
  expect(() => readProblem(integral(q, { end: 1 }))).toThrow(message);
});
