import { describe, expect, it } from 'vitest';
import { createSimulation } from '../../../host/node/index.js';
import { measure } from '../../support/cases.js';
import { largest, magnitude, maxDifference, meanDifference, sample, sumOf } from '../../support/compare.js';
import { readAll, start } from '../../support/run.js';

const G = 9.81;
const water = (options) => ({ name: 'shallow-water', ...options });
const manningSpeed = (h, slope, n) => (h ** (2 / 3) * Math.sqrt(slope)) / n;

describe("a sheet on a slope, let go from rest, reaches Manning's speed", () => {
  // The slope is in a file, so that all cases of one direction share their shaders.
  async function errorOf(slope, h, degrees, backend, more = {}) {
    const [n, cells, speed] = [0.03, 12, manningSpeed(h, slope, 0.03)];
    const [cosine, sine] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const rows = Array.from({ length: 20 }, (_, row) =>
      Array.from({ length: 20 }, (_, column) => 50 - 10 * slope * (cosine * column + sine * (19 - row))).join(' '),
    );
    const files = { 'bed.asc': `ncols 20\nnrows 20\nxllcorner -40\nyllcorner -40\ncellsize 10\n${rows.join('\n')}` };
    const plane = {
      equation: water({ manning: n, bed: { file: 'bed.asc' } }),
      grid: { cells: [cells, cells], upper: [120, 120] },
      initial: { h },
      boundaries: { type: 'inflow', h, u: speed * cosine, v: speed * sine },
      time: { end: 360 / speed },
      ...more,
    };
    const simulation = await createSimulation(plane, { backend, files, ...(backend === 'wasm' && { threads: 1 }) });
    await simulation.runUntil();
    const fields = await readAll(simulation);
    simulation.destroy();
    return largest(
      Array.from(fields.h, (depth, cell) => [
        Math.hypot(fields.u[cell] / speed - cosine, fields.v[cell] / speed - sine),
        Math.abs(depth / h - 1),
      ]).flat(),
    );
  }

  it.each([0, 45])('from 1 mm to 1 m deep, on slopes of 0.001 to 0.2, at %d degrees to x', async (degrees) => {
    for (const slope of [0.001, 0.02, 0.2]) {
      for (const h of [0.001, 0.05, 1]) expect(await errorOf(slope, h, degrees, 'wasm')).toBeLessThan(0.01);
    }
  });

  it.each([
    [0.001, 0.001, 0],
    [0.2, 0.001, 45],
    [0.2, 1, 200],
    [0.001, 1, 90],
  ])('on the GPU: slope %f, depth %f, %d degrees', async (slope, h, degrees) => {
    expect(await errorOf(slope, h, degrees, 'gpu')).toBeLessThan(0.01);
  });

  it.each(['upwind', 'fromm', { name: 'split', scheme: 'limited-lax-wendroff', sequence: 'strang' }])(
    'with the scheme %j',
    async (scheme) => expect(await errorOf(0.05, 0.005, 30, 'wasm', { scheme })).toBeLessThan(0.01),
  );

  it('on a stretched grid', async () => {
    const [h, u] = [0.01, manningSpeed(0.01, 0.04, 0.05)];
    const { fields } = await measure(
      {
        equation: water({ manning: 0.05, bed: '-0.04 * x' }),
        grid: { cells: 30, upper: 300, stretch: { x: 'exp(x / 200)' } },
        initial: { h },
        boundaries: { type: 'inflow', h, u },
        time: { end: 4000 },
      },
      'wasm',
    );
    expect(magnitude(fields.hu.map((q) => q / (h * u) - 1))).toBeLessThan(0.01);
  });
});

