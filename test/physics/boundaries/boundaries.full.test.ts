import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { maxDifference, meanDifference, sample, sumOf } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { disagreement } from '../../host/gpu/agreement.js';
import { BARE, FILTERED, smoothCase } from '../../host/gpu/cases.js';

const advected = (changes) => ({ ...BARE, equation: 'advection', grid: { cells: [8] }, ...changes });

describe('each kind', () => {
  // At a Courant number of 1 a step moves the first ghost cell into the grid. The data are 1.5, 2.5, ... 8.5.
  it.each([
    ['periodic', 8.5, 1.5],
    ['outflow', 1.5, 8.5],
    ['extrapolate', 0.5, 9.5],
    [{ type: 'inflow', q: 7 }, 7, 7],
    [{ type: 'dirichlet', q: '16*x + t' }, -1, 17],
  ])('%j has the ghost values %d and %d', async (boundaries, lower, upper) => {
    for (const where of ['f64', 'gpu']) {
      const step = async (velocity: number) => {
        const changes = { initial: { q: '1 + 8*x' }, boundaries, time: { steps: 1, dt: 1 / 8 } };
        return (await solve(advected({ equation: { name: 'advection', velocity }, ...changes }), where)).fields.q;
      };
      expect([(await step(1))[0], (await step(-1))[7]]).toEqual([lower, upper]);
    }
  });

  it('walls keep mass and energy in', async () => {
    const box = smoothCase('euler', [9, 8, 7], { ...FILTERED, boundaries: 'wall', time: { steps: 40 } });
    const { initial, fields } = await solve(box, 'f64');
    for (const name of ['rho', 'E']) expect(sumOf(fields[name]) / sumOf(initial[name])).toBeCloseTo(1, 13);
  });

  it.each([1, 2])('time-dependent Dirichlet values keep second order in %iD', async (d) => {
    const q = d === 1 ? 'sin(5*(x - t))' : 'sin(5*(x - t) + 3*(y - t))';
    const error = async (n: number) => {
      const changes = { initial: { q }, boundaries: { type: 'dirichlet', q }, time: { end: 1.2 } };
      const { fields, grid } = await solve(advected({ ...changes, grid: { cells: Array(d).fill(n) } }), 'f64');
      return meanDifference(
        fields.q,
        sample(grid, (x, y) => Math.sin(5 * (x - 1.2) + (d - 1) * 3 * (y - 1.2))),
      );
    };
    expect(Math.log2((await error(64)) / (await error(128)))).toBeGreaterThan(1.9);
  });
});

