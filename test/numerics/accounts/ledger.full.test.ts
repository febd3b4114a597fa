import { describe, expect, it } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { storagesRead, storagesWritten } from '../../../src/ir/kernel/kernel.js';
import { schemes } from '../../../src/numerics/schemes/index.js';
import { startIn } from '../../compile/decomposition/cases.js';
import { planOf } from '../../support/plan.js';
import { solve, start } from '../../support/run.js';

/** Runs to the end. The error is a share of the greater of the two totals. */
async function balanceOf(starting) {
  const simulation = await starting;
  const before = await simulation.totals();
  await simulation.runUntil();
  const [[flows], after, { guard }] = [await simulation.flows(), await simulation.totals(), simulation];
  simulation.destroy();
  const [first, last] = [before[flows.name], after[flows.name]];
  const gain = Object.values(flows.sides).reduce((a, b) => a + b, flows.sources);
  return { ...flows, guard, error: Math.abs(last - first - gain) / Math.max(first, last) };
}

describe.each(['gpu', 'wasm'])('a source below the rounding of f32, on %s', (where) => {
  it('keeps a millimetre of rain on deep water', async () => {
    const pond = {
      equation: { name: 'shallow-water', source: { h: '1e-3 / 1800' } },
      grid: { cells: [8], upper: [40] },
      initial: { h: 7 },
      boundaries: 'wall',
      time: { end: 1800 },
    };
    for (const h of (await solve(pond, where)).fields.h) expect(Math.abs(h - 7.001)).toBeLessThan(5e-7);
  });

  it('warms a gas', async () => {
    const room = {
      equation: { name: 'euler', source: { E: 10 } },
      grid: { cells: [4] },
      initial: { rho: 1.2, p: 1e5 },
      boundaries: 'periodic',
      time: { end: 0.5 },
    };
    for (const p of (await solve(room, where)).fields.p) expect(Math.abs(p - 100_002)).toBeLessThan(0.02);
  });
});

const flood = {
  define: {
    rain: {
      series: [
        [0, 0],
        [5, 2e-3],
        [15, 0],
      ],
      beyond: 0,
    },
  },
  equation: {
    name: 'shallow-water',
    bed: '0.03 * x + 0.2 * sin(y / 3)',
    manning: 0.02,
    source: { h: 'rain * (y < 9)' },
  },
  grid: { cells: [14, 9], upper: [28, 18] },
  initial: { h: 'hypot(x - 3, y - 3) < 5 ? 1 : 0' },
  boundaries: { x: ['outflow', { type: 'inflow', h: 0.1, u: -2 }], y: ['outflow', 'wall'] },
  time: { end: 20 },
};
const blast = {
  equation: 'euler',
  grid: { cells: [10, 8] },
  initial: { rho: '1 + x', p: 'hypot(x - 0.7, y - 0.3) < 0.3 ? 3 : 1' },
  measure: { balance: true },
  boundaries: 'outflow',
  time: { end: 0.3 },
};

