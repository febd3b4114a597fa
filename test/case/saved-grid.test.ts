import { expect, it, onTestFinished, vi } from 'vitest';
import { Simulation } from '../../host/api/simulation.js';
import { createSimulation, resumeSimulation } from '../../host/node/index.js';

const BACKEND = { backend: 'reference' };
const GRID = { cells: [6, 4], upper: [3, 2] };

async function resumed(grid: object, changes: object) {
  const caseObject = { define: { bump: 0.1 }, equation: 'euler', initial: { rho: 1, p: 1 }, scheme: 'maccormack' };
  const first = await createSimulation({ ...caseObject, grid, time: { end: 1 } }, BACKEND);
  const [saved, start] = [await first.checkpoint(), vi.spyOn(Simulation, 'start')];
  onTestFinished(() => start.mockRestore());
  const editCase = (given) => ({ ...given, ...changes });
  return { outcome: await resumeSimulation(saved, { ...BACKEND, editCase }).catch(String), starts: start.mock.calls };
}

it.each([
  ['upper', GRID, { grid: { ...GRID, upper: [100, 2] } }],
  ['lower', GRID, { grid: { ...GRID, lower: [0, 1] } }],
  ['stretch', GRID, { grid: { ...GRID, stretch: { x: 'x + x^2' } } }],
  ['geometry', GRID, { grid: { ...GRID, geometry: 'axisymmetric' } }],
  ['map', { ...GRID, map: { y: 'y + bump * x' } }, { define: { bump: 0.2 } }],
  ['area', { cells: 4, area: '1 + x' }, { grid: { cells: 4, area: '1 + 2 * x' } }],
  ['cells', GRID, { grid: { ...GRID, cells: [30000, 30000] } }],
])('a resume refuses another grid.%s before it starts', async (key, grid, changes) => {
  const { outcome, starts } = await resumed(grid, changes);
  expect(outcome).toMatch(new RegExp(`^CaseError: grid\\.${key}: .*Keep (it|them), or run afresh`));
  expect(starts).toEqual([]);
});

it('a resume takes the same grid in other words, and other definitions', async () => {
  const grid = { cells: [6, 4], lower: [0, 0], upper: ['6/2', 2], geometry: 'cartesian' };
  expect((await resumed(GRID, { grid, define: { bump: 3 } })).outcome).toBeInstanceOf(Simulation);
});
