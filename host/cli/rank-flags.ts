import type { Command } from 'commander';

/** Gives a command the flags that `onRanks` reads. */
export function withRankFlags(command: Command): Command {
  return command.option('--mpi', 'share the work among the processes that mpirun has started');
}
