import { describe, expect, it } from 'vitest';
import { cyclicReduction, systemFor } from '../../../src/numerics/line-solves/cyclic-reduction.js';
import { range } from '../../../src/base/lists.js';
import { createKernel, fieldIn, storesOf } from '../../../src/ir/kernel/kernel.js';
import { magnitude, maxDifference } from '../../support/compare.js';
import { cellsOf, runPasses } from './passes.js';

/** Repeatable numbers between -1 and 1. */
const noise = (...keys: number[]) => Math.sin(keys.reduce((seed, key) => seed * 37.7 + 12.9898 * (key + 1), 0.3));
const matrix = (size, entry) => range(size).map((row) => range(size).map((column) => entry(row, column)));

/** The error of solving for `exact`, whose right side is made here by plain products, relative to its largest value. */
async function errorOf(cells, axis, where, { size, blocksAt, exact }) {
  const n = cells[axis];
  const rowAt = (cell) => {
    const { below, above, sum } = blocksAt(cell);
    const [before, own, after] = [n - 1, 0, 1].map((step) => exact(cell.with(axis, (cell[axis] + step) % n)));
    const given = range(size).map((row) =>
      own.reduce(
        (total, x, k) => total + below[row][k] * (before[k] - x) + above[row][k] * (after[k] - x) + sum[row][k] * x,
        0,
      ),
    );
    return [below, above, sum, given].flat(2);
  };
  const system = systemFor(size, size);
  const result = await runPasses(cells, where, rowAt, system.components, (input, region) => {
    const copy = createKernel({
      name: 'rows',
      role: 'stencil',
      region,
      stores: storesOf(system, fieldIn(input).values),
    });
    const output = { components: size };
    return { output, passes: [copy, ...cyclicReduction(system, output, axis, region)] };
  });
  const expected = cellsOf([...cells, 1, 1].slice(0, 3)).flatMap(exact);
  return maxDifference(result.flat(), expected) / magnitude(expected);
}

/** Dominant in the diagonal once its rows are turned round, so that it cannot be solved without pivoting. */
function randomSystem(size, axis, cells, isCyclic) {
  return {
    size,
    exact: (cell) => range(size).map((variable) => noise(9, variable, ...cell)),
    blocksAt(cell) {
      const side = (key, isEnd) =>
        matrix(size, (row, column) => (isEnd && !isCyclic ? 0 : noise(key, row, column, ...cell)));
      const [below, above] = [side(1, cell[axis] === 0), side(2, cell[axis] === cells[axis] - 1)];
      const diagonal = (row, column) =>
        row + column === size - 1 ? 4 * size : row + column && noise(3, row, column, ...cell);
      const sum = matrix(size, (row, column) => diagonal(row, column) + below[row][column] + above[row][column]);
      return { below, above, sum };
    },
  };
}

describe.each([
  ['cyclic', true],
  ['open', false],
])('%s lines', (_, isCyclic) => {
  it('of every short length are solved to rounding', async () => {
    for (const n of [...range(13).map((count) => count + 1), 16, 17, 33]) {
      expect(await errorOf([n], 0, 'f64', randomSystem(2, 0, [n], isCyclic)), `${n}`).toBeLessThan(1e-14);
    }
  });

  it.each([
    [1, 0, 'gpu'],
    [2, 1, 'gpu'],
    [3, 2, 'wasm'],
  ])('with blocks of %i are solved in a batch along axis %i on %s', async (size, axis, where) => {
    const cells = [11, 6, 7];
    expect(await errorOf(cells, axis, where, randomSystem(size, axis, cells, isCyclic))).toBeLessThan(2e-6);
  });
});

// The diagonal of the first, 1 + C^2, has lost its 1 altogether in f32 at C = 10000.
it.each([
  ["Lerat's", 10000, (c) => [(-c * c) / 2, (-c * c) / 2]],
  ["Crank and Nicolson's", 100, (c) => [-c / 4, c / 4]],
])('%s matrix at Courant number %i on one long line is solved on the GPU', async (_, courant, sides) => {
  const [below, above] = sides(courant);
  const n = 20001;
  const error = await errorOf([n], 0, 'gpu', {
    size: 1,
    blocksAt: () => ({ below: [[below]], above: [[above]], sum: [[1]] }),
    exact: ([i]) => [1 + Math.sin((2 * Math.PI * i) / n)],
  });
  expect(error).toBeLessThan(1e-5);
});
