import { expect, test } from 'vitest';
import { analyzeScheme } from '../../../src/case/analyze.js';
import { readProblem } from '../../../src/case/problem.js';
import { builtIn } from '../../support/cases.js';
import { largest, magnitude, maxDifference, smallest, sumOf } from '../../support/compare.js';
import { readAll, solve, start } from '../../support/run.js';
import { SKEWED, gas, stirred } from './support.js';

const SUTHERLAND = { law: 'sutherland', mu: 0.02, T: 1, S: 0.4 };
const box = (cells: number[], changes = {}) => ({
  equation: gas(SUTHERLAND),
  grid: { cells },
  initial: stirred(cells.length),
  boundaries: 'no-slip',
  time: { steps: 12 },
  ...changes,
});
const WARM = { type: 'no-slip', T: 2 };
const CYLINDER = { shape: 'circle', center: [0.5, 0.5], radius: 0.25 };

test.each([
  [
    'a lid, a warm wall and a body',
    box([16, 12], {
      boundaries: { x: WARM, y: ['wall', { type: 'no-slip', u: 'sin(t + x)' }] },
      bodies: [{ ...CYLINDER, wall: { type: 'no-slip', T: 0.2 } }],
      scheme: 'richtmyer',
    }),
  ],
  ['3D', box([6, 5, 4], { equation: gas(0.02), boundaries: WARM, scheme: 'richtmyer' })],
])('the GPU and wasm agree with the reference: %s', async (_, given) => {
  const reference = await solve(given, 'f64');
  for (const where of ['gpu', 'wasm'] as const) {
    const { fields, time } = await solve(given, where);
    expect(time / reference.time).toBeCloseTo(1, 5);
    for (const name of ['rho', 'rho_u', 'rho_v', 'E']) {
      expect(maxDifference(fields[name], reference.fields[name])).toBeLessThan(
        1e-5 * magnitude(reference.fields[name]),
      );
    }
  }
});

test.each([
  ['3D', box([6, 5, 4], { scheme: 'richtmyer' })],
  ['stretched', box([8, 8], { grid: { cells: [8, 8], stretch: { x: 'exp(2 * x)', y: 'y + y^3' } } })],
  ['mapped', box([8, 8], { grid: { cells: [8, 8], map: SKEWED }, boundaries: ['no-slip', 'wall'] })],
  ['axisymmetric', box([8, 8], { grid: { cells: [8, 8], geometry: 'axisymmetric' } })],
])('adiabatic walls at rest keep mass and energy: %s', async (_, given) => {
  const simulation = await start(given, 'f64');
  const before = await simulation.totals();
  await simulation.step(12);
  const after = await simulation.totals();
  for (const name of ['rho', 'E']) expect(after[name] / before[name]).toBeCloseTo(1, 13);
  simulation.destroy();
});

test('a periodic box keeps its momentum, and an isothermal one its mass', async () => {
  const periodic = await solve(box([8, 6], { boundaries: 'periodic' }), 'f64');
  for (const name of ['rho_u', 'rho_v', 'E'])
    expect(sumOf(periodic.fields[name])).toBeCloseTo(sumOf(periodic.initial[name]), 12);
  const warmed = await solve(box([8, 6], { boundaries: WARM }), 'f64');
  expect(sumOf(warmed.fields.rho)).toBeCloseTo(sumOf(warmed.initial.rho), 12);
  expect(sumOf(warmed.fields.E)).toBeGreaterThan(1.1 * sumOf(warmed.initial.E));
});

test('the step is the lesser of the diffusive and the convective limit', async () => {
  const stepOf = async (equation, initial) =>
    (await solve({ equation, grid: { cells: [10, 20] }, initial, time: { steps: 1, cfl: 0.8 } }, 'f64')).time;
  const burgers = (viscosity: number) => stepOf({ name: 'burgers', viscosity }, { u: 1 });
  expect(await burgers(0.5)).toBeCloseTo(0.8 / (2 * 0.5 * (100 + 400)), 14);
  expect(await burgers(0.01)).toBeCloseTo(0.8 / 20, 14);
  expect(await stepOf(gas(1), { rho: 2, p: 1 })).toBeCloseTo(0.8 / (2 * (1.4 / 0.72 / 2) * 500), 14);
  expect(await stepOf(gas(1, { prandtl: 7 }), { rho: 2, p: 1 })).toBeCloseTo(0.8 / (2 * (4 / 3 / 2) * 500), 14);
});

test('analysis finds the diffusive limit sharp', () => {
  const { stability } = analyzeScheme('richtmyer', { equation: { name: 'burgers', viscosity: 3 }, dimensions: 1 });
  expect(stability.courant).toBeCloseTo(1, 3);
});

