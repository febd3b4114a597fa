import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../src/base/backend-error.js';
import { CaseError, quote, suggest } from '../../src/base/errors.js';
import { attachFiles } from '../../src/case/attach-files.js';
import type { Case } from '../../src/case/case.js';
import { parseCaseFile, type CaseFileText } from '../../src/case/case-text.js';
import type { FileReader } from '../../src/mesh/formulas/case-file.js';
import { filesFrom } from './files.js';
import { PACKAGE_ROOT } from './package-root.js';

const BUILT_IN_FOLDER = new URL('demos/cases/', PACKAGE_ROOT);
const LARGEST_FILE = 2 ** 20;

export async function builtInNames(): Promise<string[]> {
  const files = await readdir(BUILT_IN_FOLDER);
  return files
    .filter((file) => extname(file) === '.yaml')
    .map((file) => basename(file, '.yaml'))
    .sort();
}

export function builtInFile(name: string): URL {
  return new URL(`${name}.yaml`, BUILT_IN_FOLDER);
}

interface CaseOnDisk extends CaseFileText {
  readonly readFile: FileReader;
  /** The paths of the case's own file, and of those that `readFile` has read. */
  readonly inputs: ReadonlySet<string>;
}

export async function readCaseText(fileOrName: string): Promise<CaseOnDisk> {
  const found = await stat(fileOrName).catch(() => undefined);
  const isFile = found !== undefined && !found.isDirectory();
  const names = isFile ? [] : await builtInNames();
  if (!isFile && !names.includes(fileOrName)) {
    throw new CaseError([], `no file or built-in case is called ${quote(fileOrName)}. ${suggest(fileOrName, names)}`);
  }
  // A pipe has no size, and may have no end.
  const file = isFile ? fileOrName : builtInFile(fileOrName);
  const bytes = await buffer(createReadStream(file, { end: LARGEST_FILE })).catch((error) => {
    throw new CaseError([], `the file cannot be read (${messageOf(error)}). Check its permissions.`);
  });
  if (bytes.length > LARGEST_FILE) throw new CaseError([], 'the file is over 1 MiB. Give a YAML or JSON case.');
  const folder = isFile ? dirname(fileOrName) : fileURLToPath(BUILT_IN_FOLDER);
  const inputs = new Set(isFile ? [fileOrName] : []);
  return { ...parseCaseFile(bytes), readFile: filesFrom(folder, inputs), inputs };
}

/** Reads a YAML or JSON file, or a built-in case by name, and the files that it names. `createSimulation` checks it. */
export async function loadCase(fileOrName: string): Promise<Case> {
  const { value, readFile } = await readCaseText(fileOrName);
  return (await attachFiles(value, readFile)) as Case;
}
