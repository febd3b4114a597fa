import { CaseError } from '../../src/base/errors.js';
import { attachFiles } from '../../src/case/attach-files.js';
import type { Case } from '../../src/case/case.js';
import { loadProblem } from '../../src/case/load-problem.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { hasSameDynamics, refuseMissingCode, savedFiles } from '../../src/io/checkpoint/saved-case.js';
import { sourceOf } from '../../src/io/formats/bytes.js';
import type { FileReader } from '../../src/mesh/formulas/case-file.js';
import type { Backend } from '../engine/backend.js';
import { chooseBackend, type Platform, type SimulationOptions } from './choose-backend.js';
import { givenFiles, type GivenFiles } from './given-files.js';
import { Simulation } from './simulation.js';

export interface StartOptions extends SimulationOptions {
  /** The files that the case names. In Node, others are looked for from the working directory. */
  readonly files?: GivenFiles;
}

export interface ResumeOptions extends StartOptions {
  /** Takes the checkpoint's case, and returns the one to go on with. Its grid and variables must be the same. */
  readonly editCase?: (saved: Case) => Case;
}

/** Starts a case whose files are attached, from its initial data or from a checkpoint. */
export async function launch(
  caseObject: unknown,
  options: SimulationOptions,
  platform: Platform,
  saved?: Checkpoint,
  adapt = (backend: Backend): Backend => backend,
): Promise<Simulation> {
  if (saved) {
    refuseMissingCode(caseObject);
    await (await import('../../src/case/saved-grid.js')).requireSavedGrid(saved, caseObject);
  }
  const simulation = await Simulation.start(
    await loadProblem(caseObject),
    adapt(await chooseBackend(options, platform)),
  );
  try {
    if (saved) await simulation.restoreState(saved, hasSameDynamics(saved, caseObject));
    return simulation;
  } catch (error) {
    simulation.destroy();
    throw error;
  }
}

export async function startOn(
  platform: Platform,
  caseObject: Case,
  { files, ...options }: StartOptions,
  readFile?: FileReader,
): Promise<Simulation> {
  return launch(await attachFiles(caseObject, givenFiles(files, readFile)), options, platform);
}

export async function resumeOn(
  platform: Platform,
  checkpoint: Uint8Array | Blob,
  { files, editCase = (same) => same, ...options }: ResumeOptions,
  readFile?: FileReader,
): Promise<Simulation> {
  if (!(checkpoint instanceof Uint8Array || checkpoint instanceof Blob)) {
    throw new CaseError([], 'a checkpoint is a Uint8Array or a Blob. Give what checkpoint() returned.');
  }
  const { decodeCheckpoint } = await import('../../src/io/checkpoint/format.js');
  const saved = await decodeCheckpoint(sourceOf(checkpoint));
  const edited = editCase(structuredClone(saved.case) as unknown as Case);
  return launch(await attachFiles(edited, savedFiles(saved, givenFiles(files, readFile))), options, platform, saved);
}
