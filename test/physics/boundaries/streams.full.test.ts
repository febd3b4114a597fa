import { describe, expect, it } from 'vitest';
import { cellPositions } from '../../../src/mesh/grid/positions.js';
import { disagreement } from '../../host/gpu/agreement.js';
import { largest, magnitude } from '../../support/compare.js';
import { readAll, solve, start } from '../../support/run.js';

describe('a bow shock that leaves through a side', () => {
  const [COLUMNS, PER_UNIT] = [70, 10];
  const slab = (mach: number, height: number, side: string) => ({
    equation: 'euler',
    grid: { cells: [COLUMNS, height * PER_UNIT], lower: [-3.5, 0], upper: [3.5, height] },
    freestream: { mach },
    boundaries: { y: ['wall', side] },
    bodies: [
      { shape: 'circle', radius: 1 },
      { shape: 'box', lower: [0, -1], upper: [9, 1] },
    ],
    time: { end: 45 / mach },
  });
  const front = (p, row: number) => p.slice(row * COLUMNS).findIndex((value) => value > 1.5);

  it.each([
    [3, 4],
    [2.4, 4],
  ])('at Mach %d sends back under a third of what a copy does', async (mach, height) => {
    const { p: unbounded } = (await solve(slab(mach, 8, 'freestream'), 'wasm')).fields;
    const reflected = async (side: string) => {
      const { p } = (await solve(slab(mach, height, side), 'wasm')).fields;
      const isBehind = (n: number, row = Math.floor(n / COLUMNS)) =>
        row >= PER_UNIT && row < height * PER_UNIT - 3 && n % COLUMNS > front(unbounded, row) + 4;
      return magnitude(p.map((value, n) => (isBehind(n) ? value / unbounded[n] - 1 : 0)));
    };
    const copied = await reflected('copy');
    expect(await reflected('freestream')).toBeLessThan(copied / 3);
    expect(await reflected('outflow')).toBeLessThan(copied / 3);
  });

  it('stays in its place where the side cuts the subsonic layer, and creeps upstream beside a copy', async () => {
    const stream = { rho: 1.4, u: 2.3, p: 1 };
    const place = async (height: number, side: string) => {
      const boundaries = { x: [{ type: 'inflow', ...stream }, 'outflow'], y: ['wall', side] };
      const given = { ...slab(2.3, height, side), freestream: undefined, initial: stream, boundaries };
      return front((await solve({ ...given, time: { end: 50 } }, 'wasm')).fields.p, 0);
    };
    const unbounded = await place(5, 'outflow');
    expect(Math.abs((await place(2.3, 'outflow')) - unbounded)).toBeLessThanOrEqual(1);
    expect(unbounded - (await place(2.3, 'copy'))).toBeGreaterThan(5);
  });
});

it("a plate that runs out through the default side has Blasius's friction, as if the grid went on", async () => {
  const [mach, reynolds] = [0.25, 4000];
  const speed = mach * Math.sqrt(1.4);
  const friction = async (length: number) => {
    const [columns, y] = [
      Math.round(30 * (length + 0.2)),
      Array.from({ length: 33 }, (_, n) => 0.025 * (1.12 ** n - 1)),
    ];
    const plate = {
      equation: { name: 'navier-stokes', viscosity: speed / reynolds },
      grid: {
        cells: [columns, 35],
        lower: [-0.2, -0.009],
        upper: [length, y[32]],
        edges: { y: [-0.009, -0.006, -0.003, ...y] },
      },
      freestream: { mach },
      bodies: [
        { shape: 'box', lower: [0, -1], upper: [3, 0] },
        { shape: 'box', lower: [-2, -1], upper: [0, 0], wall: 'slip' },
      ],
      time: { steps: 5000, steady: { tolerance: 1e-6, local: true } },
    };
    const { fields, grid } = await solve(plate, 'wasm');
    const [xs, ys] = cellPositions(grid);
    const middle = [...xs.keys()].filter((n) => Math.floor(n / columns) === 3 && xs[n] > 0.25 && xs[n] < 0.75);
    return middle.map((n) => ((2 * fields.u[n]) / speed / ys[n]) * Math.sqrt(xs[n] / reynolds));
  };
  const [cut, long] = [await friction(1), await friction(1.6)];
  expect(cut).toHaveLength(long.length);
  expect(largest(cut.map((value) => Math.abs(value / 0.664 - 1)))).toBeLessThan(0.05);
  expect(largest(cut.map((value, n) => Math.abs(value / long[n] - 1)))).toBeLessThan(0.03);
});

it.each([
  [[20, 20], 'gpu', 45, 0],
  [[20, 20], 'wasm', 45, 45],
  [[20, 20], 'wasm', -120, 170],
  [[8, 8, 8], 'wasm', 45, 10],
])('a stream on %j (%s) that slows from Mach 10 at %d degrees settles at %d', async (cells, where, from, angle) => {
  const given = { equation: 'euler', grid: { cells }, freestream: { mach: 10, angle: from }, time: { end: 8 } };
  const simulation = await start(given, where);
  await simulation.step(2);
  await simulation.setFreestream({ mach: 0.2, angle });
  await simulation.runUntil(8);
  const { p, u } = await readAll(simulation);
  simulation.destroy();
  const wanted = 0.2 * Math.sqrt(1.4) * Math.cos((angle * Math.PI) / 180);
  expect(magnitude([...p.map((value) => value - 1), ...u.map((value) => value - wanted)])).toBeLessThan(0.01);
});

it.each(['freestream', 'outflow'])('a pulse of sound and a vortex leave a slow stream through %s', async (side) => {
  const slow = { equation: 'euler', freestream: { mach: 0.4, rho: 1.4 }, boundaries: { x: ['freestream', side] } };
  const pulse = { rho: '1.4 + b', u: '0.4 + b / 1.4', p: '1 + b' };
  const sound = { ...slow, define: { b: '0.01 * exp(-200 * (x - 0.5)^2)' }, grid: { cells: 100 }, initial: pulse };
  const left = await solve({ ...sound, time: { end: 0.7 } }, 'wasm');
  expect(magnitude(left.fields.p.map((value) => value - 1))).toBeLessThan(1e-4);

  const define = { a: 'x - 0.5', b: 'y - 0.5', f: 'exp(-50 * (a^2 + b^2))' };
  const initial = { rho: 1.4, u: '0.4 - 2 * b * f', v: '2 * a * f', p: '1 - 0.028 * f^2' };
  const { fields } = await solve({ ...slow, define, grid: { cells: [32, 32] }, initial, time: { end: 8 } }, 'wasm');
  expect(magnitude([...fields.v, ...fields.p.map((value) => value - 1)])).toBeLessThan(1e-3);
});

it.each([0.5, 2])('the freestream side is the same on the GPU, at Mach %d', async (mach) => {
  const initial = { rho: '1 + 0.3 * x * y', u: `${mach} + y`, v: 'x - 0.5', p: '1 + 0.4 * sin(3 * x + 2 * y)' };
  const given = { equation: 'euler', grid: { cells: [9, 7] }, freestream: { mach }, initial, time: { steps: 1 } };
  expect((await disagreement(given, 'gpu')).ulps).toBeLessThanOrEqual(4);
});
