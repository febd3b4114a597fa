import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { GROUND, WATER, rampColor, waterColor } from '../../../src/io/picture/color.js';
import { drawField } from '../../../src/io/picture/field-picture.js';
import { boxOf, mapSize } from '../../../src/io/picture/heat-map.js';
import { shadedRelief } from '../../../src/io/picture/relief.js';
import { wholeSurvey } from '../../../src/io/picture/survey.js';
import { cellPositions } from '../../../src/mesh/grid/positions.js';
import { maxDifference } from '../../support/compare.js';
import { findPatch } from './decoded-image.js';

const BOX = { cells: [16, 4], lower: [0, 0], upper: [8, 1] };
const BEFORE_BAR = 830;

/** Two ponds, at levels 1 and 2, beside a hill of 500 with a film of rain on it. */
function ponds(grid, field: 'surface' | 'h') {
  const [x] = cellPositions(grid);
  const bed = x.map((at) => (at < 4 ? 0 : 500 - 200 * Math.abs(at - 6)));
  const depth = x.map((at) => (at < 2 ? 1 : at < 4 ? 2 : 0.003));
  const isLine = grid.cells.length === 1;
  const terrain = isLine ? { bed } : { relief: shadedRelief(grid, bed, mapSize(boxOf(grid)), wholeSurvey(grid)) };
  const flood = { ...terrain, depth, kind: field === 'h' ? 'depth' : 'level' };
  const data = field === 'h' ? depth : depth.map((h, cell) => h + bed[cell]);
  return drawField({ grid, data, label: field, title: 'Ponds', flood });
}

it.each([
  ['surface', rampColor],
  ['h', waterColor],
] as const)('a map of %s spends all its colours on the water', (field, ramp) => {
  const png = ponds(BOX, field);
  const [low, high] = [0, 1].map((end) => findPatch(png, ramp(end), BEFORE_BAR));
  expect(high.left).toBe(low.right);
  // Each pond is a quarter of 760 pixels.
  for (const { left, right } of [low, high]) expect(Math.abs(right - left - 190)).toBeLessThan(3);

  const { data, width } = decode(png);
  const redAt = (x: number) => data[3 * (width * (low.top + 50) + low.left + Math.round(95 * x))];
  expect(redAt(5.2) - redAt(6.8), 'the sun is in the north-west').toBeGreaterThan(30);
});

it('a plane is lit alike, whatever the cells', () => {
  const edges = [Float64Array.from({ length: 17 }, (_, face) => face ** 2 / 32), Float64Array.of(0, 0.1, 0.3, 0.6, 1)];
  const reliefOn = (grid) => {
    const [x, y] = cellPositions(grid);
    const plane = x.map((at, cell) => at + y[cell]);
    return shadedRelief(grid, plane, [97, 31], wholeSurvey(grid));
  };
  // The tints differ by a little, since the outer centres do.
  expect(maxDifference(reliefOn({ ...BOX, edges }), reliefOn(BOX))).toBeLessThan(8);
});

it('a surface on a line is a section, scaled by the water', () => {
  const png = ponds({ cells: [64], lower: [0], upper: [8] }, 'surface');
  const [water, ground] = [WATER, GROUND].map((color) => findPatch(png, color));
  expect(water.bottom - water.top).toBeGreaterThan(400);
  expect(ground.left).toBeGreaterThan(water.right - 3);
  expect(ground.top).toBeLessThan(water.top);
});
