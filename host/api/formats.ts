/** The entry `bowshock/formats`: files for pages, kept apart so that the solver's entry carries no YAML parser. */
import type { Path } from '../../src/base/errors.js';
import type { Case } from '../../src/case/case.js';
import { parseCaseFile } from '../../src/case/case-text.js';
import { decodeCheckpoint } from '../../src/io/checkpoint/format.js';
import { sourceOf } from '../../src/io/formats/bytes.js';

export { encodeNpy } from '../../src/io/formats/npy.js';

export interface ParsedCase {
  /** Not yet checked: `checkCase` and `createSimulation` do that. */
  readonly value: Case;
  /** The text, decoded if it came as bytes. */
  readonly text: string;
  /** Doubts about how it was read, such as the code page that was guessed for a title. */
  readonly warnings: readonly string[];
  /** The line of a `CaseError`'s path, counted from 1. */
  lineOf(path: Path): number | undefined;
}

/** Reads YAML or JSON as the command line does. */
export function parseCase(source: string | Uint8Array): ParsedCase {
  return parseCaseFile(source) as ParsedCase;
}

/** The case that a checkpoint was saved from, and the files that it names. */
export async function caseOfCheckpoint(
  checkpoint: Uint8Array | Blob,
): Promise<{ value: Case; files: Record<string, Uint8Array> }> {
  const saved = await decodeCheckpoint(sourceOf(checkpoint));
  return { value: saved.case as unknown as Case, files: Object.fromEntries(saved.files) };
}