test.each([
  ['round an axis', { grid: { cells: [2, 12], upper: [10, 1], geometry: 'axisymmetric' } }],
  ['on a skewed grid', { grid: { cells: [10, 10], map: { x: 'x + 1.5 * y' } } }],
  ['round a body', { grid: { cells: [14, 14] }, bodies: [CYLINDER] }],
])('rough data die away just under the limit, %s', async (_, changes) => {
  const noise = (seed: number) => `0.01 * sin(${seed}e3 * x * y + ${seed}e4 * y^2)`;
  const initial = { rho: 1, u: noise(3), v: noise(7), p: 1 };
  const given = box([1, 1], {
    equation: gas(5, { prandtl: 7 }),
    initial,
    scheme: 'rotated-richtmyer',
    time: { steps: 300, cfl: 0.99 },
    guard: false,
    ...changes,
  });
  const { fields } = await solve(given, 'f64');
  expect(Math.max(magnitude(fields.u), magnitude(fields.v))).toBeLessThan(2e-3);
});

test('the limit heeds a wall that is far hotter than the gas', async () => {
  const equation = gas({ law: 'power', mu: 0.01, T: 1, exponent: 1 });
  const given = box([20], {
    equation,
    initial: { rho: 1, p: 1 },
    boundaries: { type: 'no-slip', T: 100 },
    guard: false,
  });
  const { T } = (await solve(given, 'f64')).fields;
  expect(smallest(T)).toBeGreaterThan(0.999);
  expect(largest(T)).toBeGreaterThan(50);
  expect(largest(T)).toBeLessThan(100);
});

test('the guard keeps a cold, stirred gas admissible, and conserves', async () => {
  const initial = { rho: 1, u: 'y > 0.5 && x > 0.5 ? 1 : 0', v: 'x > 0.5 ? 0 : 0.1', p: 0 };
  const given = box([8, 8], { equation: gas(1), initial, boundaries: 'periodic', scheme: 'rusanov' });
  await expect(solve({ ...given, guard: false }, 'f64')).rejects.toThrow(/p became negative/);
  for (const where of ['f64', 'gpu'] as const) {
    const run = await solve(given, where);
    expect(run.correctedCells).toBeGreaterThan(0);
    expect(sumOf(run.fields.E) / sumOf(run.initial.E)).toBeCloseTo(1, where === 'gpu' ? 5 : 13);
  }
});

test('the near vacuum behind a body that starts at Mach 8 does not stall the run', async () => {
  const given = {
    equation: gas({ ...SUTHERLAND, mu: 0.01 }),
    // The centre of the cell behind the body is almost on the wall.
    grid: { cells: [24, 20], lower: [-0.125, 0], upper: [1.75, 1.5] },
    freestream: { mach: 8 },
    boundaries: { y: ['wall', 'freestream'] },
    bodies: [{ shape: 'circle', radius: 1, wall: { type: 'no-slip', T: 1 } }],
    time: { end: 0.04 },
  };
  await expect(solve({ ...given, guard: false }, 'wasm')).rejects.toThrow(/a viscous gas nears a vacuum/);
  expect((await solve(given, 'wasm')).steps).toBeLessThan(1000);
});

test('a run resumes with the same bits, beside a cold body', async () => {
  const given = box([14, 14], { scheme: 'richtmyer', bodies: [{ ...CYLINDER, wall: { type: 'no-slip', T: 0.1 } }] });
  const [whole, resumed] = [await start(given, 'f32'), await start(given, 'f32')];
  await whole.step(3);
  await resumed.restoreState(await whole.save(), true);
  for (const simulation of [whole, resumed]) await simulation.step(4);
  expect(await readAll(resumed)).toEqual(await readAll(whole));
  for (const simulation of [whole, resumed]) simulation.destroy();
});

test('each body has its own wall, which setBodies can change', async () => {
  const plate = (y: number, wall?) => ({ shape: 'box', lower: [-1, y], upper: [2, y + 0.25], wall });
  const simulation = await start(
    box([4, 16], {
      equation: gas(0.02),
      initial: { rho: 1, u: 0.3, p: 1 },
      boundaries: 'periodic',
      bodies: [plate(0), plate(0.5, 'slip')],
    }),
    'f64',
  );
  await simulation.step(10);
  const { bodies, friction, force } = await simulation.forces();
  expect(bodies[0][0]).toBeGreaterThan(0.01);
  expect(bodies[1][0]).toBeCloseTo(0, 12);
  expect(friction[0]).toBeCloseTo(force[0], 12);
  await simulation.setBodies([plate(0, { type: 'no-slip', u: 1 }), plate(0.5)]);
  await simulation.step(10);
  const [pulling, braking] = (await simulation.forces()).bodies.map(([along]) => Math.sign(along));
  expect([pulling, braking]).toEqual([-1, 1]);
  simulation.destroy();
});

