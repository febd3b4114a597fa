import { setTimeout } from 'node:timers/promises';
import { ALONE, type Communicator } from '../mpi/communicator.js';
import { findLaunch, type Launch } from '../mpi/launcher.js';
import { shareOfNode } from '../mpi/node-share.js';
import type { World } from '../mpi/world.js';
import { explain } from './exit.js';
import { say, silence } from './report.js';

export interface RankFlags {
  readonly mpi?: boolean;
}

/** Time enough for rank 0 to tell of a fault that all have, and for the launcher to end the others. */
const TURN_MILLISECONDS = 10_000;

export function settled<Value>(task: Promise<Value>): Promise<{ value?: Value; error?: unknown }> {
  return task.then(
    (value) => ({ value }),
    (error: unknown) => ({ error }),
  );
}

/** For a fault that comes before the ranks can talk. */
async function refuseInTurn({ rank }: Launch, error: unknown): Promise<never> {
  if (rank > 0) await setTimeout(TURN_MILLISECONDS);
  throw error;
}

async function join(launch: Launch): Promise<World> {
  const { World } = await import('../mpi/world.js');
  const lastWords = (error: Error): number => (silence(false), explain(error));
  return World.join(launch, lastWords).catch((error: unknown) => refuseInTurn(launch, error));
}

/**
 * Carries out a command on every rank with `--mpi`, and otherwise alone. Only rank 0 speaks. An error on any rank ends
 * all of them, with one message and one exit status.
 */
export async function onRanks({ mpi }: RankFlags, command: (ranks: Communicator) => Promise<number>): Promise<number> {
  const launch = findLaunch();
  // No error, as a script may give each copy a case and a folder of its own.
  if (!mpi && launch?.rank === 0 && (launch.size ?? 1) > 1) {
    say(`Warning: ${launch.size} processes were started, and each solves its case alone. To share one, add --mpi.`);
  }
  if (!launch || !mpi) return command(ALONE);

  const world = await join(launch);
  silence(world.rank > 0);
  const outcome = await settled(command(world.size > 1 ? world : ALONE));
  const error = world.conclude(outcome.error);
  const status = error === undefined ? (outcome.value as number) : explain(error);
  world.close();
  return status;
}

/** The most threads for this rank: as many as were asked for, within its share of the machine's cores. */
export function threadsFor(ranks: Communicator, asked?: number): number | undefined {
  if (ranks.size === 1) return asked;
  const shares = ranks.gather(shareOfNode(ranks).cores);
  const threads = shares.map((cores) => Math.min(asked ?? Infinity, Math.max(1, Math.floor(cores))));
  const fewest = Math.min(...threads);
  if (Math.min(...shares) < 1) {
    say('Warning: there are more ranks than cores for them, so they will wait for each other. Start fewer.');
  } else if (asked && fewest < asked) {
    const remedy = `For more, start fewer ranks, with mpirun --map-by slot:PE=${asked}.`;
    say(`Warning: --threads ${asked} is more than a rank has cores, so it uses ${fewest}. ${remedy}`);
  }
  return threads[ranks.rank];
}
