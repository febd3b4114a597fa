import { CaseError } from '../../src/base/errors.js';
import type { Link } from '../../src/ir/plan/link.js';
import { splitRows, type Rows } from '../../src/ir/plan/rows.js';
import type { Grid } from '../../src/mesh/grid/grid.js';
import type { Communicator } from './communicator.js';

/** One rank's share of a grid that several have between them. */
export interface Part {
  readonly ranks: Communicator;
  readonly rows: Rows;
}

export function rowsOfRank({ rank, size }: Link, count: number): Rows {
  return splitRows({ first: 0, count }, size)[rank];
}

/** Undefined if one process has the whole grid. */
export function partOf(ranks: Communicator, { cells }: Grid): Part | undefined {
  return ranks.size > 1 ? { ranks, rows: rowsOfRank(ranks, cells[cells.length - 1]) } : undefined;
}

/** Refuses ranks that differ in something that they must share. */
export function requireAlike(ranks: Communicator, what: string, own: string, remedy: string): void {
  const all = ranks.gather(own);
  const rank = all.findIndex((each) => each !== all[0]);
  if (rank < 0) return;
  throw new CaseError(
    [],
    `the ranks differ in ${what}: rank 0 has ${all[0]}, and rank ${rank} has ${all[rank]}. ${remedy}`,
  );
}
