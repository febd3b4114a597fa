import { describe, expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../host/node/index.js';
import { readProblem } from '../../../src/case/problem.js';
import { RunError } from '../../../src/base/errors.js';
import { cellPosition } from '../../../src/mesh/grid/positions.js';
import { largest, maxDifference, smallest, sumOf } from '../../support/compare.js';
import { STIRRED, follow, look, skewed, using } from './support.js';

const BOX = {
  equation: 'euler',
  grid: skewed(),
  initial: STIRRED,
  boundaries: {
    x: [
      { type: 'piston', u: '0.3 * sin(9 * t)' },
      { type: 'pressure', p: '1 + 0.2 * y' },
    ],
    y: ['wall', 'outflow'],
  },
  scheme: { name: 'hybrid', switch: 'harten-zwas', averaging: 'inverse' },
  time: { end: 0.1 },
};
const LINE = {
  equation: 'euler',
  grid: { cells: 37, moving: true },
  initial: { rho: 'x < 0.5 ? 1 : 0.2', p: 'x < 0.5 ? 1 : 0.1' },
  boundaries: 'periodic',
  scheme: 'lwlf3',
  time: { end: 0.1 },
};
const valuesOf = ({ rho, u, p, nodes }) => [rho, u, p, ...nodes].flatMap((values) => [...values]);

it.each([
  ['a box with every kind of side', BOX],
  ['a periodic line', LINE],
])('every back end agrees on %s', async (_, caseObject) => {
  const [, reference] = await follow(caseObject, 'f64');
  for (const [where, bound] of [
    ['gpu', 1e-5],
    ['wasm', 1e-5],
    ['wasm-f64', 1e-13],
  ]) {
    const [, other] = await follow(caseObject, where);
    expect(other.steps).toBe(reference.steps);
    expect(maxDifference(valuesOf(other), valuesOf(reference)), where).toBeLessThan(bound);
  }
});

it.each([
  [1, 1],
  [1, 5],
  [2, 1],
])('runs on %i x %i cells as the line does', async (nx, ny) => {
  const common = { equation: 'euler', initial: { rho: 1, p: '1 + x' }, time: { steps: 5, dt: 0.02 } };
  const sides = [
    { type: 'piston', u: 0.2 },
    { type: 'pressure', p: 1 },
  ];
  const [, line] = await follow({ ...common, grid: { cells: nx, moving: true }, boundaries: sides });
  for (const y of ['wall', 'periodic']) {
    const [, plane] = await follow({ ...common, grid: { cells: [nx, ny], moving: true }, boundaries: { x: sides, y } });
    expect(maxDifference(plane.p.slice(-nx), line.p)).toBeLessThan(1e-13);
  }
});

describe('a tangled mesh', () => {
  /** A steady vortex winds up the cells. */
  const WOUND = {
    equation: 'euler',
    grid: { cells: [12, 12], moving: true },
    initial: {
      rho: 1,
      u: 'sin(pi * x) * cos(pi * y)',
      v: '-cos(pi * x) * sin(pi * y)',
      p: '2 + (cos(2 * pi * x) + cos(2 * pi * y)) / 4',
    },
    boundaries: 'wall',
    scheme: 'lax-wendroff',
    time: { end: 10 },
  };

  it('stops the run with its place and time, and the last good state', () =>
    using(WOUND, 'f32', async (simulation) => {
      const error = await simulation.runUntil().catch((caught) => caught);
      expect(error).toBeInstanceOf(RunError);
      expect(error.message).toMatch(
        /^step \d+, from t = [\d.]+: the mesh tangles at x = [\d.]+, y = [\d.]+ \(cell \d+, \d+\)/,
      );
      const last = await look(simulation);
      const { time, cell, position } = error.failure;
      expect([time, position]).toEqual([last.time, cellPosition(last.grid, cell)]);
      expect(time).toBeGreaterThan(0.3);
      expect(smallest(last.sizes)).toBeGreaterThan(0);
      expect(sumOf(last.sizes)).toBeCloseTo(1, 5);

      // The cell's edges are about to cross: each diagonal leaves a triangle with next to no area, or less.
      const corners = [0, 1, 14, 13].map((by) => last.nodes.map((each) => each[cell[0] + 13 * cell[1] + by]));
      const turns = corners.map(([x, y], k) => {
        const [next, before] = [corners[(k + 1) % 4], corners[(k + 3) % 4]];
        return ((next[0] - x) * (before[1] - y) - (next[1] - y) * (before[0] - x)) / last.sizes[cell[0] + 12 * cell[1]];
      });
      const margin = largest([Math.min(turns[0], turns[2]), Math.min(turns[1], turns[3])]);
      expect(margin).toBeGreaterThan(0);
      expect(margin).toBeLessThan(2e-3);
    }));

  it('is found on the GPU, when a fixed step turns a cell inside out', async () => {
    const crash = {
      ...LINE,
      initial: { rho: 1, u: 'x < 0.5 ? 1 : -1', p: 0 },
      boundaries: 'outflow',
      guard: false,
      time: { end: 1, dt: 0.1 },
    };
    await expect(follow(crash, 'gpu')).rejects.toThrow(
      /^step 1, from t = 0: the mesh tangles at x = 0\.4\d+ \(cell 17\)/,
    );
  });

  it('is no reason to run on for ever when a piston crushes the gas', async () => {
    const crushed = {
      ...LINE,
      grid: { cells: 2, moving: true },
      boundaries: [{ type: 'piston', u: 1 }, 'wall'],
      time: { end: 2 },
    };
    await expect(follow(crushed, 'f32')).rejects.toThrow(/from t = (1|0\.99+\d*): .*piston crushes/);
  });
});

describe('a checkpoint', () => {
  it.each([
    ['gpu', LINE],
    ['wasm', { ...BOX, boundaries: 'periodic', scheme: 'lwlf5' }],
    ['reference', BOX],
  ])('goes on with the same bits on %s', async (backend, caseObject) => {
    const options = { backend, threads: 1 };
    const whole = await createSimulation(caseObject, options);
    await whole.step(3);
    const resumed = await resumeSimulation(await whole.checkpoint(), options);
    for (const simulation of [whole, resumed]) await simulation.step(6);
    expect(await look(resumed)).toEqual(await look(whole));
    for (const simulation of [whole, resumed]) simulation.destroy();
  });

  it('takes another scheme and precision, but no other grid', async () => {
    const [saved, first] = await using(LINE, 'f64', async (simulation) => {
      await simulation.step(4);
      return [await simulation.checkpoint(), await look(simulation)];
    });
    const resume = (bytes, changes) =>
      resumeSimulation(bytes, {
        backend: 'reference',
        precision: 'f32',
        editCase: (given) => ({ ...given, ...changes }),
      });
    const resumed = await resume(saved, { scheme: 'hybrid' });
    expect(maxDifference((await look(resumed)).nodes[0], first.nodes[0])).toBeLessThan(1e-12);
    resumed.destroy();

    await expect(resume(saved, { grid: { cells: 37 } })).rejects.toThrow(
      'grid.moving: the checkpoint is of a moving mesh',
    );
    await expect(resume(saved, { grid: { ...LINE.grid, upper: 2 } })).rejects.toThrow(
      'grid.upper: this would change the cells',
    );
    const fixed = await using({ ...LINE, grid: { cells: 37 } }, 'f64', (simulation) => simulation.checkpoint());
    await expect(resume(fixed, { grid: LINE.grid })).rejects.toThrow('the checkpoint is of a fixed grid');
  });
});

it('gives cells new masses when their density is written', () =>
  using(LINE, 'f64', async (simulation) => {
    await simulation.step(5);
    const { nodes } = await look(simulation);
    const filled = (value) => new Float64Array(37).fill(value);
    await simulation.write({ rho: filled(3), u: filled(0), p: filled(1) });
    await simulation.step(5);
    const after = await look(simulation);
    expect(maxDifference(after.rho, filled(3))).toBeLessThan(1e-13);
    expect(maxDifference(after.nodes[0], nodes[0])).toBeLessThan(1e-13);
  }));

it('weighs errors by the volumes of the cells', async () => {
  const grid = { cells: 2, edges: [0, 0.2, 1], moving: true };
  const drifting = {
    ...LINE,
    grid,
    initial: { rho: 1, u: 1, p: 1 },
    time: { end: 2 },
    exact: { rho: 'x < 2.2 ? 2 : 1' },
  };
  const { rho } = await using(
    drifting,
    'f64',
    async (simulation) => (await simulation.runUntil(), simulation.errors()),
  );
  expect([rho.l1, rho.l2 ** 2, rho.max]).toEqual([0.2, 0.2, 1].map((value) => expect.closeTo(value, 12)));
});

describe('refusals', () => {
  const PLANE = {
    equation: 'euler',
    grid: { cells: [4, 4], moving: true },
    initial: { rho: 1, p: 1 },
    time: { end: 1 },
  };
  const gridWith = (more) => ({ grid: { ...PLANE.grid, ...more } });

  it.each([
    [gridWith({ cells: [4, 4, 4] }), 'grid.cells: a moving mesh has one or two dimensions'],
    [gridWith({ geometry: 'axisymmetric' }), 'grid.geometry: a moving mesh is plane'],
    [gridWith({ cells: 4, area: '1 + x' }), 'grid.area: a moving mesh is plane'],
    [{ equation: 'burgers', initial: { u: 1 } }, 'equation: a moving mesh solves euler, not burgers'],
    [{ equation: { name: 'navier-stokes', viscosity: 1 } }, 'solves euler, not navier-stokes'],
    [{ equation: { name: 'euler', source: { rho: 1 } } }, 'equation.source: a moving mesh takes no source but gravity'],
    [{ bodies: [] }, 'bodies: a moving mesh takes none'],
    [{ freestream: { mach: 2 } }, 'freestream: a moving mesh has no stream'],
    [{ dissipation: 'lapidus' }, 'dissipation: a moving mesh takes none'],
    [{ time: { steps: 9, steady: 1e-3 } }, 'time.steady: a moving mesh has no steady state'],
    [{ measure: { probes: { a: [0.5, 0.5] } } }, 'a moving mesh takes no probes'],
    [{ scheme: 'maccormack' }, 'scheme: "maccormack" is not a scheme for a moving mesh'],
    [{ scheme: 'lwlf1' }, 'the count in "lwlf" is out of range'],
    [{ boundaries: { y: ['wall', 'extrapolate'] } }, 'the upper side along y has no form for a moving mesh'],
    [{ ...gridWith({ map: { y: 'y + x^2' } }), boundaries: 'wall' }, 'the lower side along y is curved'],
    [{ boundaries: { type: 'piston', u: 'y' } }, 'boundaries.u: a piston is rigid'],
    [{ boundaries: { type: 'pressure', p: -1 } }, 'boundaries.p: the value is -1'],
    [{ ...gridWith({ cells: 4 }), boundaries: { type: 'piston', v: 1 } }, 'boundaries.v: the gas has no such velocity'],
    [
      { grid: { cells: 4 }, boundaries: { type: 'piston', u: 1 } },
      'this side moves with the gas, and the grid is fixed',
    ],
    [{ grid: { cells: [4, 4] }, equation: 'lagrangian-euler' }, 'lagrangian-euler is defined in 1D only'],
  ])('%j', (changes, message) => expect(() => readProblem({ ...PLANE, ...changes })).toThrow(message));

  it('slabs', () =>
    expect(createSimulation(PLANE, { backend: 'reference', slabs: 2 })).rejects.toThrow(
      'grid.moving: a moving mesh cannot be cut',
    ));
});