describe('edges and corners', () => {
  const open = fc.constantFrom('outflow', 'extrapolate', 'wall', 'inflow');
  const sides = fc.oneof({ weight: 4, arbitrary: fc.tuple(open, open) }, fc.constant(['periodic', 'periodic']));
  const setups = fc.integer({ min: 2, max: 3 }).chain((d) =>
    fc.record({
      axis: fc.nat(d - 1),
      cells: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: d, maxLength: d }),
      kinds: fc.array(sides, { minLength: d, maxLength: d }),
      far: open,
    }),
  );
  const runs = { seed: 2, numRuns: 25 };

  /** Data that are even in `s` along the axis, but for the velocity along it, which is odd. Cells are 0.25 wide. */
  function mixedCase({ axis, cells, kinds }, s: string, lower: number) {
    const others = cells.flatMap((_, other) => (other === axis ? [] : [`${other + 1}*${'xyz'[other]}`])).join(' + ');
    const state = (shift: string) => ({
      rho: `1 + 0.2*cos(${s})*sin(${others} + ${shift})`,
      p: `1 + 0.1*cos(${s})*cos(${others} + ${shift})`,
      ...Object.fromEntries(
        cells.map((_, a) => ['uvw'[a], `0.2*${a === axis ? 'sin' : 'cos'}(${s})*cos(${others} + ${a} + ${shift})`]),
      ),
    });
    const side = (kind: string) => (kind === 'inflow' ? { type: kind, ...state('1 + t') } : kind);
    const corner = cells.map((_, a) => (a === axis ? lower / 4 : 0));
    return {
      ...FILTERED,
      equation: 'euler',
      grid: { cells, lower: corner, upper: cells.map((count, a) => corner[a] + count / 4) },
      initial: state('0'),
      boundaries: Object.fromEntries(kinds.map((pair, a) => ['xyz'[a], pair.map(side)])),
      time: { steps: 4, dt: 0.04 },
    };
  }

  /** Compares each cell of `part` with the cell of `whole` whose index along the axis is `moved`. */
  function expectSame(part, whole, axis: number, moved: (index: number) => number) {
    const stride = part.grid.cells.slice(0, axis).reduce((a, b) => a * b, 1);
    const [n, wholeN] = [part.grid.cells[axis], whole.grid.cells[axis]];
    for (const [name, values] of Object.entries(part.fields)) {
      const expected = values.map((_, cell) => {
        const [index, above] = [Math.floor(cell / stride) % n, Math.floor(cell / stride / n)];
        return whole.fields[name][(cell % stride) + stride * (moved(index) + wholeN * above)];
      });
      expect(maxDifference(values, expected), name).toBeLessThan(1e-13);
    }
  }

  it('a wall equals the mirrored double domain, whatever the other sides are', async () => {
    const property = fc.asyncProperty(setups, fc.boolean(), async ({ axis, cells, kinds, far }, isUpper) => {
      // Extrapolation needs two cells of the half domain.
      const n = Math.max(cells[axis], far === 'extrapolate' ? 2 : 1);
      const run = (count: number, pair: string[], lower: number) =>
        solve(
          mixedCase({ axis, cells: cells.with(axis, count), kinds: kinds.with(axis, pair) }, `2*${'xyz'[axis]}`, lower),
          'f64',
        );
      const half = await (isUpper ? run(n, [far, 'wall'], -n) : run(n, ['wall', far], 0));
      expectSame(half, await run(2 * n, [far, far], -n), axis, (index) => index + (isUpper ? 0 : n));
    });
    await fc.assert(property, runs);
  });

  it('a periodic axis has no seam, whatever the other sides are', async () => {
    const property = fc.asyncProperty(setups, async ({ axis, cells, kinds }) => {
      const setup = { axis, cells, kinds: kinds.with(axis, ['periodic', 'periodic']) };
      const run = (lower: number) => solve(mixedCase(setup, `8*pi*${'xyz'[axis]}/${cells[axis]} + 1`, lower), 'f64');
      expectSame(await run(1), await run(0), axis, (index) => (index + 1) % cells[axis]);
    });
    await fc.assert(property, runs);
  });

  it('the GPU fills them as the reference does', async () => {
    const kinds = [
      ['inflow', 'extrapolate'],
      ['wall', 'outflow'],
      ['periodic', 'periodic'],
    ];
    const caseObject = { ...mixedCase({ axis: 0, cells: [3, 4, 2], kinds }, '2*x + 1', 0), time: { steps: 1 } };
    // Here the device also takes the inflow's sines and cosines itself.
    expect((await disagreement(caseObject, 'gpu')).ulps).toBeLessThanOrEqual(16);
  });

  it.each(['periodic', 'outflow', 'extrapolate', 'wall'])('a grid one cell thick is the 1D grid: %s', async (kind) => {
    const line = smoothCase('euler', [16], { ...FILTERED, time: { steps: 10, dt: 0.01 } });
    const thin = { ...line, grid: { cells: [16, 1, 1] }, boundaries: { x: 'periodic', y: kind, z: kind } };
    const [expected, actual] = [await solve(line, 'f64'), await solve(thin, 'f64')];
    expect(maxDifference(actual.fields.p, expected.fields.p)).toBeLessThan(1e-14);
  });
});
