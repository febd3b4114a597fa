import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { builtIn, measure } from '../../../support/cases.js';
import { bowshock, readJson } from '../../../support/command.js';
import { magnitude, maxDifference } from '../../../support/compare.js';
import { start } from '../../../support/run.js';
import { scratchFolder } from '../../../support/scratch.js';

describe('a lake at rest, with an island and a beach', () => {
  it.each([
    ['gpu', 2e-6],
    ['f64', 4e-15],
  ])('stays at rest to rounding on %s', async (where, rounding) => {
    const { initial, fields } = await measure(await builtIn('lake-at-rest', [48, 48]), where);
    expect(initial.h.filter((h) => h === 0).length).toBeGreaterThan(300);
    expect(maxDifference(fields.h, initial.h)).toBeLessThan(rounding);
    // The wave speed is 3.
    expect(Math.max(magnitude(fields.hu), magnitude(fields.hv))).toBeLessThan(3 * rounding);
  });

  it.each([0.3, 0.9])('also for thousands of steps at a Courant number of %f, and over a rough bed', async (cfl) => {
    const lake = await builtIn('lake-at-rest', [32, 32], { time: { steps: 3000, cfl } });
    const rough = { name: 'shallow-water', bed: '0.6 + 0.5 * sin(137 * x^2 + 91 * x * y^2)' };
    for (const equation of [lake.equation, rough]) {
      const { fields } = await measure({ ...lake, equation }, 'wasm');
      expect(Math.max(magnitude(fields.hu), magnitude(fields.hv))).toBeLessThan(3e-5);
    }
  });

  it('also a puddle between dry banks, once it has been pushed', async () => {
    const pit = { equation: { name: 'shallow-water', bed: 'abs(x - 0.5) > 0.1' }, grid: { cells: 5 } };
    const { fields } = await measure({ ...pit, initial: { h: 'bed ? 0 : 0.1', u: 0.1 }, time: { steps: 200 } }, 'gpu');
    expect(magnitude(fields.u)).toBeLessThan(1e-6);
  });

  it.each([
    'outflow',
    'non-reflecting',
    { type: 'inflow', h: 'max(0, 1 - bed)' },
    { type: 'subsonic-outflow', h: 'max(0, 1 - bed)' },
  ])('also with open sides: %j', async (boundaries) => {
    const { fields } = await measure(await builtIn('lake-at-rest', [24, 24], { boundaries }), 'f64');
    expect(Math.max(magnitude(fields.hu), magnitude(fields.hv))).toBeLessThan(1e-13);
  });
});

describe('a uniform state', () => {
  const stream = { rho: 1.3, u: 0.4, p: 0.9 };
  const ends = [
    'outflow',
    'periodic',
    'extrapolate',
    'non-reflecting',
    { type: 'inflow', ...stream },
    [
      { type: 'subsonic-inflow', rho: 1.3, u: 0.4 },
      { type: 'subsonic-outflow', p: 0.9 },
    ],
  ];
  const schemes = [{}, { scheme: 'rotated-richtmyer', dissipation: ['shuman', 'switched-shuman'] }];

  it.each(ends.flatMap((x) => schemes.map((scheme) => [x, scheme])))(
    'stays uniform between %j with %j',
    async (x, scheme) => {
      const duct = { equation: 'euler', grid: { cells: [7, 5] }, initial: stream, boundaries: { x, y: 'wall' } };
      const { fields } = await measure({ ...duct, ...scheme, time: { steps: 50 } }, 'gpu');
      for (const [name, value] of Object.entries({ ...stream, v: 0 })) {
        expect(magnitude(fields[name].map((found) => found - value))).toBeLessThan(1e-6);
      }
    },
  );
});

