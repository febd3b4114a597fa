import { describe, expect, test } from 'vitest';
import { createSimulation, defineEquation } from '../../../host/node/index.js';

async function warningsOf(caseObject, options = {}) {
  const simulation = await createSimulation(caseObject, { backend: 'wasm', threads: 1, ...options });
  try {
    await (caseObject.time.end ? simulation.runUntil() : simulation.step(caseObject.time.steps));
    return simulation.warnings;
  } finally {
    simulation.destroy();
  }
}
const only = (pattern) => [expect.stringMatching(pattern)];

describe('forces that have not settled', () => {
  const flow = (end) => ({
    equation: 'euler',
    grid: { cells: [40, 48], lower: [-2.5, 0], upper: [0, 3] },
    freestream: { mach: 4 },
    bodies: [{ shape: 'circle', radius: 1 }],
    boundaries: { y: ['wall', 'freestream'] },
    time: { end },
  });

  test('are doubted early, and not late', async () => {
    expect(await warningsOf(flow(0.8))).toEqual(only(/changed by [\d.]+% in the last third .* run for longer/));
    expect(await warningsOf(flow(14))).toEqual([]);
  });

  test('are no longer doubted once the run goes on', async () => {
    const simulation = await createSimulation(flow(0.8), { backend: 'wasm', threads: 1 });
    await simulation.runUntil();
    expect(simulation.warnings).toHaveLength(1);
    await simulation.step(2);
    expect(simulation.warnings).toEqual([]);
    simulation.destroy();
  });
});

describe('a run that the guard carries', () => {
  const tube = (scheme, cfl) => ({
    equation: 'euler',
    grid: { cells: [150] },
    initial: { rho: 'x < 0.4 ? 1 : 0.2', p: 'x < 0.4 ? 1 : 0.15' },
    scheme,
    time: { end: 0.2, cfl },
  });

  test('is doubted', async () => {
    expect(await warningsOf(tube('lax-wendroff', 1.4))).toEqual([
      'time.cfl is 1.4 times the stability limit of lax-wendroff.',
      expect.stringMatching(/^The guard corrected \d+ cells .* keep the step within the limit/),
    ]);
  });

  test('is not one in which it acts now and then, beside a vacuum', async () => {
    const vacuum = {
      ...tube('lax-wendroff', 0.9),
      initial: { rho: 1, u: 'x < 0.5 ? -2 : 2', p: 0.4 },
      time: { end: 0.12 },
    };
    const simulation = await createSimulation(vacuum, { backend: 'wasm' });
    await simulation.runUntil();
    expect(simulation.guard.correctedCells).toBeGreaterThan(0);
    expect(simulation.warnings).toEqual([]);
    simulation.destroy();
  });
});

describe('what f32 cannot hold', () => {
  const jet = (u) => ({
    equation: { name: 'euler', gamma: '5/3' },
    grid: { cells: [32, 16] },
    initial: { rho: 1, p: 0.6 },
    boundaries: { x: [{ type: 'inflow', rho: 1, u: `y < 0.3 ? ${u} : 0`, p: 0.6 }, 'outflow'] },
    time: { steps: 40 },
  });

  test.each([{ backend: 'wasm' }, { backend: 'gpu' }, { slabs: 2 }])(
    'the pressure at Mach 1500, with %j',
    async (options) => {
      expect(await warningsOf(jet(1500), options)).toEqual(only(/f32 cannot tell its pressure from rounding.*f64/));
    },
  );

  test('but that at Mach 40 it can, and f64 can both', async () => {
    expect(await warningsOf(jet(40))).toEqual([]);
    expect(await warningsOf(jet(1500), { precision: 'f64' })).toEqual([]);
  });

  const air = (changes, boundaries = 'wall') => ({
    equation: 'euler',
    grid: { cells: [64] },
    initial: { rho: 1.2, p: 101325, ...changes },
    boundaries,
    time: { end: 1e-4 },
  });
  const water = { equation: 'shallow-water', initial: { h: '4000 + 0.002 * sin(2 * pi * x)' } };

  test.each([
    ['a pressure pulse', air({ p: '101325 + 0.1 * exp(-100 * (x - 0.5)^2)' })],
    ['one that rounds away altogether', air({ p: '101325 * (1 + 1e-9 * sin(2 * pi * x))' })],
    ['a velocity', air({ u: '3e-4 * sin(2 * pi * x)' })],
    ['a signal on a side', air({}, { x: [{ type: 'dirichlet', rho: 1.2, p: '101325 + 0.1 * sin(1e5 * t)' }, 'wall'] })],
    ['a wave on an ocean', { ...air({}), ...water }],
  ])('a weak wave: %s', async (_, caseObject) => {
    expect(await warningsOf(caseObject)).toEqual(only(/varies by only \de-\d+ of its size, which f32 loses/));
    expect(await warningsOf(caseObject, { precision: 'f64' })).toEqual([]);
  });

  test.each([
    ['a uniform stream', air({ u: 30 }, 'periodic')],
    ['a wave of 1e-3', air({ p: '101325 + 100 * sin(2 * pi * x)' })],
    ['a disturbance alone', { ...air({}), equation: 'acoustics', initial: { p: 0, u: '1e-9 * sin(2 * pi * x)' } }],
    [
      'a strong pulse between the cells of a survey',
      {
        ...air({ p: '101325 * (1 + 1e-6 * x + (abs(x - 0.50001) < 3e-6))' }),
        grid: { cells: [2 ** 18] },
        time: { steps: 0 },
      },
    ],
  ])('but not %s', async (_, caseObject) => {
    expect(await warningsOf(caseObject)).toEqual([]);
  });
});

