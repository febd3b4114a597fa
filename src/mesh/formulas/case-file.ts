import * as z from 'zod/mini';
import { CaseError, quote, type Path } from '../../base/errors.js';
import { remember } from '../../base/lists.js';
import type { FileContents } from './file-contents.js';

/** Gives the bytes of a file that a case names, or throws an error that has the cause and a remedy. */
export type FileReader = (name: string) => Promise<Uint8Array>;

export const LARGEST_FILE = 2 ** 30;
const DEEPEST_NESTING = 32;

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A file that has been read. It stands in a case in the place of its name, so that checking a case need not wait. */
export class CaseFile {
  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    readonly contents: FileContents,
    /** One that lies beside it and says more of it, as a .prj file does. */
    readonly companion?: NamedBytes,
  ) {}

  toJSON(): string {
    return this.name;
  }

  /** Faults in the file are given its name, and the key that names it. */
  use<Result>(path: Path, reader: (contents: FileContents) => Result): Result {
    try {
      return reader(this.contents);
    } catch (error) {
      throw error instanceof CaseError ? new CaseError(path, `${quote(this.name)}: ${error.message}`) : error;
    }
  }
}

export const caseFile: z.ZodMiniType<CaseFile> = z
  .custom<CaseFile>((value) => value instanceof CaseFile, 'expected the name of a file.')
  .check(z.meta({ type: 'string', description: 'A path, relative to the case file.' }));

export function requireSmallEnough(bytes: number): void {
  if (bytes > LARGEST_FILE) throw new Error('it is over 1 GiB. Crop it, or store it in a binary format.');
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** A copy of a case's lists and mappings, with all else put through `change`. What is shared stays shared. */
export function mapLeaves(value: unknown, change: (leaf: unknown, path: Path) => unknown): unknown {
  const copies = new Map<unknown, unknown>();
  const visit = (item: unknown, path: Path): unknown => {
    if (!Array.isArray(item) && !isPlain(item)) return change(item, path);
    if (path.length > DEEPEST_NESTING) {
      throw new CaseError(path.slice(0, 2), `this is nested too deeply. Use at most ${DEEPEST_NESTING} levels.`);
    }
    return remember(copies, item, () =>
      Array.isArray(item)
        ? item.map((entry, place) => visit(entry, [...path, place]))
        : Object.fromEntries(Object.entries(item).map(([key, entry]) => [key, visit(entry, [...path, key])])),
    );
  };
  return visit(value, []);
}

/** Files are shared, which `structuredClone` cannot do. */
export function copyOf<Value>(value: Value): Value {
  return mapLeaves(value, (leaf) => leaf) as Value;
}

/** With their companions. */
export function filesIn(caseObject: unknown): NamedBytes[] {
  const files = new Set<CaseFile>();
  mapLeaves(caseObject, (leaf) => leaf instanceof CaseFile && files.add(leaf));
  return [...files].flatMap((file) => (file.companion ? [file, file.companion] : [file]));
}
