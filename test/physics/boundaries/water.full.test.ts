import { describe, expect, it } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { cellSizes } from '../../../src/mesh/grid/positions.js';
import { magnitude, sumOf } from '../../support/compare.js';
import { solve } from '../../support/run.js';

const off = (values, wanted: number) => magnitude(values.map((value) => value / wanted - 1));
const wetLevels = ({ surface, h }, level: number) =>
  magnitude(surface.map((value, n) => (h[n] > 0.01 ? value - level : 0)));
const volume = ({ fields, grid }) => sumOf(cellSizes(grid).map((size, n) => size * fields.h[n]));

describe('a river', () => {
  const [slope, manning, q] = [0.0008, 0.035, 3];
  const h = ((q * manning) / Math.sqrt(slope)) ** 0.6;
  const river = {
    equation: { name: 'shallow-water', bed: `40 - ${slope} * x`, manning },
    grid: { cells: [40], upper: [2000] },
    initial: { h, u: q / h },
    time: { end: 86400 },
  };
  const fed = [{ type: 'discharge', q }, 'outflow'];

  it.each([
    ['from an inflow', { boundaries: [{ type: 'inflow', ...river.initial }, 'outflow'] }, 'gpu'],
    ['between default sides', {}, 'wasm'],
    ['on a stretched grid', { grid: { ...river.grid, stretch: { x: 'sinh(x / 1500)' } }, boundaries: fed }, 'wasm'],
    ['into a given level', { boundaries: [fed[0], { type: 'level', surface: 40 - 2000 * slope + h }] }, 'wasm'],
  ])('keeps its discharge and depth for a day, %s', async (_, changes, where) => {
    const { fields } = await solve({ ...river, ...changes }, where);
    expect(Math.max(off(fields.hu, q), off(fields.h, h))).toBeLessThan(0.005);
  });

  it.each([0, 4, 'max(0, 39 - bed)'])('finds its normal depth from h = %s at rest', async (start) => {
    const { fields } = await solve({ ...river, initial: { h: start }, boundaries: fed, time: { end: 30000 } }, 'wasm');
    expect(off(fields.h, h)).toBeLessThan(0.01);
  });

  it('crosses all four default sides at an angle', async () => {
    const equation = { ...river.equation, bed: `${slope} * (0.6 * y - 0.8 * x)` };
    const initial = { h, u: (0.8 * q) / h, v: (-0.6 * q) / h };
    const { fields } = await solve(
      { ...river, equation, grid: { cells: [12, 10], upper: [1200, 1000] }, initial },
      'wasm',
    );
    expect(Math.max(off(fields.hu, 0.8 * q), off(fields.hv, -0.6 * q))).toBeLessThan(0.005);
  });

  it('falls freely over a level that is below its bed', async () => {
    const boundaries = [fed[0], { type: 'level', surface: 0 }];
    const { fields } = await solve(
      { ...river, grid: { cells: [100], upper: [200] }, boundaries, time: { end: 1500 } },
      'wasm',
    );
    // At a distance s before the brink, (h - h_c)^2 = 2 h_c s (S_f - S_0) / 3. The last cell's centre has s = 1.
    const critical = Math.cbrt(q ** 2 / 9.81);
    const excess = (manning * q) ** 2 / critical ** (10 / 3) - slope;
    expect(off(fields.h.slice(-1), critical + Math.sqrt((2 * critical * excess) / 3))).toBeLessThan(0.02);
    expect(off(fields.hu, q)).toBeLessThan(0.01);
  });
});

describe('an open sea', () => {
  const BEDS = [
    '-80 + 0.01 * x + 8 * cos(y / 700)',
    '-50 + 20 * sin(x / 400) * cos(y / 330) + 12 * sin(x / 140 + y / 110)',
  ];
  const sea = (bed: string, wave: string, more = {}) => ({
    equation: { name: 'shallow-water', bed, ...more },
    grid: { cells: [30, 30], upper: [9000, 8000] },
    initial: { h: `max(0, 1.5 + ${wave} - bed)` },
    time: { end: 8000 },
  });
  const hump = (y: number) => `0.8 * exp(-((x - 3000)^2 + (y - ${y})^2) / 6e5)`;

  it.each([
    [BEDS[0], 4000, 'gpu'],
    [BEDS[1], 4000, 'wasm'],
    [BEDS[0], 300, 'wasm'],
  ])('over %s returns to its level after a wave from y = %d', async (bed, y, where) => {
    expect(wetLevels((await solve(sea(bed, hump(y)), where)).fields, 1.5)).toBeLessThan(0.008);
  });

  it.each(BEDS)('over %s comes to rest with no level to be held to', async (bed) => {
    const { fields } = await solve({ ...sea(bed, hump(4000)), boundaries: { type: 'outflow', hold: false } }, 'wasm');
    expect(wetLevels(fields, 1.5)).toBeLessThan(0.04);
    expect(magnitude([...fields.hu, ...fields.hv])).toBeLessThan(0.05);
  });

  it.each(['outflow', { type: 'level', surface: 1.5 }, { type: 'discharge', Q: 0 }])(
    'with islands on its sides stays at rest beside %j',
    async (boundaries) => {
      const lake = { ...sea(`${BEDS[1]} + 45`, '0', { manning: 0.03 }), boundaries, time: { steps: 200 } };
      const { fields, initial } = await solve(lake, 'wasm');
      expect(magnitude([...fields.u, ...fields.v])).toBe(0);
      expect(fields.h).toEqual(initial.h);
    },
  );
});

