import { expect, test } from 'vitest';
import { product, range } from '../../../../src/base/lists.js';
import { startIn } from '../../../compile/decomposition/cases.js';
import { magnitude, maxDifference, sumOf } from '../../../support/compare.js';
import { solve } from '../../../support/run.js';

/** The derivative per cell along an axis, from the sum over the waves as it stands in the definition. */
function derivativeOf(values, cells: number[], axis: number) {
  const [count, stride] = [cells[axis], product(cells.slice(0, axis))];
  const angles = range(Math.ceil(count / 2)).map((waves) => (2 * Math.PI * waves) / count);
  const weights = range(count).map((far) => sumOf(angles.map((angle) => (2 * angle * Math.sin(angle * far)) / count)));
  return values.map((_, cell) => {
    const index = Math.floor(cell / stride) % count;
    return sumOf(weights.map((weight, far) => weight * values[cell + (((index + far) % count) - index) * stride]));
  });
}

/** How far a start and a leap of noise are from those by plain sums. */
async function errorOf(cells: number[], where) {
  const [velocity, dt] = [[0.9, -0.6, 0.4].slice(0, cells.length), 0.15];
  const q = `sin(${['1000 * x^2', '700 * y^2 * x', '300 * z^2'].slice(0, cells.length).join(' + ')})`;
  const flow = { equation: { name: 'advection', velocity }, grid: { cells, upper: cells }, initial: { q } };
  const { initial, fields } = await solve(
    { ...flow, boundaries: 'periodic', scheme: 'fourier', time: { steps: 2, dt } },
    where,
  );
  const step = (base, share: number, values) =>
    velocity.reduce((sum, speed, axis) => {
      const slopes = derivativeOf(values, cells, axis);
      return sum.map((value, cell) => value - share * dt * speed * slopes[cell]);
    }, base);
  const first = Float64Array.from(initial.q);
  const forward = step(first, 1, first);
  const second = step(first, 1, step(first, 0.5, step(forward, -1, forward)));
  return maxDifference(fields.q, step(first, 2, second));
}

// Odd and even, each butterfly, large primes first, last and twice, and lines too short for any pass.
test.each([1, 2, 3, 4, 21, 40, 64, 101, 143, 156, 242, 256].map((cells) => [[cells]]).concat([[[6, 5, 22]]]))(
  'differentiates %j cells as the definition does',
  async (cells) => expect(await errorOf(cells, 'f64')).toBeLessThan(1e-12),
);

test.each([[[420]], [[5, 88]]])('is good to the last bits on the GPU, with %j cells', async (cells) =>
  expect(await errorOf(cells, 'gpu')).toBeLessThan(1e-6),
);

test.each(['conservative', 'advective'])(
  'carries a scalar by a velocity that varies, in %s form, with errors that fall faster than any power',
  async (form) => {
    // With a = 1 / (1 + 0.5 cos(2 pi x)), the time to travel to x is this.
    const wave = 'sin(2 * pi * (x + sin(2 * pi * x) / (4 * pi) - t))';
    const q = form === 'advective' ? wave : `${wave} * (1 + 0.5 * cos(2 * pi * x))`;
    const equation = { name: 'advection', form, velocity: '1 / (1 + 0.5 * cos(2 * pi * x))' };
    const errors = [];
    for (const cells of [8, 16, 32]) {
      const flow = { equation, grid: { cells }, boundaries: 'periodic', initial: { q }, exact: { q } };
      const simulation = await startIn(1, { ...flow, scheme: 'fourier', time: { end: 0.002, dt: 1e-5 } }, 'reference');
      await simulation.runUntil();
      errors.push((await simulation.errors()).q.max);
      simulation.destroy();
    }
    const orders = [0, 1].map((place) => Math.log2(errors[place] / errors[place + 1]));
    expect(orders[0]).toBeGreaterThan(5);
    expect(orders[1]).toBeGreaterThan(10);
  },
);

test('keeps the energy bound of the equation where the velocity changes sign', async () => {
  // The integral of q^2 grows no faster than exp(t max |a_x|), however rough q is.
  const equation = { name: 'advection', form: 'advective', velocity: '1 - 2 * cos(x)' };
  const flow = { equation, grid: { cells: 65, upper: '2 * pi' }, initial: { q: 'cos(32 * x)' } };
  const { fields } = await solve({ ...flow, boundaries: 'periodic', scheme: 'fourier', time: { end: 0.3 } }, 'f64');
  expect(sumOf(fields.q.map((q) => q * q)) / 65).toBeLessThan(0.5 * Math.exp(2 * 0.3));
});

test('carries a shock with the switched filter, and not without', async () => {
  const flow = { equation: 'burgers', grid: { cells: 64 }, boundaries: 'periodic', initial: { u: 'sin(2 * pi * x)' } };
  const run = (dissipation?) => solve({ ...flow, scheme: 'fourier', dissipation, time: { end: 0.5 } }, 'f64');
  // The crest has reached the shock, whose side u solves u = sin(2 pi (1/2 - u t)).
  expect(magnitude((await run('switched-shuman')).fields.u)).toBeCloseTo(0.7, 1);
  expect(
    await run().then(
      ({ fields }) => magnitude(fields.u),
      () => Infinity,
    ),
  ).toBeGreaterThan(1.2);
});

test('is refused by name in slabs', async () => {
  const flow = { equation: 'burgers', grid: { cells: 16 }, boundaries: 'periodic', initial: { u: 1 } };
  await expect(startIn(2, { ...flow, scheme: 'fourier', time: { steps: 1 } }, 'reference')).rejects.toThrow(
    /"fourier" couples whole lines/,
  );
});

test('takes a flux that has no value at zero', async () => {
  const flow = { grid: { cells: 8 }, boundaries: 'periodic', scheme: 'fourier', time: { steps: 3, dt: 0.01 } };
  const rho = '1 + 0.1 * sin(2 * pi * x)';
  const own = { name: 'custom', variables: ['rho', 'm'], flux: ['m', 'm^2 / rho + rho'], speed: 'abs(m / rho) + 1' };
  const custom = await solve({ ...flow, equation: own, initial: { rho, m: 0 } }, 'f64');
  const builtIn = await solve({ ...flow, equation: { name: 'isentropic-euler', gamma: 1 }, initial: { rho } }, 'f64');
  expect(maxDifference(custom.fields.m, builtIn.fields.rho_u)).toBeLessThan(1e-14);
});
