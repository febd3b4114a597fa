import { accountsOf } from '../numerics/accounts/accounts.js';
import { Ledger } from '../numerics/accounts/ledger.js';
import type { CarriedPlanes } from '../numerics/step/carried.js';
import type { Problem } from '../numerics/step/problem.js';
import { stateStorage, type Space } from '../numerics/step/space.js';
import { statisticPlanes } from './statistics.js';

/** The ledger and the statistics. Each must join the space before the next is taken, whose planes follow its own. */
export function* trackedPlanes(problem: Problem, space: Space): Iterable<CarriedPlanes> {
  const { measure } = problem;
  const first = (): number => stateStorage(space).components;
  const accounts = accountsOf(problem, space);
  if (accounts.length > 0) yield new Ledger(space, accounts, first(), measure?.balance);
  for (const statistic of measure?.statistics ?? []) yield statisticPlanes(space, statistic, first());
}
