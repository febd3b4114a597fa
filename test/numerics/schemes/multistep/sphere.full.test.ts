import { expect, test } from 'vitest';
import { readProblem } from '../../../../src/case/problem.js';
import { resolveCase } from '../../../../src/case/resolve.js';
import { runIn } from '../../../compile/decomposition/cases.js';
import { builtIn, measure } from '../../../support/cases.js';
import { magnitude, maxDifference, sample } from '../../../support/compare.js';
import { solve, start } from '../../../support/run.js';

const DAY = 86400;
const RADIANS = Math.PI / 180;
const pond = (grid = {}, rest = {}) => ({
  equation: { name: 'shallow-water', g: 1 },
  grid: { cells: [16, 8], geometry: 'sphere', radius: 1, ...grid },
  define: {
    lon: 'x * pi / 180',
    lat: 'y * pi / 180',
    X: 'cos(lat) * cos(lon)',
    Y: 'cos(lat) * sin(lon)',
    Z: 'sin(lat)',
  },
  initial: { h: '1 + 0.2 * exp(4 * (0.6 * X + 0.8 * Z - 1))' },
  time: { steps: 12 },
  ...rest,
});

test('a standing wave across the poles has the frequency of its spherical harmonic', async () => {
  const wave = '1 + 1e-6 * X * Z * cos(sqrt(6) * t)';
  const errors = [];
  // With an odd number of cells, the opposite meridian lies between two.
  for (const cells of [
    [15, 8],
    [31, 16],
  ]) {
    const flow = pond({ cells }, { initial: { h: wave }, exact: { h: wave }, time: { end: 0.6 } });
    errors.push((await measure(flow, 'f64')).errors.h / 1e-6);
  }
  // Differences of order 4 slow a wave of 0.4 radians a cell by 9e-4.
  expect(errors[1]).toBeLessThan(4e-4);
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(3.5);
});

test.each([
  ['order 2 and a filter', {}, { scheme: 'leapfrog', dissipation: ['switched-shuman', 'lapidus'] }],
  ['order 6 and its dissipation', { poles: 'filtered' }, { scheme: { name: 'leapfrog', order: 6, epsilon: 0.01 } }],
  ['a wall at 30 degrees south', { lower: [0, -30] }, { boundaries: { y: 'wall' } }],
])('keeps the mass with %s', async (_, grid, rest) => {
  const simulation = await start(pond(grid, rest), 'f64');
  const [before, first] = [await simulation.totals(), (await simulation.read('h')).data];
  await simulation.step(40);
  expect((await simulation.totals()).h / before.h).toBeCloseTo(1, 14);
  expect(maxDifference((await simulation.read('h')).data, first)).toBeGreaterThan(0.01);
  simulation.destroy();
});

test('totals are over the true area, and vorticity is the true curl', async () => {
  const simulation = await start(pond({ cells: [48, 24], radius: 2 }, { initial: { h: 1, u: '2 * cos(lat)' } }), 'f64');
  expect((await simulation.totals()).h).toBeCloseTo(16 * Math.PI, 11);
  const twiceSpin = sample(simulation.grid, (_, y) => 2 * Math.sin(y * RADIANS));
  expect(maxDifference((await simulation.read('vorticity')).data, twiceSpin)).toBeLessThan(0.005);
  simulation.destroy();
});

test('a lake stays at rest over a mountain that lies across a pole', async () => {
  const equation = { name: 'shallow-water', g: 1, bed: '0.5 * exp(3 * (0.6 * Y + 0.8 * Z - 1))' };
  const { fields } = await solve(pond({}, { equation, initial: { h: '1 - bed' } }), 'f64');
  expect(Math.max(magnitude(fields.u), magnitude(fields.v))).toBeLessThan(1e-14);
});

