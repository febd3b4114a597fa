import { describe, expect, it } from 'vitest';
import { magnitude, maxDifference, sumOf } from '../../support/compare.js';
import { SKEW, STIRRED, SWITCHES, follow, skewed } from './support.js';

const stirred = (changes) => ({ equation: 'euler', grid: skewed(), initial: STIRRED, time: { end: 0.15 }, ...changes });
const change = ([before, after], name) => after.totals[name] - before.totals[name];
const drift = ([before, after]) => magnitude(after.masses.map((mass, cell) => mass / before.masses[cell] - 1));
const offBy = (values, value) => magnitude(values.map((each) => each - value));

const SCHEMES = [
  'lax-wendroff',
  { name: 'lwlf3', averaging: 'inverse' },
  ...SWITCHES.map((name, place) => ({ name: 'hybrid', switch: name, averaging: place % 2 ? 'inverse' : 'mass' })),
];

describe('masses, momentum and energy', () => {
  it.each(SCHEMES)('are kept in a periodic box by %j', async (scheme) => {
    const run = await follow(stirred({ scheme, boundaries: 'periodic' }));
    expect(maxDifference(run[0].sizes, run[1].sizes)).toBeGreaterThan(1e-3);
    expect(drift(run)).toBeLessThan(1e-13);
    for (const name of ['rho', 'rho_u', 'rho_v', 'E']) expect(Math.abs(change(run, name))).toBeLessThan(1e-13);
  });

  it('are kept on the GPU', async () => {
    const run = await follow(stirred({ boundaries: 'periodic' }), 'gpu');
    expect(drift(run)).toBeLessThan(1e-6);
    for (const name of ['rho', 'rho_u', 'rho_v', 'E']) expect(Math.abs(change(run, name))).toBeLessThan(1e-6);
  });

  it.each([
    ['slanted', { x: `${SKEW.x} + 0.4 * y`, y: SKEW.y }],
    ['left-handed', { x: `1 - (${SKEW.x}) + 0.4 * y`, y: SKEW.y }],
  ])('stay within the walls of a %s box', async (_, map) => {
    const run = await follow(stirred({ grid: skewed([12, 10], map), boundaries: ['wall', 'symmetry'] }));
    expect(Math.abs(change(run, 'E'))).toBeLessThan(1e-13);
    expect(sumOf(run[1].sizes)).toBeCloseTo(1, 13);
    // The nodes of the first column slide along the slanted wall.
    const [from, to] = run.map(({ nodes: [x, y] }) => [x[13 * 5] - 0.4 * y[13 * 5], y[13 * 5]]);
    expect(to[0]).toBeCloseTo(from[0], 13);
    expect(Math.abs(to[1] - from[1])).toBeGreaterThan(1e-3);
  });

  it('gain from a piston its push times its speed, and no momentum along it', async () => {
    const boundaries = {
      x: [
        { type: 'piston', u: 0.5, v: 7 },
        { type: 'pressure', p: 0 },
      ],
      y: 'periodic',
    };
    const run = await follow(stirred({ boundaries, scheme: { name: 'hybrid', switch: 'constant' } }));
    expect(change(run, 'rho_u')).toBeGreaterThan(0.1);
    expect(change(run, 'E')).toBeCloseTo(0.5 * change(run, 'rho_u'), 13);
    expect(change(run, 'rho_v')).toBeCloseTo(0, 13);
    expect(run[1].grid.lower[0]).toBeCloseTo(0.5 * 0.15, 13);
  });

  it.each(['mass', 'inverse'])('gain p dV from a pressure all round, with %s averaging', async (averaging) => {
    const scheme = { name: 'hybrid', switch: 'constant', averaging };
    const run = await follow(stirred({ scheme, boundaries: { type: 'pressure', p: 2 } }));
    const shrinkage = 1 - sumOf(run[1].sizes);
    expect(shrinkage).toBeGreaterThan(0.1);
    expect(change(run, 'E')).toBeCloseTo(2 * shrinkage, 13);
    for (const name of ['rho_u', 'rho_v']) expect(change(run, name)).toBeCloseTo(0, 13);
  });

  it('gain the impulse of pressures that change in time', async () => {
    const boundaries = [
      { type: 'pressure', p: '1 + 4 * t' },
      { type: 'pressure', p: 0.5 },
    ];
    const run = await follow({
      equation: 'euler',
      grid: { cells: 20, moving: true },
      initial: { rho: 1, p: 1 },
      boundaries,
      time: { end: 0.5 },
    });
    expect(change(run, 'rho_u')).toBeCloseTo(0.5 * 0.5 + 2 * 0.5 ** 2, 13);
  });

  it('fall freely under gravity, and keep their tracers', async () => {
    const [before, after] = await follow({
      equation: { name: 'euler', gravity: [0, -2], tracers: ['dye'] },
      grid: skewed([6, 5]),
      initial: { rho: '1 + x', p: 1, dye: 'x * y' },
      scheme: 'lax-wendroff',
      time: { end: 0.5 },
    });
    expect(offBy(after.v, -1)).toBeLessThan(1e-12);
    expect(
      maxDifference(
        after.nodes[1],
        before.nodes[1].map((y) => y - 0.25),
      ),
    ).toBeLessThan(1e-12);
    expect(maxDifference(after.dye, before.dye)).toBeLessThan(1e-13);
  });
});

describe('a skewed mesh in a uniform stream', () => {
  const stream = (changes) => stirred({ initial: { rho: 1.3, u: 3, v: -2, p: 0.7 }, time: { end: 1 }, ...changes });
  const expectUniform = ([before, after], bound) => {
    for (const [name, value] of Object.entries({ rho: 1.3, u: 3, v: -2, p: 0.7 }))
      expect(offBy(after[name], value), name).toBeLessThan(bound);
    [3, -2].forEach((speed, axis) =>
      expect(
        offBy(
          after.nodes[axis].map((at, node) => at - before.nodes[axis][node]),
          speed * after.time,
        ),
      ).toBeLessThan(bound * after.time),
    );
  };

  it.each([
    ['hybrid', 'outflow'],
    [{ name: 'lwlf3', averaging: 'inverse' }, 'periodic'],
    ['lax-friedrichs', { x: { type: 'piston', u: 3 }, y: { type: 'pressure', p: 0.7 } }],
  ])('stays uniform under %j, with the sides %j', async (scheme, boundaries) =>
    expectUniform(await follow(stream({ scheme, boundaries })), 1e-12),
  );

  it('stays uniform on the GPU, 100 times its size from where it set out', async () =>
    expectUniform(await follow(stream({ boundaries: 'periodic', time: { end: 33 } }), 'gpu'), 1e-4));
});

it('knows the density of fine cells far from the origin, in f32', async () => {
  const wave = {
    equation: 'euler',
    grid: { cells: 20_000, lower: 1000, upper: 1001, moving: true },
    initial: { rho: 1, u: '1 + 0.1 * sin(200 * pi * x)', p: 1 },
    boundaries: 'periodic',
    time: { steps: 40, dt: 3e-5 },
  };
  const [[, single], [, double]] = [await follow(wave, 'wasm'), await follow(wave, 'wasm-f64')];
  expect(offBy(double.rho, 1)).toBeGreaterThan(0.05);
  // A coordinate in f32 could not tell neighbouring nodes apart here.
  expect(maxDifference(single.rho, double.rho)).toBeLessThan(2e-5);
});