it('lets a film slide down a smooth slope at g S, in steps that it can follow', async () => {
  const slide = {
    equation: water({ bed: '-0.1 * x' }),
    grid: { cells: 100, upper: 1000 },
    initial: { h: 'x > 50 && x < 250 ? 0.001 : 0' },
    boundaries: 'wall',
    time: { end: 25 },
  };
  const { fields, grid } = await measure(slide, 'wasm');
  const centre = sumOf(sample(grid, (x) => x).map((x, cell) => x * fields.h[cell])) / sumOf(fields.h);
  expect(Math.abs((centre - 150) / (0.5 * G * 0.1 * 25 ** 2) - 1)).toBeLessThan(0.08);
});

describe('rain on a dry hillside', () => {
  it.each([
    [0.05, 0.03, 50, 'gpu'],
    [0.01, 0.1, 10, 'wasm'],
    [0.2, 0.015, 100, 'wasm'],
  ])('runs off as the kinematic wave does: slope %f, n %f, %d mm/h, on %s', async (slope, n, mmPerHour, where) => {
    const [rain, alpha, x] = [mmPerHour / 3.6e6, Math.sqrt(slope) / n, 198];
    const filled = (x / (alpha * rain ** (2 / 3))) ** 0.6;
    const stop = 2 * filled;
    /** After the rain, the discharge q leaves the place q / rain at the speed 5 q / (3 h). */
    function exact(t) {
      if (t <= stop) return Math.min(alpha * (rain * t) ** (5 / 3), rain * x);
      let [low, high] = [0, rain * x];
      for (let round = 0; round < 50; round++) {
        const q = (low + high) / 2;
        if (q / rain + ((5 / 3) * q * (t - stop)) / (q / alpha) ** 0.6 > x) high = q;
        else low = q;
      }
      return low;
    }
    const hillside = {
      equation: water({ manning: n, bed: `${slope} * (240 - x)`, source: { h: `t < ${stop} ? ${rain} : 0` } }),
      grid: { cells: 60, upper: 240 },
      initial: { h: 0 },
      boundaries: { x: ['wall', { type: 'inflow', h: 0 }] },
      time: { end: 4 * filled },
    };
    const simulation = await start(hillside, where);
    for (let quarter = 1; quarter <= 16; quarter++) {
      await simulation.runUntil((quarter * filled) / 4);
      const q = (await simulation.read('hu')).data[49];
      // As a share of the hydrograph's peak.
      expect(Math.abs(q - exact(simulation.time)) / (rain * x)).toBeLessThan(0.05);
    }
    expect(simulation.guard.retriedSteps).toBeLessThan(10);
    simulation.destroy();
  });

  it('fills the hollows of rough ground, and loses nothing', async () => {
    const bed = '900 - 0.1 * x + 4 * sin(x / 23 + sin(y / 31)) * cos(y / 19) + 0.5 * sin(x * y)';
    const { fields, steps } = await measure(
      {
        equation: water({ manning: 0.04, bed, source: { h: 1e-5 } }),
        grid: { cells: [24, 20], upper: [240, 200] },
        initial: { h: 0 },
        boundaries: 'wall',
        time: { end: 1800 },
      },
      'wasm',
    );
    expect(sumOf(fields.h) / 480 / 0.018).toBeCloseTo(1, 4);
    expect(largest(fields.h)).toBeGreaterThan(0.5);
    expect(Math.max(magnitude(fields.u), magnitude(fields.v))).toBeLessThan(1.5);
    expect(steps).toBeLessThan(1000);
  });
});