describe('the balance', () => {
  it.each(['gpu', 'wasm'])('closes for a flood on dry land, on %s', async (where) => {
    const { error, sources, sides } = await balanceOf(start(flood, where));
    expect(error).toBeLessThan(3e-7);
    expect(sources / (0.015 * 28 * 8)).toBeCloseTo(1, 5);
    expect(Object.keys(sides)).toEqual(['x_lower', 'x_upper', 'y_lower']);
    expect(sides.x_upper / (0.2 * 18 * 20)).toBeCloseTo(1, 1);
  });

  it('is the same in slabs', async () => {
    expect(await balanceOf(startIn(3, flood, 'wasm'))).toEqual(await balanceOf(start(flood, 'wasm')));
  });

  it('closes for a river that has long been steady', async () => {
    const { error, sides } = await balanceOf(
      start(
        {
          equation: { name: 'shallow-water', bed: '-0.001 * x', manning: 0.03 },
          grid: { cells: [16], upper: [160] },
          initial: { h: 1 },
          boundaries: [
            { type: 'subsonic-inflow', u: 1.1 },
            { type: 'subsonic-outflow', h: 1.3 },
          ],
          time: { end: 86_400 },
        },
        'wasm',
      ),
    );
    expect(sides.x_lower).toBeGreaterThan(1e5);
    expect(error).toBeLessThan(1e-5);
  });

  it('counts the fluxes of the guard, not those that it replaced', async () => {
    const torn = {
      ...blast,
      grid: { cells: [12] },
      initial: { rho: 1, u: 'x < 0.08 ? -7 : 7', p: 0.1 },
      scheme: 'richtmyer',
    };
    const { error, guard } = await balanceOf(start({ ...torn, time: { end: 0.05 } }, 'f64'));
    expect(guard.correctedCells).toBeGreaterThan(0);
    expect(error).toBeLessThan(1e-14);
  });

  it.each([
    [
      'rings',
      { grid: { ...blast.grid, geometry: 'axisymmetric' }, boundaries: { x: 'outflow', y: ['wall', 'outflow'] } },
    ],
    ['a mapped grid', { grid: { ...blast.grid, map: { x: 'x + 0.2 * y^2', y: 'y * (1 + 0.3 * x)' } } }],
    ['a stretched grid', { grid: { ...blast.grid, stretch: { x: 'x + x^2' } } }],
    ['one row of cells', { grid: { cells: [10, 1] }, initial: { rho: '1 + x', v: 0.4, p: 1 } }],
    ['viscosity', { equation: { name: 'navier-stokes', viscosity: 0.01 } }],
    ['filters', { scheme: 'maccormack', dissipation: ['lapidus', ...Array(4).fill('switched-shuman')] }],
    ['averaged sweeps', { scheme: { name: 'split', sequence: 'averaged' } }],
    ['half sweeps', { scheme: { name: 'split', sequence: 'strang' } }],
    ['a stiff sink', { equation: { name: 'euler', source: { rho: 'x < 0.5 ? (y < 0.5 ? 900 : 5) * (1 - rho) : 0' } } }],
    ['a scalar', { equation: { name: 'burgers', source: { u: '-u * x' } }, initial: { u: '1 + x * y' } }],
  ])('closes to rounding with %s', async (_, changes) => {
    const { error, sides } = await balanceOf(start({ ...blast, ...changes }, 'f64'));
    expect(Math.max(...Object.values(sides).map(Math.abs))).toBeGreaterThan(0.01);
    expect(error).toBeLessThan(1e-13);
  });

  it('shows what a body leaks', async () => {
    const bodies = [{ shape: 'circle', center: [0.33, 0.52], radius: 0.21 }];
    expect((await balanceOf(start({ ...blast, bodies }, 'f64'))).error).toBeGreaterThan(1e-7);
  });

  it('is refused of a scheme that gives no fluxes', () => {
    expect(() => readProblem({ ...blast, scheme: 'leapfrog' })).toThrow(/^measure\.balance: .*face fluxes/);
  });
});

it('keeps nothing in a case with no source and no open side, or with no source and no balance', () => {
  const still = { ...flood, equation: 'shallow-water' };
  for (const changes of [{ boundaries: 'wall' }, { measure: { balance: false } }]) {
    expect(planOf({ ...still, ...changes }).buffers[0]).toBe(3);
  }
});

it("leaves every scheme's kernels within WebGPU's eight storage buffers", () => {
  const bodies = [{ shape: 'circle', center: [14, 9], radius: 4 }];
  const counts = schemes.flatMap(({ name: scheme }) => {
    const caseObject = { ...flood, equation: { name: 'shallow-water', bed: 'x / 50' }, bodies, scheme };
    try {
      readProblem(caseObject);
    } catch {
      return [];
    }
    return planOf(caseObject).phases[0].kernels.map((kernel) => {
      const storages = new Set([...storagesRead(kernel), ...storagesWritten(kernel)]);
      return [scheme, storages.size + Number(kernel.reductions.length > 0 || Boolean(kernel.onlyIf))];
    });
  });
  expect(counts.length).toBeGreaterThan(100);
  expect(counts.filter(([, count]) => count > 8)).toEqual([]);
});
