import { describe, expect, it } from 'vitest';
import { solve } from '../../support/run.js';

const grids = {
  even: ([x, y]) => ({ cells: [12, 10], lower: [x, y], upper: [x + 3, y + 2] }),
  stretched: ([x, y]) => ({ ...grids.even([x, y]), stretch: { y: `exp(0.4 * (y - ${y}))` } }),
  mapped: ([x, y]) => ({ cells: [12, 10], map: { x: `${x} + 3 * x + 0.2 * y`, y: `${y} + 2 * y + 0.3 * x * y` } }),
};

/** A source and a side that use the place in most of the ways that expressions can. */
const placed = (grid, [x, y]) => ({
  define: { east: `x - ${x}`, north: `(${y} - y) / -2` },
  equation: {
    name: 'acoustics',
    source: {
      p: `(x > ${x + 0.93} && ${y + 1.27} >= y) + exp(-hypot(x - (${x + 1} + t), 2 * north - 1)^2) + mod(y, 0.5)
        + sin(2 * pi * y) + (clamp(y, ${y + 0.3}, ${y + 1.1}) - ${y}) + ${0.1 * y} - 0.1 * y + ((east < 1.4 ? y : y + 1) - ${y})`,
    },
  },
  grid: grids[grid]([x, y]),
  initial: { p: 'east * north' },
  boundaries: { x: [{ type: 'inflow', p: `abs(y - ${y + 1}) < 0.33 ? 2 : north` }, 'outflow'], y: 'outflow' },
  time: { end: 0.5, dt: 0.05 },
});

describe('a case moved to UTM coordinates', () => {
  it.each([
    ['even', 'gpu'],
    ['even', 'wasm'],
    ['stretched', 'f32'],
    ['mapped', 'f32'],
  ])('changes only by rounding, on a grid that is %s, on %s', async (grid, where) => {
    const { fields: home } = await solve(placed(grid, [0, 0]), 'f64');
    const { fields: far } = await solve(placed(grid, [-412_000, 5_930_000]), where);
    expect(Math.max(...far.p.map((value, cell) => Math.abs(value - home.p[cell])))).toBeLessThan(5e-6);
  });
});