describe('a valley', () => {
  const valley = {
    equation: { name: 'shallow-water', manning: 0.04, bed: '350 - 0.004 * x + 0.06 * abs(y - 70) + 0.2 * sin(y / 5)' },
    grid: { cells: [20, 24], upper: [400, 180] },
    initial: { h: 0 },
    time: { end: 400 },
  };

  it.each([
    [{ Q: 12 }, {}, 4800, 'gpu'],
    [{ Q: 't / 4' }, { stretch: { y: 'sinh(y / 90)' } }, 20000, 'wasm'],
    [{ Q: 2500 }, {}, 1e6, 'wasm'],
    [{ q: 'y < 90 ? 0.1 : 0' }, {}, 3600, 'wasm'],
  ])('that is dry takes in exactly the discharge %j', async (rate, more, wanted, where) => {
    const boundaries = { x: [{ type: 'discharge', ...rate }, 'wall'], y: 'wall' };
    const result = await solve({ ...valley, grid: { ...valley.grid, ...more }, boundaries }, where);
    expect(volume(result) / wanted).toBeCloseTo(1, 3.5);
  });

  it('passes a discharge on through its default side, and keeps its banks dry', async () => {
    const boundaries = { x: [{ type: 'discharge', Q: 12 }, 'outflow'] };
    const { fields } = await solve({ ...valley, boundaries, time: { end: 3000 } }, 'wasm');
    const column = (values, index: number) => values.filter((_, n) => n % 20 === index);
    expect((sumOf(column(fields.hu, 19)) * 7.5) / 12).toBeCloseTo(1, 1.5);
    expect(sumOf(column(fields.h, 19)) / sumOf(column(fields.h, 12))).toBeCloseTo(1, 1);
    expect([fields.h[0], fields.h[23 * 20]]).toEqual([0, 0]);
  });

  it('fills and empties with a tide', async () => {
    const boundaries = { x: ['wall', { type: 'level', surface: '347 + 5 * sin(pi * t / 10000)^2' }] };
    const [high, low] = await Promise.all(
      [5000, 10000].map((end) => solve({ ...valley, boundaries, time: { end } }, 'wasm')),
    );
    expect(wetLevels(high.fields, 352)).toBeLessThan(0.03);
    expect(volume(low) / volume(high)).toBeLessThan(0.01);
  });

  it('gets no water from beyond its dry sides under rain', async () => {
    const equation = { ...valley.equation, source: { h: 2e-5 } };
    const { fields } = await solve({ ...valley, equation, time: { end: 6000 } }, 'wasm');
    const outflow = sumOf(fields.hu.filter((_, n) => n % 20 === 19)) * 7.5;
    expect(outflow / (2e-5 * 400 * 180)).toBeCloseTo(1, 0.7);
  });

  it.each([
    [{ type: 'discharge' }, {}, /^boundaries: give either "Q".*or "q"/],
    [{ type: 'discharge', Q: 'y' }, {}, /^boundaries.Q: .*function of t alone/],
    [{ type: 'discharge', Q: 1 }, { equation: 'shallow-water', grid: { cells: 4 } }, /^boundaries.Q: .*Give "q"/],
    [{ type: 'level', surface: 1 }, { equation: 'euler', initial: { rho: 1, p: 1 } }, /shallow-water, not euler/],
  ])('refuses %j', (boundaries, changes, message) => {
    expect(() => readProblem({ ...valley, boundaries, ...changes })).toThrow(message);
  });
});

it('a discharge or a level sends the exact bore into still water', async () => {
  const [ahead, behind] = [1, 1.8];
  const u = (behind - ahead) * Math.sqrt((9.81 * (ahead + behind)) / (2 * ahead * behind));
  for (const side of [
    { type: 'discharge', q: u * behind },
    { type: 'level', surface: behind },
  ]) {
    const channel = {
      equation: 'shallow-water',
      grid: { cells: 80, upper: 80 },
      initial: { h: ahead },
      time: { end: 10 },
    };
    const { fields } = await solve({ ...channel, boundaries: ['wall', side] }, 'wasm');
    expect(Math.max(off(fields.h.slice(50), behind), off(fields.u.slice(50), -u))).toBeLessThan(0.003);
  }
});
