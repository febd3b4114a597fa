import { setTimeout } from 'node:timers/promises';
import { CaseError } from '../../src/errors.js';
import { ALONE, type Communicator } from '../communicator.js';
import { findLaunch, type Launch } from '../node/mpi/launcher.js';
import type { World } from '../node/mpi/world.js';
import { explain } from './exit.js';
import { silence } from './report.js';

export interface RankFlags {
  /** False with `--no-mpi`. */
  readonly mpi?: boolean;
}

/** Time enough for rank 0 to tell of a fault that all have, and for the launcher to end the others. */
const TURN_MILLISECONDS = 10_000;

/** For a fault that comes before the ranks can talk. */
async function refuseInTurn({ rank }: Launch, error: unknown): Promise<never> {
  if (rank > 0) await setTimeout(TURN_MILLISECONDS);
  throw error;
}

async function join(launch: Launch): Promise<World> {
  const { World } = await import('../node/mpi/world.js');
  const lastWords = (error: Error): number => (silence(false), explain(error));
  return World.join(launch, lastWords).catch((error: unknown) => refuseInTurn(launch, error));
}

/**
 * Carries out a command on every rank with `--mpi`, and otherwise alone. Only rank 0 speaks. An error on any rank ends
 * all of them, with one message and one exit status.
 */
export async function onRanks({ mpi }: RankFlags, command: (ranks: Communicator) => Promise<number>): Promise<number> {
  const launch = findLaunch();
  if (launch && mpi === undefined && (launch.size ?? 1) > 1) {
    const cause = `${launch.size} copies of this command were started, and each would do all the work`;
    const remedy = 'Add --mpi to share it, or --no-mpi if each has a case and a folder of its own.';
    return refuseInTurn(launch, new CaseError([], `${cause}. ${remedy}`));
  }
  if (!launch || !mpi) return command(ALONE);

  const world = await join(launch);
  silence(world.rank > 0);
  const outcome: { status?: number; error?: unknown } = await command(world).then(
    (status) => ({ status }),
    (error: unknown) => ({ error }),
  );
  const error = world.conclude(outcome.error);
  const status = error === undefined ? (outcome.status as number) : explain(error);
  world.close();
  return status;
}