test("the paper's quarter of the sphere gives what the whole does", async () => {
  const whole = await builtIn('rossby-haurwitz', [24, 12], { time: { steps: 20, dt: 600 } });
  const grid = { ...whole.grid, cells: [12, 6], lower: [0, 0], upper: [180, 90] };
  const [all, quarter] = [await solve(whole, 'f64'), await solve({ ...whole, grid, boundaries: { y: 'wall' } }, 'f64')];
  const same = all.fields.u.filter((_, cell) => cell >= 144 && cell % 24 < 12);
  expect(maxDifference(quarter.fields.u, same)).toBeLessThan(1e-10);
});

test('a wind straight across the poles holds for ten days', async () => {
  const flow = await builtIn('zonal-flow', [32, 16], { time: { end: 10 * DAY } });
  const { errors } = await measure({ ...flow, define: { ...flow.define, tilt: 'pi / 2' } }, 'wasm');
  // The height ranges over 1,900 m.
  expect(errors.h).toBeLessThan(10);
});

test('the nonlinear damping makes a wind across the poles last', async () => {
  const flow = await builtIn('zonal-flow', [24, 12], { time: { end: 120 * DAY } });
  const filtered = { ...flow, grid: { ...flow.grid, poles: 'filtered' } };
  const undamped = { ...filtered, scheme: { ...flow.scheme, nonlinear: 0 } };
  await expect(measure(undamped, 'wasm')).rejects.toThrow(/wave speeds grew|not finite|negative/);
  // The height ranges over 1,900 m, and these cells are 15 degrees wide.
  expect((await measure(filtered, 'wasm')).errors.h).toBeLessThan(100);
});

test("a case with its defaults written out keeps the sphere's scheme and sides", async () => {
  const resolved = resolveCase(readProblem(pond()));
  expect(resolved).toMatchObject({ scheme: { name: 'leapfrog', order: 4 }, boundaries: { x: { type: 'periodic' } } });
  expect((await solve(resolved, 'f64')).fields.h).toEqual((await solve(pond(), 'f64')).fields.h);
});

test('slabs give the same bits, and refuse the polar filter by name', async () => {
  const flow = pond({ cells: [10, 14] }, { equation: { name: 'shallow-water', g: 1, bed: '0.1 * X', coriolis: 'Z' } });
  expect(await runIn(3, flow, 'wasm')).toEqual(await runIn(1, flow, 'wasm'));
  await expect(runIn(2, pond({ poles: 'filtered' }), 'reference')).rejects.toThrow(/^grid.poles: .*"plain"/);
});

test.each([
  [{ radius: undefined }, {}, /^grid.radius: missing/],
  [{ geometry: undefined }, {}, /^grid.radius: only a sphere/],
  [{ cells: [8] }, {}, /^grid.geometry: this is for 2D/],
  [{ cells: [8, 2] }, {}, /^grid.cells: too few/],
  [{ upper: [360, 180] }, {}, /^grid.upper\[1\]: y is the latitude/],
  [{ upper: [400, 90] }, {}, /^grid.upper\[0\]: .*at most 360/],
  [{ upper: [100, 90] }, {}, /^grid.upper\[0\]: a pole needs longitudes/],
  [{ stretch: 'x^2' }, {}, /^grid.stretch: /],
  [{ cells: [131, 8], poles: 'filtered' }, {}, /^grid.cells\[0\]: .*128 or 140/],
  [{}, { boundaries: 'wall' }, /^boundaries: a pole needs .* periodic/],
  [{}, { boundaries: 'periodic' }, /^boundaries: latitudes cannot be periodic/],
  [{}, { boundaries: { y: ['wall', 'outflow'] } }, /^boundaries.y\[1\]: this side is a pole/],
  [{}, { scheme: 'maccormack' }, /^scheme: maccormack has no form on a sphere. Use leapfrog/],
  [{}, { equation: 'burgers', initial: { u: 1 } }, /^equation: burgers has no form on a sphere/],
  [{}, { bodies: [] }, /^bodies: /],
])('refuses the grid %j with %j', (grid, rest, message) =>
  expect(() => readProblem(pond(grid, rest))).toThrow(message),
);

test('a shore ends the run, and is named as the cause', () =>
  expect(solve(pond({}, { initial: { h: 'max(0, Z)' } }), 'f64')).rejects.toThrow(/the water must stay deep/));
