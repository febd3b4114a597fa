import { CaseError, suggest } from '../../src/base/errors.js';
import { sourceOf } from '../../src/io/formats/bytes.js';
import { requireSmallEnough, type FileReader } from '../../src/mesh/formulas/case-file.js';

/** Files as a page gets them by drop, or contents by name. */
export type GivenFiles =
  ArrayLike<Blob & { readonly name: string }> | Readonly<Record<string, Blob | Uint8Array | ArrayBuffer | string>>;

function lastPart(name: string): string {
  return name.replace(/^.*[/\\]/s, '').toLowerCase();
}

/** A dropped file has no folder, so one that matches the last part of a path will do. */
export function givenFiles(files: GivenFiles = [], otherwise?: FileReader): FileReader {
  if (typeof files !== 'object' || files === null) {
    throw new CaseError(['options', 'files'], 'expected a list of File objects, or a mapping from names to contents.');
  }
  const isList = typeof files.length === 'number';
  const entries = isList
    ? Array.from(files as ArrayLike<File>, (file) => [String(file?.name), file] as const)
    : Object.entries(files);
  const names = entries.map(([name]) => name);
  return async (wanted) => {
    const exact = entries.filter(([name]) => name === wanted);
    const found = exact.length > 0 ? exact : entries.filter(([name]) => lastPart(name) === lastPart(wanted));
    if (found.length > 1) throw new Error(`${found.length} of the given files have this name. Rename all but one.`);
    if (found.length === 0 && otherwise) return otherwise(wanted);
    if (found.length === 0) {
      throw new Error(`no such file was given. ${names.length ? suggest(wanted, names) : 'Give it with the case.'}`);
    }
    const [[, content]] = found;
    const source = sourceOf(content instanceof Blob ? content : new Blob([content as BlobPart]));
    requireSmallEnough(source.size);
    return source.read(0, source.size);
  };
}
