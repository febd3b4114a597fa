import { expect, it } from 'vitest';
import { Simulation } from '../../../host/api/simulation.js';
import { gpuBackend } from '../../../host/gpu/backend.js';
import { SOFTWARE } from '../../../shaders/profiles.js';
import { readProblem } from '../../../src/case/problem.js';
import { hostFor } from '../../support/run.js';
import { gas, outcomeOf } from './cases.js';

const line = { ...gas, grid: { cells: [41] }, initial: { rho: '1 + 0.4 * sin(7 * x)', u: 0.3, p: '1 + x' } };

it.each([
  [
    'march in the whole grid, and a slab alone would not',
    { ...gas, scheme: 'rusanov' },
    { invocations: 64 },
    /for \(at/,
  ],
  ['take blocks that a cut divides', line, { invocations: 1, marchAxes: [], widths: [4], blockGain: 1 }, /at\.x >= 0/],
])('slabs give the same bits on the GPU where kernels %s', async (_, caseObject, changes, sign) => {
  const outcomes = [];
  for (const slabs of [1, 2]) {
    const backend = gpuBackend(await hostFor('gpu'), { ...SOFTWARE, ...changes });
    const simulation = await Simulation.start(readProblem(caseObject), { ...backend, slabs, close: () => undefined });
    await simulation.step(8);
    outcomes.push(await outcomeOf(simulation));
    if (slabs > 1) expect(simulation.gpuEngine.program.shaders.join()).toMatch(sign);
    simulation.destroy();
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
});
