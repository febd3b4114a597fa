import { describe, expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../../host/api/index.js';
import { HARDWARE } from '../../../../shaders/profiles.js';
import { RunError } from '../../../../src/base/errors.js';
import { range } from '../../../../src/base/lists.js';
import { analyzeScheme } from '../../../../src/case/analyze.js';
import { linearSchemeOf } from '../../../../src/case/linearize.js';
import { largestGrowth } from '../../../../src/post/analysis/stability.js';
import { smoothFlow } from '../../../../validation/smooth-flows.js';
import { magnitude, maxDifference, sumOf } from '../../../support/compare.js';
import { planOf } from '../../../support/plan.js';
import { readAll, solve, start } from '../../../support/run.js';

const CN = 'crank-nicolson';
const QUASI = { name: CN, form: 'quasi' };
const SPECTRAL = { name: 'lerat', form: 'spectral-radius' };
const BIDIAGONAL = 'casier-deconinck-hirsch';

const pulse = (changes) => ({
  equation: 'euler',
  grid: { cells: [24] },
  initial: { rho: 1, p: '1 + 0.1 * exp(-30 * (x - 0.4)^2)' },
  boundaries: 'wall',
  guard: false,
  time: { steps: 4, cfl: 10 },
  ...changes,
});

async function orderOf(caseAt) {
  const errors = [];
  for (const refinement of [1, 2]) {
    const simulation = await start(caseAt(refinement), 'f64');
    await simulation.runUntil();
    errors.push(Object.values(await simulation.errors())[0].l1);
    simulation.destroy();
  }
  return Math.log2(errors[0] / errors[1]);
}

describe('amplification factors are those of the papers', () => {
  const [sigma, phi] = [3.7, 1.1];
  const [sin, versed] = [Math.sin(phi), 1 - Math.cos(phi)];
  const over = ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
  const fivePoint = (sigma * (8 * sin - Math.sin(2 * phi))) / 6;
  const [alpha, beta, gamma] = [0.2, -0.7, 0.1];
  const lerat = over(
    [-(1 - 2 * alpha) * sigma ** 2 * versed, -sigma * sin],
    [1 - (beta * sigma ** 2 + gamma) * versed, alpha * sigma * sin],
  );

  it.each([
    [CN, over([1, (-sigma * sin) / 2], [1, (sigma * sin) / 2])],
    [{ name: 'lerat', alpha, beta, gamma }, [1 + lerat[0], lerat[1]]],
    ['watanabe-flood', over([1 - fivePoint ** 2 / 12, -fivePoint / 2], [1 - fivePoint ** 2 / 12, fivePoint / 2])],
  ])('%j', (scheme, expected) => {
    const { re, im } = linearSchemeOf({ scheme, dimensions: 1 }).choose({}, sigma).amplification([phi]);
    expect(maxDifference([re[0], im[0]], expected)).toBeLessThan(1e-12);
  });
});

it('analysis follows a limit beyond its usual range, and says when there is none', () => {
  const options = { dimensions: 1, courant: [20] };
  expect(analyzeScheme({ name: BIDIAGONAL, xi: 20 }, options).stability.courant).toBeCloseTo(40, 1);
  expect(analyzeScheme('lerat', options)).toMatchObject({ hasNoLimit: true, stability: { wavenumber: [] } });
});

describe('stability in a gas', () => {
  const growth = (scheme, courant, state, equation = 'euler', dimensions = 1) =>
    largestGrowth(linearSchemeOf({ scheme, dimensions, equation, state }), courant);

  it('of the centred quasi form ends at dt = 2 dx / sqrt(c^2 - u^2)', () => {
    const [u, c] = [0.6, Math.sqrt(1.4)];
    const limit = (2 * (u + c)) / Math.sqrt(c * c - u * u);
    expect(growth(QUASI, 0.99 * limit, { u })).toBe(0);
    expect(growth(QUASI, 1.01 * limit, { u })).toBeGreaterThan(0.01);
  });

  it.each([true, false])('of the quasi form has no limit in supersonic flow, centred: %s', (centred) =>
    expect(growth({ ...QUASI, centred }, 50, { u: 1.3 })).toBe(0),
  );

  it.each([CN, QUASI, 'watanabe-flood'])('of %j has no diffusive limit', (scheme) =>
    expect(growth(scheme, 1.4, { u: 0.3 }, { name: 'navier-stokes', viscosity: 1000 })).toBe(0),
  );

  it("of Lerat's scheme in 3D needs the spectral radii, which are its default there", () => {
    const flow = { u: 0.5, v: 0.3, w: 0.2 };
    expect(growth({ name: 'lerat', form: 'block' }, 8, flow, 'euler', 3)).toBeGreaterThan(0.01);
    expect(growth('lerat', 8, flow, 'euler', 3)).toBe(0);
  });
});

describe('boundaries', () => {
  it.each(['lerat', SPECTRAL, CN, QUASI])('a wall is a plane of symmetry for %j', async (scheme) => {
    const time = { steps: 4, dt: scheme === QUASI ? 0.05 : 0.4 };
    const initial = { rho: 1, p: '1 + 0.1 * exp(-30 * (abs(x) - 0.4)^2)' };
    const half = await solve(pulse({ scheme, time }), 'f64');
    const grid = { cells: [48], lower: [-1] };
    const whole = await solve(pulse({ scheme, time, initial, grid, boundaries: 'periodic' }), 'f64');
    expect(magnitude(half.fields.u)).toBeGreaterThan(1e-4);
    expect(maxDifference(half.fields.u, whole.fields.u.slice(24))).toBeLessThan(1e-12);
  });

  const waveBetweenGivenSides = (scheme, velocity, q, source?) => (refinement) => ({
    equation: { name: 'advection', velocity, source },
    grid: { cells: velocity.map(() => 16 * refinement) },
    initial: { q },
    boundaries: { type: 'inflow', q },
    exact: { q },
    scheme,
    time: { end: 1, dt: 1 / 12 / refinement },
  });

  it.each([
    ['lerat', [1, 1], 'sin(2 * x + y - 3 * t)', undefined],
    [{ name: 'split', scheme: CN }, [1, 1], 'sin(2 * x + y - 3 * t)', undefined],
    [CN, [1], 'exp(-t) * sin(3 * (x - t))', { q: '-q' }],
    [BIDIAGONAL, [1], 'sin(3 * (x - t))', undefined],
  ])('data that change in time keep the second order of %j', async (...settings) =>
    expect(await orderOf(waveBetweenGivenSides(...settings))).toBeGreaterThan(1.8),
  );

  it('a closed sphere keeps its mass at long steps', async () => {
    const { initial, fields } = await solve(pulse({ scheme: 'lerat', grid: { cells: [24], area: 'x^2' } }), 'f64');
    const massOf = ({ rho }) => sumOf(rho.map((value, cell) => value * (cell ** 2 + (cell + 1) ** 2)));
    expect(maxDifference(fields.rho, initial.rho)).toBeGreaterThan(0.01);
    expect(massOf(fields) / massOf(initial)).toBeCloseTo(1, 12);
  });
});

describe('viscous terms', () => {
  const heated = (scheme, time) => ({
    equation: { name: 'navier-stokes', viscosity: 0.5 },
    grid: { cells: [16] },
    initial: { rho: 1, p: 1, u: '0.1 * sin(pi * x)' },
    boundaries: { x: [1, 1.1].map((T) => ({ type: 'no-slip', T })) },
    scheme,
    time,
  });

  // The explicit limit is about 0.002.
  it.each([CN, QUASI, 'watanabe-flood'])('settle between walls at two temperatures with %j', async (scheme) => {
    const { fields, steps } = await solve(heated(scheme, { end: 8, cfl: 0.9 }), 'wasm');
    const line = range(16).map((cell) => 1 + (0.1 * (cell + 0.5)) / 16);
    expect(steps).toBeLessThan(200);
    expect(maxDifference(fields.T, line)).toBeLessThan(1e-4);
  });

  it("keep their own limit round Lerat's scheme, whatever time.cfl is", async () => {
    const [short, long] = [0.9, 20].map((cfl) => heated('lerat', { steps: 3, cfl }));
    expect((await solve(long, 'f64')).time).toBeCloseTo((await solve(short, 'f64')).time, 12);
  });
});

it('time.cfl is the Courant number of a scheme with no limit, and f32 keeps up at 1000', async () => {
  const wave = { ...smoothFlow('advection', [20000]), scheme: 'lerat', time: { steps: 2, cfl: 1000 } };
  const [gpu, exact] = [await solve(wave, 'gpu'), await solve(wave, 'wasm-f64')];
  expect((exact.time / 2) * 0.8 * 20000).toBeCloseTo(1000, 6);
  expect(maxDifference(gpu.fields.q, gpu.initial.q)).toBeGreaterThan(0.05);
  expect(maxDifference(gpu.fields.q, exact.fields.q)).toBeLessThan(1e-6);
});

it("the kernels of a hardware GPU agree with the reference on Lerat's two factors", async () => {
  const flow = { ...smoothFlow('burgers', [37, 21]), boundaries: { x: 'outflow', y: 'periodic' } };
  const caseObject = { ...flow, scheme: 'lerat', time: { steps: 2, cfl: 10 } };
  const gpu = await solve(caseObject, 'gpu', { ...HARDWARE, invocations: 16 });
  expect(maxDifference(gpu.fields.u, gpu.initial.u)).toBeGreaterThan(0.01);
  expect(maxDifference(gpu.fields.u, (await solve(caseObject, 'f64')).fields.u)).toBeLessThan(1e-5);
});

describe('an iteration that does not converge', () => {
  const steepening = {
    equation: 'burgers',
    grid: { cells: [32] },
    boundaries: 'periodic',
    initial: { u: 'sin(2 * pi * x)' },
    scheme: { name: 'watanabe-flood', iterations: 6 },
    time: { steps: 1, dt: 1 },
  };
  const guarded = pulse({ scheme: { name: 'watanabe-flood', iterations: 2 }, guard: true });

  it('is not mistaken for a flow that has decayed to the smallest numbers', async () => {
    const faint = {
      ...steepening,
      equation: { name: 'burgers', viscosity: 1 },
      initial: { u: '1e-36 * sin(2 * pi * x)' },
    };
    const { fields } = await solve({ ...faint, scheme: 'watanabe-flood', time: { steps: 20, dt: 0.02 } }, 'wasm');
    expect(magnitude(fields.u)).toBeLessThan(1e-37);
  });

  it.each([
    ['gpu', steepening],
    ['f64', guarded],
  ])('is an error on %s, and the state is kept', async (where, caseObject) => {
    const simulation = await start(caseObject, where);
    const before = await readAll(simulation);
    const error = await simulation.step(1).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(/^step 1, .*did not converge.*scheme\.iterations/);
    expect(await readAll(simulation)).toEqual(before);
    simulation.destroy();
  });
});

it('a resumed run has the same bits', async () => {
  const inflow = { type: 'inflow', u: '1 + 0.1 * sin(9 * t)' };
  const caseObject = pulse({ equation: 'burgers', initial: { u: 1 }, boundaries: inflow, scheme: 'watanabe-flood' });
  const options = { backend: 'reference' } as const;
  const whole = await createSimulation(caseObject, options);
  await whole.step(2);
  const resumed = await resumeSimulation(await whole.checkpoint(), options);
  for (const simulation of [whole, resumed]) await simulation.step(2);
  expect(magnitude((await whole.read('u')).data)).toBeGreaterThan(1.01);
  expect(await readAll(resumed)).toEqual(await readAll(whole));
});

it('the iterated form takes the counts that are stable, and no others', () => {
  const isTaken = (iterations) => {
    try {
      return Boolean(planOf(pulse({ scheme: { name: CN, form: 'iterated', iterations } })));
    } catch (error) {
      expect(error.message).toMatch(/^scheme.iterations: .*unstable/);
      return false;
    }
  };
  expect(range(13).slice(1).filter(isTaken)).toEqual([3, 4, 7, 8, 11, 12]);
});

const square = { grid: { cells: [8, 8] } };

it.each([
  [{ scheme: { name: CN, iterations: 3 } }, /^scheme.iterations: .*"iterated"/],
  [{ scheme: { name: CN, form: 'iterated', centred: false } }, /^scheme.centred: /],
  [{ scheme: CN, ...square }, /^scheme: .*1D only.*"split"/],
  [{ scheme: 'watanabe-flood', grid: { cells: [8], area: '1 + x' } }, /^scheme: watanabe-flood .*duct/],
  [{ scheme: 'watanabe-flood', equation: { name: 'euler', tracers: ['a', 'b', 'c', 'd'] } }, /^scheme: .*blocks of 14/],
  [{ scheme: BIDIAGONAL }, /^boundaries: .*casier-deconinck-hirsch.*wall/],
  [{ scheme: { ...SPECTRAL, alpha: 0.2 } }, /^scheme.alpha: .*"block"/],
  [{ scheme: { name: 'lerat', alpha: 0.6 } }, /^scheme.alpha: /],
  [{ scheme: { name: 'lerat', gamma: 0.1 }, ...square }, /^scheme.gamma: .*"split"/],
  [{ scheme: { name: 'lerat', beta: -0.5 }, ...square }, /^scheme.beta: .*at most -1/],
  [{ scheme: { name: 'lerat', form: 'block', beta: -2 }, grid: { cells: [4, 4, 4] } }, /^scheme.beta: /],
  [{ scheme: 'lerat', ...square, bodies: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.3 }] }, /^bodies: lerat /],
  [{ scheme: 'lerat', time: { steps: 9, steady: { tolerance: 0, multigrid: 1 } } }, /^time.steady.multigrid: /],
  [{ scheme: 'lerat', grid: { cells: [2 ** 23 + 1] } }, /^grid.cells: lerat /],
])('%j is refused', (changes, message) => expect(() => planOf(pulse(changes))).toThrow(message));
