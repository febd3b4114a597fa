import { expect, it } from 'vitest';
import { referenceBackend } from '../../host/cpu/backends.js';
import { Simulation } from '../../host/api/simulation.js';
import { readProblem } from '../../src/case/problem.js';
import { shift } from '../../src/ir/fields/stencil.js';
import { BARE } from '../host/gpu/cases.js';

// The grid holds 1 and 2. A step that moves the state three cells up brings in the third and second ghost cells.
it.each([
  ['periodic', [2, 1]],
  ['outflow', [1, 1]],
  ['extrapolate', [-2, -1]],
  ['wall', [2, -2]],
  [
    ['wall', { type: 'inflow', u: 7 }],
    [-7, -2],
  ],
  [{ type: 'inflow', u: '4*x' }, [-5, -3]],
])('a halo deeper than the grid is filled by %j', async (boundaries, expected) => {
  const given = { equation: 'burgers', grid: { cells: 2 }, initial: { u: '2*x + 0.5' }, time: { steps: 1 } };
  const problem = readProblem({ ...BARE, ...given, boundaries });
  const scheme = { ...problem.scheme, step: ({ u, direct }) => direct(shift(0, -3, u)) };
  const simulation = await Simulation.start({ ...problem, scheme }, referenceBackend('f64', Infinity));
  await simulation.step();
  expect([...(await simulation.read('u')).data]).toEqual(expected);
});
