import { expect, it } from 'vitest';
import { loadProblem } from '../../src/case/load-problem.js';
import { readProblem } from '../../src/case/problem.js';
import { readCase } from '../../src/case/read-case.js';
import { wholePlan } from '../../src/compile/passes.js';
import { createSpace } from '../../src/compile/space.js';

const plain = { equation: 'euler', grid: { cells: [8] }, initial: { rho: 1, p: 1 }, time: { end: 1 } };

async function outlineOf(problem) {
  const space = createSpace(problem);
  const { phases } = await wholePlan(problem, space);
  return [space.carried.flatMap(({ names }) => names), phases.map(({ kernels }) => kernels.map(({ name }) => name))];
}

it('loads no extras for a plain case', async () => {
  const problem = await loadProblem(plain);
  expect(problem.extras).toBeUndefined();
  expect(await outlineOf(problem)).toEqual(await outlineOf(readProblem(plain)));
});

it.each([
  { exact: { rho: 1 } },
  { measure: { balance: true } },
  { grid: { cells: [8, 8] }, bodies: [] },
  { grid: { cells: [8], area: '1 + x' } },
  { grid: { cells: [2], edges: [0, 0.3, 1] } },
  { grid: { cells: [4, 4], map: { x: 'x + y / 4' } } },
  { grid: { cells: [4, 4], moving: true }, boundaries: 'wall' },
  { equation: 'shallow-water', initial: { h: 1 } },
  { equation: { name: 'burgers', source: { u: '-1000 * u' } }, initial: { u: 1 } },
])('loads the extras for %j, which is refused without them', async (changes) => {
  const given = { ...plain, ...changes };
  expect(await outlineOf(await loadProblem(given))).toEqual(await outlineOf(readProblem(given)));
  expect(() => createSpace(readCase(given))).toThrow('not loaded');
});
