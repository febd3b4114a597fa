import type { Case } from '../../src/case/case.js';
import type { Simulation } from '../api/simulation.js';
import { resumeOn, startOn, type ResumeOptions, type StartOptions } from '../api/start.js';
import { filesFrom } from './files.js';
import { nodePlatform } from './platform.js';

export * from '../api/index.js';
export { loadCase } from './case-file.js';

/** As in the main entry, with Dawn as the `gpu` back end and headless Chrome as `chrome`. */
export async function createSimulation(caseObject: Case, options: StartOptions = {}): Promise<Simulation> {
  return startOn(nodePlatform, caseObject, options, filesFrom('.'));
}

/** As in the main entry, with Node's back ends. */
export async function resumeSimulation(
  checkpoint: Uint8Array | Blob,
  options: ResumeOptions = {},
): Promise<Simulation> {
  return resumeOn(nodePlatform, checkpoint, options, filesFrom('.'));
}
