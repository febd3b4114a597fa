import { basename, extname } from 'node:path';
import { CaseError } from '../../../src/base/errors.js';
import { attachFiles } from '../../../src/case/attach-files.js';
import type { CaseText } from '../../../src/case/case-text.js';
import { applyOverride, parseOverride } from '../../../src/case/overrides.js';
import type { FileReader } from '../../../src/mesh/formulas/case-file.js';
import { readCaseText } from '../../node/case-file.js';
import { say } from '../../run/report.js';

export interface CaseSource {
  /** The file's name without folder or extension. */
  readonly name: string;
  readonly value: unknown;
  /** For the files that a changed case names. */
  readonly readFile: FileReader;
  /** The paths of all that has been read, which no result may replace. */
  readonly inputs: ReadonlySet<string>;
  /** Doubts about how its text was read, which have been printed. */
  readonly warnings: readonly string[];
}

/** Reads a case and applies `--set`. Errors in it, also those that `use` finds, are given their file and line. */
export async function withCase<Result>(
  fileOrName: string,
  settings: readonly string[],
  use: (source: CaseSource) => Promise<Result>,
): Promise<Result> {
  const overrides = settings.map(parseOverride);
  let text: CaseText | undefined;
  try {
    const { readFile, inputs, warnings } = (text = await readCaseText(fileOrName));
    for (const warning of warnings) say(`Warning: ${warning}`);
    const changed = overrides.reduce((result, override) => applyOverride(result, override), text.value);
    const value = await attachFiles(changed, readFile);
    return await use({ name: basename(fileOrName, extname(fileOrName)), value, readFile, inputs, warnings });
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    if (error.path[0] === 'options') throw new CaseError([], error.message.replace('options.', '--'));
    const wasSet = overrides.some(({ path }) => path.every((key, depth) => key === (error.path[depth] ?? key)));
    const line = text?.lineOf(error.path);
    const place = wasSet && error.path.length > 0 ? ' with --set' : line ? `:${line}` : '';
    throw new CaseError([], `${fileOrName}${place}: ${error.message}`);
  }
}