describe("MacDonald's steady channels, filled from dry", () => {
  const [q, length] = [2, 1000];
  const critical = Math.cbrt(q ** 2 / G);
  const bump = (x, width) => Math.exp(-width * (x / length - 0.5) ** 2);
  const afterJump = (s) =>
    1 +
    0.8 * Math.exp(s - 1) +
    sumOf([-0.348427, 0.552264, -0.55558].map((a, k) => a * Math.exp(-20 * (k + 1) * (s - 0.5))));

  it.each([
    ['subcritical', 0.033, (x) => 1 + bump(x, 16) / 2, 1.8, 2e-4],
    ['supercritical', 0.025, (x) => 0.9 - bump(x, 36) / 5, 1.7, 2e-4],
    ['through the critical depth', 0.0218, (x) => 1 - Math.tanh(3 * (x / length - 0.5)) / 3, 1.7, 1e-4],
    ['with a jump', 0.0218, (x) => (x <= 500 ? 0.9 - Math.exp(-x / 250) / 6 : afterJump(x / length)), 1, 5e-4],
  ])('converge on the GPU: %s', async (_, n, shape, order, bound) => {
    const depth = (x) => critical * shape(x);
    // The bed that makes this depth steady: the head falls by the friction slope, and across a jump by its loss.
    const head = (x) => depth(x) + q ** 2 / (2 * G * depth(x) ** 2);
    const rows = ['x,bed'];
    for (let x = -100, bed = 10; x <= 1100; x += 0.25) {
      rows.push(`${x},${bed}`);
      bed -= head(x + 0.25 - 1e-9) - head(x + 1e-9) + (0.25 * (n * q) ** 2) / depth(x + 0.125) ** (10 / 3);
    }
    const errors = [];
    for (const cells of [100, 200]) {
      const sides = [-0.5, cells + 0.5].map((cell) => depth((cell * length) / cells));
      const channel = {
        equation: water({ manning: n, bed: { file: 'bed.csv' } }),
        grid: { cells, upper: length },
        initial: { h: 0 },
        boundaries: { x: sides.map((h) => ({ type: 'inflow', h, u: q / h })) },
        time: { end: 2500 },
      };
      const simulation = await createSimulation(channel, { backend: 'gpu', files: { 'bed.csv': rows.join('\n') } });
      await simulation.runUntil();
      errors.push(meanDifference((await simulation.read('h')).data, sample(simulation.grid, depth)));
      simulation.destroy();
    }
    expect(errors[1]).toBeLessThan(bound);
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order);
  });
});

describe('high above the datum', () => {
  it('a lake among rough islands stays at rest on the GPU', async () => {
    const lake = {
      equation: water({ manning: 0.03, bed: '3800 + 3 * sin(x / 37) * cos(y / 23) + sin(x * y / 50)' }),
      grid: { cells: [20, 20], upper: [300, 300] },
      initial: { h: 'max(0, 3800.7 - bed)' },
      boundaries: 'wall',
      time: { steps: 200 },
    };
    const { initial, fields } = await measure(lake, 'gpu');
    expect(initial.h.filter((h) => h === 0).length).toBeGreaterThan(50);
    expect([maxDifference(fields.h, initial.h), magnitude(fields.hu), magnitude(fields.hv)]).toEqual([0, 0, 0]);
  });

  it("a film thinner than the bed's rounding still runs downhill", async () => {
    const film = {
      equation: water({ manning: 0.03, bed: '3800 - 0.1 * x' }),
      grid: { cells: 40, upper: 400 },
      initial: { h: 1e-4 },
      boundaries: 'wall',
      time: { end: 600 },
    };
    expect((await measure(film, 'wasm')).fields.u[20] / manningSpeed(1e-4, 0.1, 0.03)).toBeCloseTo(1, 2);
  });
});

it("follows Thacker's plane round a paraboloid for three turns", async () => {
  const bowl = {
    equation: water({ bed: '0.1 * (x^2 + y^2 - 1)' }),
    define: { w: 'sqrt(0.2 * 9.81)' },
    grid: { cells: [50, 50], lower: [-2, -2], upper: [2, 2] },
    initial: { h: 'max(0, 0.1 * (x - 0.25) - bed)', v: 'w / 2' },
    boundaries: 'wall',
    time: { end: (6 * Math.PI) / Math.sqrt(0.2 * G) },
    exact: { h: 'max(0, 0.1 * (x * cos(w * t) + y * sin(w * t) - 0.25) - bed)' },
  };
  const { errors } = await measure(bowl, 'gpu');
  expect(errors.h).toBeLessThan(2.3e-3);
});
