import { isMapping } from '../base/schema.js';
import { readCase, type CheckedCase, type Extras } from './read-case.js';

async function loadExtras(): Promise<Extras> {
  return (await import('./problem.js')).EXTRAS;
}

function namesExtras(caseObject: unknown): boolean {
  if (!isMapping(caseObject)) return false;
  const { bodies, exact, measure, grid } = caseObject;
  const shaping = isMapping(grid) ? [grid.stretch, grid.edges, grid.map, grid.area, grid.moving] : [];
  return [bodies, exact, measure, ...shaping].some((value) => value !== undefined);
}

/** As `readProblem`, but the extras load only for a case that needs them. */
export async function loadProblem(caseObject: unknown): Promise<CheckedCase> {
  if (namesExtras(caseObject)) return readCase(caseObject, await loadExtras());
  const problem = readCase(caseObject);
  const { userSource, shallowWater } = problem.equation;
  return userSource || shallowWater ? { ...problem, extras: await loadExtras() } : problem;
}