describe('a reaction zone', () => {
  const detonation = (rate, cells) => ({
    equation: {
      name: 'euler',
      tracers: ['fuel'],
      source: { rho_fuel: `p / rho > 2 ? -${rate} * rho * fuel : 0`, E: `p / rho > 2 ? 25 * ${rate} * rho * fuel : 0` },
    },
    grid: { cells: [cells], upper: [12] },
    initial: { rho: 'x < 4 ? 1.68 : 1', u: 'x < 4 ? 2.89 : 0', p: 'x < 4 ? 21.57 : 1', fuel: 'x < 4 ? 0 : 1' },
    time: { end: 0.6 },
  });

  test('is doubted if it is thinner than the cells', async () => {
    expect(await warningsOf(detonation(2000, 120))).toEqual(only(/acts in a zone thinner than the cells.*refine/));
    expect(await warningsOf(detonation(4, 600))).toEqual([]);
  });

  test("is doubted in a user's own equation", async () => {
    const bistable = (rate) => ({
      equation: defineEquation({
        name: 'bistable',
        variables: ['q'],
        flux: (_, { q }) => ({ q }),
        speed: () => 1,
        source: ({ q }) => ({ q: q.times(q.minus(1)).times(q.minus(0.5)).times(-rate) }),
      }),
      grid: { cells: [50] },
      initial: { q: 'x < 0.3 ? 1 : 0' },
      time: { end: 0.3 },
    });
    expect(await warningsOf(bistable(1000))).toEqual(only(/The source of q acts in a zone thinner/));
    expect(await warningsOf(bistable(1))).toEqual([]);
  });

  test('is not seen in a stiff relaxation, whose shocks move as they should', async () => {
    const isothermal = {
      equation: { name: 'euler', source: { E: '-5000 * (p - rho)' } },
      grid: { cells: [100] },
      initial: { rho: 'x < 0.5 ? 4 : 1', p: 'x < 0.5 ? 4 : 1' },
      time: { end: 0.15 },
    };
    expect(await warningsOf(isothermal)).toEqual([]);
  });
});

describe('a stream of which every field is fixed', () => {
  const duct = (side) => ({
    equation: 'euler',
    grid: { cells: [4, 12] },
    initial: { rho: 1.2, p: 1e5 },
    boundaries: { x: 'wall', y: ['outflow', { type: 'inflow', rho: 1.2, p: 1e5, ...side }] },
    time: { steps: 4 },
  });

  test('is doubted if it is subsonic', async () => {
    expect(await warningsOf(duct({ v: -80 }))).toEqual(only(/upper side along y, inflow fixes .* subsonic-inflow/));
    expect(await warningsOf(duct({ v: -500 }))).toEqual([]);
    expect(await warningsOf(duct({ v: -80, type: 'dirichlet' }))).toEqual([]);
  });

  test('and so is a river', async () => {
    const boundaries = { x: [{ type: 'inflow', h: 2, u: 1 }, 'outflow'] };
    const river = {
      equation: 'shallow-water',
      grid: { cells: [8] },
      initial: { h: 2 },
      boundaries,
      time: { steps: 1 },
    };
    expect(await warningsOf(river)).toEqual(only(/lower side along x, inflow fixes/));
  });
});

test('a probe is doubted while it lies in a body', async () => {
  const simulation = await createSimulation(
    {
      equation: 'euler',
      grid: { cells: [24, 24], lower: [-2, -2], upper: [2, 2] },
      freestream: { mach: 3 },
      bodies: [{ shape: 'circle', radius: 0.7 }],
      measure: { probes: { nose: [-0.5, 0], wake: [1.5, 0] } },
      time: { steps: 1 },
    },
    { backend: 'wasm' },
  );
  expect(simulation.warnings).toEqual(only(/^The probe nose lies in a body/));
  await simulation.setBodies([{ shape: 'circle', radius: 0.7, position: [0, 1] }]);
  expect(simulation.warnings).toEqual([]);
  simulation.destroy();
});