describe('units', () => {
  const gas = (length, density, pressure, scheme) => {
    const speed = Math.sqrt(pressure / density);
    const inside = `hypot(x, y) < ${0.4 * length}`;
    return {
      equation: 'euler',
      grid: { cells: [24, 24], upper: [length, length] },
      initial: {
        rho: `${density} * (${inside} ? 1 : 0.125)`,
        u: `${speed} * (x < ${0.7 * length} ? 0 : 3)`,
        p: `${pressure} * (${inside} ? 1 : 0.01)`,
      },
      boundaries: ['wall', 'outflow'],
      time: { end: (0.1 * length) / speed },
      ...scheme,
    };
  };
  const scales = [
    [10, 1.2, 1e5],
    [1e-6, 1e-6, 1e-6],
    [1, 1, 1e-6],
    [1e6, 1e-6, 1e6],
  ];

  it.each([{}, { scheme: 'rotated-richtmyer', dissipation: 'switched-shuman' }])(
    'do not matter to a gas: %j',
    async (scheme) => {
      const unit = await measure(gas(1, 1, 1, scheme), 'gpu');
      for (const [length, density, pressure] of scales) {
        const { fields, steps } = await measure(gas(length, density, pressure, scheme), 'gpu');
        expect(steps).toBe(unit.steps);
        expect(
          maxDifference(
            fields.rho.map((rho) => rho / density),
            unit.fields.rho,
          ),
        ).toBeLessThan(2e-5);
        expect(
          maxDifference(
            fields.p.map((p) => p / pressure),
            unit.fields.p,
          ),
        ).toBeLessThan(2e-5);
      }
    },
  );

  it.each([1e-6, 1e4])('do not matter to a wave on a beach, at a scale of %f', async (scale) => {
    const beach = (size) => ({
      equation: { name: 'shallow-water', bed: '0.8 * x' },
      grid: { cells: 100, upper: size },
      initial: { h: `max(0, ${size} * (x < ${0.2 * size} ? 0.7 : 0.4) - bed)` },
      boundaries: 'wall',
      time: { end: 0.3 * Math.sqrt(size) },
    });
    const [unit, scaled] = [await measure(beach(1), 'gpu'), await measure(beach(scale), 'gpu')];
    expect(
      maxDifference(
        scaled.fields.h.map((h) => h / scale),
        unit.fields.h,
      ),
    ).toBeLessThan(2e-5);
  });
});

describe('output times', () => {
  it.each([
    ['output.every=0.1', [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
    ['output.times=[0.1, 0.100000001]', [0.1, 0.100000001]],
  ])('give exactly the frames that %s asks for', async (setting, frames) => {
    const folder = scratchFolder();
    const settings = [setting, 'time.end=1', 'grid.cells=50', 'output.formats=npy'].flatMap((each) => ['--set', each]);
    expect((await bowshock(folder, ['run', 'sod', '-b', 'gpu', '--out', 'results', ...settings])).status).toBe(0);
    expect(readJson(join(folder, 'results', 'summary.json')).frames).toEqual(frames);
    expect(readdirSync(join(folder, 'results', 'frames'))).toHaveLength(frames.length);
  });

  it('are met exactly, and a short step does not disturb the next', async () => {
    const finalDensity = async (times) => {
      const simulation = await start(await builtIn('sod', [100]), 'gpu');
      for (const time of times) {
        await simulation.runUntil(time);
        expect(simulation.time).toBe(time);
      }
      const { data } = await simulation.read('rho');
      simulation.destroy();
      return { data, steps: simulation.steps };
    };
    const [plain, interrupted] = [await finalDensity([0.1, 0.2]), await finalDensity([0.1, 0.1 + 1e-9, 0.2])];
    expect(interrupted.steps).toBe(plain.steps + 1);
    expect(maxDifference(interrupted.data, plain.data)).toBeLessThan(2e-6);
  });

  it.each([
    ['burgers', { u: 0 }],
    [{ name: 'advection', velocity: 0 }, { q: 'x' }],
    ['shallow-water', { h: 0 }],
    ['euler', { rho: '1 + x', p: 0 }],
  ])('are reached where no wave moves: %j', async (equation, initial) => {
    const run = await measure({ equation, grid: { cells: 16 }, initial, time: { end: 3 } }, 'gpu');
    expect(run).toMatchObject({ time: 3, steps: 1 });
    expect(run.fields).toEqual(run.initial);
  });

  it('are not leapt to when a boundary is about to start a wave', async () => {
    const inflow = { type: 'inflow', u: 't < 0.5 ? 0 : 1' };
    const still = {
      equation: 'burgers',
      grid: { cells: 200 },
      initial: { u: 0 },
      boundaries: { x: [inflow, 'outflow'] },
    };
    const { errors } = await measure({ ...still, time: { end: 1.5 }, exact: { u: 'x < (t - 0.5) / 2' } }, 'gpu');
    expect(errors.u).toBeLessThan(5e-3);
  });
});
