import { CaseError } from '../base/errors.js';
import { isMapping } from '../base/schema.js';
import type { Checkpoint } from '../io/checkpoint/checkpoint.js';
import { plainCase, savedFiles } from '../io/checkpoint/saved-case.js';
import type { Grid } from '../mesh/grid/grid.js';
import { attachFiles } from './attach-files.js';
import { readCaseGrid } from './problem.js';
import { readCells } from './read-grid.js';

/** What places a grid's cells, under the key that sets it. */
const PLACINGS: Readonly<Record<string, (grid: Grid) => unknown>> = {
  geometry: ({ geometry, sphere }) => geometry ?? (sphere && 'sphere'),
  radius: ({ sphere }) => sphere?.radius,
  map: ({ nodes }) => nodes,
  lower: ({ lower }) => lower,
  upper: ({ upper }) => upper,
  edges: ({ edges }) => edges,
  area: ({ area }) => area,
};

function areEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return a === b;
  const [first, second] = [a, b] as unknown[][];
  return first.length === second.length && first.every((item, place) => areEqual(item, second[place]));
}

/** A saved state has a meaning only in the cells that it was computed in. This takes no memory for the new ones. */
export async function requireSavedGrid(saved: Checkpoint, caseObject: unknown): Promise<void> {
  if (!isMapping(caseObject)) return;
  const gridOf = ({ grid, define }: Checkpoint['case']): object => ({ grid, define });
  if (JSON.stringify(gridOf(saved.case)) === JSON.stringify(gridOf(plainCase(caseObject)))) return;

  const missing = (): Promise<never> => Promise.reject(new Error('the checkpoint does not hold it.'));
  const before = readCaseGrid(await attachFiles(gridOf(saved.case), savedFiles(saved, missing)));
  if (!areEqual(readCells(caseObject.grid), before.cells)) {
    const cause = `the checkpoint has ${before.cells.join(' x ')} cells`;
    throw new CaseError(['grid', 'cells'], `${cause}. Keep them, or run afresh.`);
  }
  const after = readCaseGrid(caseObject);
  const moved = Object.keys(PLACINGS).find((key) => !areEqual(PLACINGS[key](before), PLACINGS[key](after)));
  if (!moved) return;
  const isStretched = [saved.case.grid, caseObject.grid].some((grid) => isMapping(grid) && grid.stretch);
  const cause = 'this would change the cells under the saved state';
  throw new CaseError(
    ['grid', moved === 'edges' && isStretched ? 'stretch' : moved],
    `${cause}. Keep it, or run afresh.`,
  );
}
