import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/base/lists.js';
import { analyzeScheme } from '../../../../src/case/analyze.js';
import { linearSchemeOf } from '../../../../src/case/linearize.js';
import { readProblem } from '../../../../src/case/problem.js';
import { largestGrowth } from '../../../../src/post/analysis/stability.js';
import { smoothFlow } from '../../../../validation/smooth-flows.js';
import { outcomeOf, runIn, startIn } from '../../../compile/decomposition/cases.js';
import { builtIn, measure } from '../../../support/cases.js';
import { magnitude, maxDifference, nonEmpty, sumOf } from '../../../support/compare.js';
import { readAll, solve, start } from '../../../support/run.js';
import { roughGas } from '../flows.js';

const ROUGH = 'sin(1000 * x^2)';
const carried = (cells: number, scheme, rest = {}) => ({
  equation: 'advection',
  grid: { cells },
  boundaries: 'periodic',
  initial: { q: ROUGH },
  scheme,
  time: { steps: 1 },
  ...rest,
});
const squaresOf = (values) => sumOf(values.map((value) => value * value));
/** Fractions with no pattern, and the same in each run. */
const scattered = (count: number) => range(count).map((place) => ((place + 1) ** 2 * 0.618034) % 1);

async function using(caseObject, where, use) {
  const simulation = await start(caseObject, where);
  try {
    return await use(simulation);
  } finally {
    simulation.destroy();
  }
}

test.each([
  { order: 2, slopes: [1], bends: [2, -1] },
  { order: 4, slopes: [4 / 3, -1 / 3], bends: [6, -4, 1] },
  { order: 6, slopes: [3 / 2, -3 / 5, 1 / 10], bends: [20, -15, 6, -1] },
])("order $order follows the paper's recurrence, with the dissipation at the older level", async (form) => {
  const [cells, dt, epsilon] = [20, 0.01, 0.01];
  const levels = await using(
    carried(cells, { name: 'leapfrog', order: form.order, epsilon }, { time: { steps: 1, dt } }),
    'f64',
    async (simulation) => {
      const all = [];
      // Landing on a whole number of steps must not start afresh.
      for (const step of range(8)) {
        await simulation.runUntil(step * dt);
        all.push((await simulation.read('q')).data);
      }
      return all;
    },
  );
  const at = (level, cell: number) => level[(cell + cells) % cells];
  for (const step of range(6)) {
    const [older, middle, newer] = levels.slice(step);
    const expected = range(cells).map((cell) => {
      const slope = form.slopes.map(
        (w, far) => (w * (at(middle, cell + far + 1) - at(middle, cell - far - 1))) / (2 * far + 2),
      );
      const bend = form.bends.map((w, far) => (w * (at(older, cell + far) + at(older, cell - far))) / (far ? 1 : 2));
      return older[cell] - 2 * dt * cells * (sumOf(slope) + epsilon * sumOf(bend));
    });
    expect(maxDifference(newer, expected)).toBeLessThan(1e-14);
  }
});

describe('is second order in time, from its first step and through landings at any times', () => {
  const forced = 'sin(2 * pi * (x - t)) * exp(-2 * t)';
  const swung = 'sin(2 * pi * (x - t - 0.1 * sin(9 * t)))';
  const sixth = { name: 'leapfrog', order: 6 };
  test.each([
    ['a gas', { ...smoothFlow('euler', [64], 0.05), scheme: sixth }],
    ['a gas, by FFT', { ...smoothFlow('euler', [32], 0.05), scheme: 'fourier' }],
    [
      'a source, with data on the sides',
      carried(64, sixth, {
        equation: { name: 'advection', source: { q: '-2 * q' } },
        boundaries: { type: 'inflow', q: forced },
        initial: { q: forced },
        exact: { q: forced },
      }),
    ],
    [
      'a velocity that changes in time',
      carried(64, sixth, {
        equation: { name: 'advection', velocity: '1 + 0.9 * cos(9 * t)' },
        initial: { q: swung },
        exact: { q: swung },
      }),
    ],
  ])('%s', async (_, flow) => {
    const errorsAt = (cfl: number) =>
      using({ ...flow, time: { end: 0.3, cfl } }, 'f64', async (simulation) => {
        const error = async () => Object.values(await simulation.errors())[0].max;
        await simulation.step(1);
        const first = await error();
        for (const time of [0.07, 0.07 + 1e-9, 0.1234, 0.2, 0.3]) await simulation.runUntil(time);
        expect(simulation.time).toBe(0.3);
        return { first, last: await error() };
      });
    const [coarse, fine] = [await errorsAt(0.8), await errorsAt(0.4)];
    expect(Math.log2(coarse.first / fine.first)).toBeGreaterThan(2.75);
    expect(Math.log2(coarse.last / fine.last)).toBeGreaterThan(1.8);
  });

  test('with viscous terms', async () => {
    const flow = { ...smoothFlow('burgers', [32]), equation: { name: 'burgers', viscosity: 0.02 }, exact: undefined };
    const [coarse, fine, finest] = await Promise.all(
      [1, 2, 4].map((count) => solve({ ...flow, scheme: 'leapfrog', time: { end: 0.3, dt: 0.01 / count } }, 'f64')),
    );
    const ratio = maxDifference(coarse.fields.u, fine.fields.u) / maxDifference(fine.fields.u, finest.fields.u);
    expect(Math.log2(ratio)).toBeCloseTo(2, 0.7);
    // A wave of amplitude 0.1 decays as exp(-nu k^2 t).
    expect(magnitude(finest.fields.u.map((u) => u - 1))).toBeCloseTo(0.1 * Math.exp(-0.02 * 4 * Math.PI ** 2 * 0.3), 2);
  });
});

