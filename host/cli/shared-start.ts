import type { Checkpoint } from '../../src/checkpoint/checkpoint.js';
import { CaseError } from '../../src/errors.js';
import type { SimulationOptions } from '../choose-backend.js';
import type { Communicator } from '../communicator.js';
import type { Simulation } from '../simulation.js';

export function startShared(
  _: unknown,
  __: SimulationOptions,
  { size }: Communicator,
  ___?: Checkpoint,
): Promise<Simulation> {
  throw new CaseError([], `one grid cannot yet be shared by ${size} ranks. Start one.`);
}
