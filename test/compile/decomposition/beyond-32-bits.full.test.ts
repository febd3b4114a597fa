import { expect, it } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { cutOf, cutPlan } from '../../../src/compile/decomposition/cut.js';
import { describeFailure } from '../../../src/compile/failure.js';
import { computeInitialData } from '../../../src/compile/initial-data.js';
import { lower } from '../../../src/compile/passes.js';
import { createSpace } from '../../../src/compile/space.js';
import { displacement } from '../../../src/ir/fields/layout.js';
import { backendOn, startIn } from './cases.js';

const ROWS = 2 ** 22;
const SIDE = 64;
/** 2^34 cells, at rest but for a source. The inflow overflows at one ghost cell, once time has begun. */
const tower = {
  equation: { name: 'burgers', source: { u: `z - ${ROWS}` } },
  grid: { cells: [SIDE, SIDE, ROWS], upper: [SIDE, SIDE, ROWS] },
  initial: { u: 0 },
  boundaries: {
    z: ['outflow', { type: 'inflow', u: 't > 0.0015 && floor(x) == 7 && floor(y) == 9 ? exp(1e6 * t) : 0' }],
  },
  scheme: 'lax-friedrichs',
  time: { steps: 2, dt: 0.001 },
};

it.each(['reference', 'wasm', 'gpu'])('the last slabs of such a grid know where they are, on %s', async (where) => {
  const problem = readProblem(tower);
  const space = createSpace(problem);
  const whole = lower(problem, space);
  const cut = cutOf(whole, space);
  const slabs = [
    { first: 0, count: ROWS - 7 },
    { first: ROWS - 7, count: 4 },
    { first: ROWS - 3, count: 3 },
  ];
  const plan = cutPlan(whole, cut, slabs, [1, 2]);
  const backend = await backendOn(where);
  const { layout } = plan;
  const engine = await backend.start(
    plan,
    computeInitialData(problem, space, layout, backend.precision, undefined, cut),
  );

  const progress = await engine.advance(2);
  expect(progress.fault).toBeGreaterThan(2 ** 34);
  expect(describeFailure(space, whole.layout, progress).failure).toMatchObject({ step: 2, cell: [7, 9, ROWS] });
  const besideCut = Uint32Array.of(3, 4).map((row) => layout.origin + displacement(layout, 0, [5, 5, row]));
  expect([...(await engine.readValues(besideCut))]).toEqual([-3.5e-3, -2.5e-3].map((u) => expect.closeTo(u, 6)));
  engine.destroy();
});

it('one process refuses such a grid, and names the way to run it', async () => {
  await expect(startIn(undefined, tower, 'reference')).rejects.toThrow(/grid\.cells: .*limit for an array.*--mpi/);
});
