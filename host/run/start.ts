import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import type { SimulationOptions } from '../api/choose-backend.js';
import { Simulation } from '../api/simulation.js';
import { launch } from '../api/start.js';
import { ALONE } from '../mpi/communicator.js';
import { nodePlatform } from '../node/platform.js';
import { startShared } from './shared-start.js';

export interface CaseFlags extends Pick<SimulationOptions, 'backend' | 'precision' | 'threads' | 'slabs'> {
  readonly out?: string;
  readonly set: readonly string[];
}

export function startSimulation(
  value: unknown,
  flags: CaseFlags,
  saved?: Checkpoint,
  ranks = ALONE,
): Promise<Simulation> {
  const { backend, precision, threads, slabs } = flags;
  const options = { backend, precision, threads, slabs };
  return ranks.size > 1 ? startShared(value, options, ranks, saved) : launch(value, options, nodePlatform, saved);
}
