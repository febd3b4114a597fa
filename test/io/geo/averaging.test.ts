import { expect, it } from 'vitest';
import { cellPositions } from '../../../src/mesh/grid/positions.js';
import { largest, maxDifference, smallest } from '../../support/compare.js';
import { asciiRaster, bedOf, landOn } from './maps.js';

const BOX = { lower: [1000, 2000], upper: [1024, 2012] };
const filesOf = (valueAt) => ({ 'dem.asc': asciiRaster([24, 12], BOX.lower, 1, valueAt) });
const meanOn = async (grid, valueAt, options = {}) =>
  (await bedOf(landOn({ ...BOX, ...grid }, { bed: { file: 'dem.asc', ...options } }), filesOf(valueAt))).bed;
/** One pixel wide, and far from the centre of its cell. */
const dyke = (x: number) => (x < 1001 ? 12 : 0);

it('a cell has the mean of its pixels, on a stretched grid too', async () => {
  expect(await meanOn({ cells: [4, 1] }, dyke)).toEqual([2, 0, 0, 0]);
  const stretched = await meanOn(
    { cells: [3, 1], edges: { x: [1000, 1003, 1004, 1024] } },
    (x) => dyke(x) + (x > 1022),
  );
  expect(maxDifference(stretched, [4, 0, 0.1])).toBeLessThan(1e-12);
});

it('cells that cut pixels keep the volume and the range, and a plane stays a plane', async () => {
  const rough = (x: number, y: number) => Math.round(7 * x + 3 * y * y) % 5;
  const [pixels, cells] = [await meanOn({ cells: [24, 12] }, rough), await meanOn({ cells: [17, 5] }, rough)];
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  expect(mean(cells)).toBeCloseTo(mean(pixels), 2);
  expect([smallest(cells) >= 0, largest(cells) <= 4]).toEqual([true, true]);

  const plane = (x: number, y: number) => (x - 1000) / 4 - (y - 2000) / 2;
  // Cut pixels, coarser and finer ones along one axis each, and a mapped grid.
  const shapes = [{ cells: [13, 7] }, { cells: [5, 31] }, { cells: [5, 3], map: { x: 'x + (y - 2006) / 5' } }];
  for (const shape of shapes) {
    const grid = { lower: [1003, 2001], upper: [1021, 2011], ...shape };
    // A mapped grid takes no bed.
    const given = landOn(grid, { bed: 0 }, { initial: { h: 1, u: { file: 'dem.asc' } } });
    const found = await bedOf(given, filesOf(plane), 'u');
    const [x, y] = cellPositions(found.grid);
    const exact = x.map((at, cell) => plane(at, y[cell]));
    expect(maxDifference(found.bed, exact), JSON.stringify(shape)).toBeLessThan(1e-10);
  }
});

it('a mapped cell has the mean too', async () => {
  const given = landOn({ ...BOX, cells: [4, 1], map: {} }, { bed: 0 }, { initial: { h: { file: 'dem.asc' } } });
  expect(maxDifference((await bedOf(given, filesOf(dyke), 'h')).bed, [2, 0, 0, 0])).toBeLessThan(1e-10);
});

it('holes are left out of the mean, or count as "missing", and a cell of nothing else is refused', async () => {
  const holed = (x: number, y: number) => (x > 1012 ? 1 : y > 2006 ? 8 : x > 1006 ? NaN : 2);
  expect(await meanOn({ cells: [2, 1] }, holed)).toEqual([6, 1]);
  expect(await meanOn({ cells: [2, 1] }, holed, { missing: 10 })).toEqual([7, 1]);
  await expect(meanOn({ cells: [4, 2] }, holed)).rejects.toThrow(/"dem.asc": it has no data at x = 1009, y = 2003/);
});