test.each(['leapfrog', 'fourier'])('%s lets no wave grow over 400 landings near its limit', (scheme) =>
  using(carried(32, scheme, { time: { steps: 1, cfl: 0.98 } }), 'f64', async (simulation) => {
    const before = squaresOf((await simulation.read('q')).data);
    for (const share of scattered(400)) await simulation.runUntil(simulation.time + 0.15 * share ** 2);
    expect(squaresOf((await simulation.read('q')).data)).toBeLessThanOrEqual(before);
  }),
);

test('a viscosity that sets the step is stable', async () => {
  const flow = { ...carried(32, 'leapfrog'), equation: { name: 'burgers', viscosity: 0.05 }, initial: { u: ROUGH } };
  const { initial, fields } = await solve({ ...flow, time: { steps: 600, cfl: 0.99 } }, 'f64');
  expect(magnitude(fields.u.map((u) => u - sumOf(initial.u) / 32))).toBeLessThan(0.01);
});

test("the switched filter carries it through Sod's shock tube", async () => {
  const errorWith = async (dissipation) => {
    const flow = await builtIn('sod', [200], { scheme: { name: 'leapfrog', order: 4 }, dissipation });
    return (await measure(flow, 'f64')).errors.rho;
  };
  const filtered = await errorWith({ name: 'switched-shuman', m: 1 });
  expect(filtered).toBeLessThan(0.01);
  expect(await errorWith([]).catch(() => Infinity)).toBeGreaterThan(2 * filtered);
});

test('waves leave through an open side, which only restarts allow', async () => {
  const after = async (restart?: number) => {
    const boundaries = [{ type: 'inflow', q: 0 }, 'outflow'];
    const pulse = { boundaries, initial: { q: 'exp(-200 * (x - 0.5)^2)' }, time: { end: 12 } };
    return magnitude((await solve(carried(100, { name: 'leapfrog', order: 4, restart }, pulse), 'f64')).fields.q);
  };
  expect(await after()).toBeLessThan(1e-2);
  expect(await after(0)).toBeGreaterThan(1e2);
});

test('takes equal steps while the speeds change little, and never a longer one than they allow', () =>
  using({ ...smoothFlow('burgers', [64]), scheme: 'leapfrog', time: { steps: 1 } }, 'f64', async (simulation) => {
    const sizes = new Set();
    for (let step = 0; step < 30; step++) {
      const fastest = magnitude((await simulation.read('u')).data);
      await simulation.step(1);
      const { lastStep } = simulation.progress;
      expect(lastStep * fastest * 64).toSatisfy((courant) => courant > 0.9 / 1.07 && courant < 0.90002);
      sizes.add(lastStep);
    }
    expect(sizes.size).toBeLessThanOrEqual(2);
  }));

test('a step that is rejected is taken afresh, and alike on the GPU one step at a time', async () => {
  // The wind rises tenfold within the second step.
  const velocity = '1 + 9 / (1 + exp(-400 * (t - 0.05)))';
  const flow = carried(32, 'leapfrog', {
    equation: { name: 'advection', velocity },
    initial: { q: 'sin(2 * pi * x)' },
  });
  const run = (where) =>
    using(flow, where, async (simulation) => {
      for (let step = 0; step < 12; step++) await simulation.step(1);
      return { ...(await readAll(simulation)), ...simulation.progress };
    });
  const [gpu, cpu] = [await run('gpu'), await run('f64')];
  expect(cpu.retriedSteps).toBeGreaterThan(0);
  expect(gpu.retriedSteps).toBe(cpu.retriedSteps);
  expect(maxDifference(gpu.q, cpu.q)).toBeLessThan(1e-4);
  const travelled = cpu.time + (9 / 400) * Math.log1p(Math.exp(400 * (cpu.time - 0.05)));
  const exact = range(32).map((cell) => Math.sin(2 * Math.PI * ((cell + 0.5) / 32 - travelled)));
  expect(maxDifference(cpu.q, exact)).toBeLessThan(0.02);
});

