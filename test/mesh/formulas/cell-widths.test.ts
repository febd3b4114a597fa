import { expect, test } from 'vitest';
import { builtIn } from '../../support/cases.js';
import { maxDifference } from '../../support/compare.js';
import { solve, start } from '../../support/run.js';

const EDGES = [0, 1, 3, 3.5, 7];
const WIDTHS = [1, 2, 0.5, 3.5];
const still = { equation: { name: 'advection', velocity: 0 }, grid: { cells: 4, edges: EDGES }, time: { end: 0 } };

test.each([
  ['sedov', { cells: [7, 7] }, 0.25],
  ['sedov', { cells: [20, 9] }, 0.25],
  ['sedov', { cells: [12, 10], stretch: 'exp(4 * x)' }, 0.25],
  ['moving-sedov', { cells: [9, 14] }, 0.245],
])('%s has its energy on the grid %j', async (name, { stretch, ...grid }, energy) => {
  const blast = await builtIn(name);
  const stretched = stretch && { stretch: { x: stretch, y: 'y^2 + y' } };
  const simulation = await start({ ...blast, grid: { ...blast.grid, ...grid, ...stretched } }, 'f64');
  // The cold gas adds under 1e-5.
  expect((await simulation.totals()).E).toBeCloseTo(energy, 4);
  simulation.destroy();
});

test('initial data and exact solutions see the width of each cell', async () => {
  const simulation = await start({ ...still, initial: { q: 'dx' }, exact: { q: '2 * dx' } }, 'f64');
  expect(maxDifference((await simulation.read('q')).data, WIDTHS)).toBeLessThan(1e-14);
  expect((await simulation.errors()).q.max).toBeCloseTo(3.5, 12);
  simulation.destroy();
});

test.each(['wasm', 'gpu'])('so does a source, on %s', async (where) => {
  const equation = { ...still.equation, source: { q: 'dx' } };
  const { fields } = await solve({ ...still, equation, initial: { q: 0 }, time: { end: 1, dt: 0.5 } }, where);
  expect(maxDifference(fields.q, WIDTHS)).toBeLessThan(1e-6);
});

test("a case's own dx hides the width", async () => {
  const defined = await solve({ ...still, define: { dx: 9, twice: '2 * dx' }, initial: { q: 'twice' } }, 'f64');
  expect([...defined.fields.q]).toEqual([18, 18, 18, 18]);
  const equation = { name: 'custom', variables: ['dx'], flux: ['0 * dx'], speed: 1, source: { dx: 'dx' } };
  const { fields } = await solve({ ...still, equation, initial: { dx: 0 }, time: { steps: 1 } }, 'f64');
  expect([...fields.dx]).toEqual([0, 0, 0, 0]);
});

test('where there is no width to be had, the case is refused', async () => {
  const grid = { cells: [4, 4], map: { x: 'x + 0.1 * dy * y' } };
  await expect(start({ ...still, equation: 'burgers', grid, initial: { u: 'dx' } }, 'f64')).rejects.toThrow(
    /^initial\.u: the cells of a mapped grid/,
  );
  const equation = { name: 'custom', variables: ['q'], flux: ['dx * q'], speed: 4 };
  await expect(start({ ...still, equation, initial: { q: 1 } }, 'f64')).rejects.toThrow(/^grid: the cells' width/);
});