test.each([
  ['round an axis', { cells: [2, 20], upper: [1, 1.25], geometry: 'axisymmetric' }, 'y'],
  ['in 3D', { cells: [2, 24, 24], lower: [0, -1.25, -1.25], upper: [1, 1.25, 1.25] }, 'sqrt(y^2 + z^2)'],
])('the wall of a pipe bears the weight of the gas, %s', async (_, grid, r) => {
  const simulation = await start(
    {
      equation: gas(0.2, { gravity: [0.008, 0, 0].slice(0, grid.cells.length) }),
      grid,
      initial: { rho: 1, u: `0.01 * (1 - ${r}^2)`, p: 1 },
      boundaries: { x: 'periodic' },
      bodies: [{ shape: 'expression', distance: `1 - ${r}` }],
      time: { end: 0.2 },
    },
    'f64',
  );
  await simulation.runUntil();
  const { force } = await simulation.forces();
  expect(force[0] / (0.008 * Math.PI)).toBeCloseTo(1, 1);
  expect(force[1]).toBeCloseTo(0, 10);
  simulation.destroy();
});

test.each([
  [{ equation: 'navier-stokes' }, /equation\.viscosity: missing/],
  [{ equation: gas(0) }, /equation\.viscosity.*greater than 0/],
  [{ equation: gas({ law: 'sutherland', mu: 1, T: 1 }) }, /equation\.viscosity\.S: missing/],
  [{ equation: gas({ mu: 1, exponent: 1 }) }, /equation\.viscosity\.exponent: the constant law does not take it/],
  [{ equation: gas(1, { tracers: ['T'] }) }, /tracers\[0\]: "T" is taken/],
  [{ equation: 'euler' }, /boundaries: no-slip is for the equation navier-stokes/],
  [
    { equation: 'euler', boundaries: 'wall', bodies: [{ ...CYLINDER, wall: 'no-slip' }] },
    /bodies\[0\]\.wall: no-slip is for/,
  ],
  [{ bodies: [{ ...CYLINDER, wall: { type: 'no-slip', u: 't' } }] }, /bodies\[0\]\.wall: .*cannot depend on t/],
  [{ boundaries: { y: { type: 'no-slip', v: 1 } } }, /boundaries\.y\.v: a wall slides along itself/],
  [{ boundaries: { y: { type: 'no-slip', w: 1 } } }, /boundaries\.y\.w: the grid has no axis/],
  [{ boundaries: { y: { type: 'no-slip', T: 'x - 0.5' } } }, /boundaries\.y\.T: it is -0.48.*positive/],
  [
    { grid: { cells: [4, 4], geometry: 'axisymmetric' }, boundaries: { y: ['no-slip', 'no-slip'] } },
    /lies on the axis/,
  ],
  [{ grid: { cells: 4, area: '1 + x' }, initial: stirred(1) }, /grid\.area: a duct has no viscous form/],
  ...[
    'lax-friedrichs',
    'cflf4',
    { name: 'split', scheme: 'corrected-viscosity' },
    { name: 'q-scheme', q: 0.3 },
    { name: 'hybrid', switch: 'harten' },
  ].map((scheme) => [{ scheme }, /scheme: .* rivals the viscosity/]),
  [{ equation: 'navier-stokes' }, /equation\.viscosity: missing\. Give a number, or/],
  [{ exact: 'couette' }, /exact: this holds between two flat no-slip sides/],
  [{ exact: 'couette', boundaries: { x: 'periodic', y: 'no-slip' } }, /exact: this holds only if a wall has a T/],
  [{ exact: 'couette', boundaries: { x: 'periodic', y: { ...WARM, u: 'x' } } }, /uniform and steady/],
  [{ exact: { name: 'becker', mach: 2 } }, /exact: .*Prandtl number of 3\/4/],
  [{ exact: 'riemann' }, /exact: this solves the equation euler, not navier-stokes/],
])('refuses %j', (changes, message) => {
  expect(() => readProblem(box([4, 4], changes))).toThrow(message);
});

test('the built-in vortex street has friction in its drag', async () => {
  const simulation = await start(await builtIn('vortex-street', [96, 48]), 'wasm');
  await simulation.step(100);
  const { friction, drag } = await simulation.forces();
  expect(friction[0]).toBeGreaterThan(0.05 * drag);
  expect(friction[0]).toBeLessThan(0.5 * drag);
  simulation.destroy();
});
