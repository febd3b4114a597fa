import type { Case } from '../../src/case/case.js';
import { readProblem } from '../../src/case/problem.js';
import { chooseBackend, type SimulationOptions } from '../choose-backend.js';
import { Simulation } from '../simulation.js';
import { nodePlatform } from './platform.js';

export * from '../index.js';
export { loadCase } from './case-file.js';

/** As in the main entry, with Dawn as the `gpu` back end and headless Chrome as `chrome`. */
export async function createSimulation(caseObject: Case, options: SimulationOptions = {}): Promise<Simulation> {
  return Simulation.start(readProblem(caseObject), await chooseBackend(options, nodePlatform));
}