describe.each(['gpu', 'wasm'])('on %s', (where) => {
  const scheme = { name: 'leapfrog', order: 4, epsilon: 0.01, restart: 5 };
  const flow = { ...carried(24, scheme), dissipation: 'switched-shuman', time: { steps: 9 } };

  test('a checkpoint resumes with the same bits, and slabs give them too', async () => {
    const whole = await runIn(1, flow, where);
    const { result: saved } = await runIn(1, flow, where, async (simulation) => {
      await simulation.step(3);
      return simulation.save();
    });
    expect([...saved.arrays.keys()]).toContain('carried/older_q');
    const resumed = await runIn(2, flow, where, async (simulation) => {
      await simulation.restoreState(saved, true);
      await simulation.step(6);
    });
    expect(resumed).toEqual(whole);
  });

  test('after write, nothing is left of the older level', async () => {
    const steady = carried(16, 'leapfrog', { time: { steps: 1, dt: 0.02 } });
    const written = async (before: number) => {
      const simulation = await startIn(1, steady, where);
      await simulation.step(before);
      await simulation.write({ q: scattered(16) });
      await simulation.step(3);
      const { q } = await outcomeOf(simulation);
      simulation.destroy();
      return q;
    };
    expect(await written(3)).toEqual(await written(0));
  });
});

test('a bed pushes to the full order, and walls keep the water in', async () => {
  const lake = (cells: number, scheme, boundaries = 'periodic') => ({
    equation: { name: 'shallow-water', g: 1, bed: '0.2 * cos(2 * pi * x)' },
    grid: { cells },
    boundaries,
    initial: { h: '1 - bed' },
    scheme,
    time: { end: 0.2 },
  });
  const flowOf = async (...given) => magnitude((await solve(lake(...given), 'f64')).fields.u);
  const sixth = { name: 'leapfrog', order: 6 };
  expect(Math.log2((await flowOf(24, sixth, 'wall')) / (await flowOf(48, sixth, 'wall')))).toBeGreaterThan(5.75);
  expect(await flowOf(12, 'fourier')).toBeLessThan(1e-14);
  const { initial, fields } = await solve({ ...lake(24, sixth, 'wall'), initial: { h: '1 + x / 5', u: 0.1 } }, 'f64');
  expect(sumOf(fields.h) / sumOf(initial.h)).toBeCloseTo(1, 14);
});

describe('analysis', () => {
  test.each([
    ['leapfrog', 1],
    [{ name: 'leapfrog', order: 4 }, 0.7287],
    [{ name: 'leapfrog', order: 6 }, 0.6305],
    ['fourier', 1 / Math.PI],
  ])('finds the limit of %o, and waves that neither grow nor decay', (scheme, limit) => {
    const { stability, variables, waves } = analyzeScheme(scheme, { dimensions: 1 });
    expect(stability.courant).toBeCloseTo(limit, 3);
    expect(variables).toEqual(['q', 'older_q']);
    for (const { amplitude } of nonEmpty(waves[1].modes)) expect(amplitude).toBeCloseTo(1, 12);
  });

  test('gives the Fourier method the phase error of the leap alone', () => {
    const [{ modes }] = analyzeScheme('fourier', { dimensions: 1, courant: 0.2 }).waves;
    for (const { wavenumber, phaseError } of nonEmpty(modes)) {
      expect(phaseError).toBeCloseTo(Math.asin(0.2 * wavenumber) / (0.2 * wavenumber) - 1, 12);
    }
  });

  test.each([
    [{ name: 'leapfrog', order: 6, epsilon: 0.05 }, undefined],
    [{ name: 'leapfrog', epsilon: 0.2 }, 'shuman'],
    ['fourier', 'shuman'],
  ])('finds sound stable in 2D with %o and %s', (scheme, dissipation) => {
    const linear = linearSchemeOf({ scheme, dissipation, dimensions: 2, equation: 'acoustics' });
    expect(largestGrowth(linear, 0.998 * linear.scheme.limit.courant)).toBeLessThan(1e-9);
  });
});

test.each([
  [{ scheme: { name: 'leapfrog', order: 3 } }, /^scheme.order: /],
  [{ scheme: { name: 'split', scheme: 'leapfrog' } }, /^scheme.scheme: leapfrog leaps.*Run it alone/],
  [{ scheme: { name: 'composite', high: 'fourier' } }, /^scheme.high: fourier leaps/],
  [{ time: { steps: 1, steady: 1e-6 } }, /^time.steady: leapfrog/],
  [{ bodies: [] }, /^bodies: leapfrog/],
  [{ grid: { cells: [8, 8], geometry: 'axisymmetric' }, boundaries: 'wall' }, /^grid.geometry: leapfrog/],
  [{ grid: { cells: [8, 8], stretch: { x: 'x^2' } } }, /^scheme: leapfrog .* stretched/],
  [{ scheme: 'fourier', boundaries: 'wall' }, /^boundaries: fourier needs a periodic grid/],
  [{ scheme: 'fourier', grid: { cells: [8, 262] } }, /^grid.cells\[1\]: 262 .* 131.* Use 256 or 270 cells/],
])('refuses %j', (change, message) => {
  expect(() => readProblem({ ...roughGas(2), scheme: 'leapfrog', time: { steps: 1 }, ...change })).toThrow(message);
});
