import { CaseError, quote, type Path } from '../base/errors.js';
import { remember } from '../base/lists.js';
import { CaseFile, mapLeaves, type FileReader } from '../mesh/formulas/case-file.js';

const MOST_FILES = 256;

/** Mappings whose keys are names that the user chose, so that `file` is only one more name. */
const NAME_SPACES: readonly unknown[] = ['define', 'let', 'initial', 'source', 'exact'];

/** A copy of a case in which each `file: name` holds the file. The code for the formats loads only if there is one. */
export async function attachFiles(caseObject: unknown, readFile: FileReader): Promise<unknown> {
  const namesFile = (leaf: unknown, path: Path): leaf is string =>
    typeof leaf === 'string' && path.length > 1 && path.at(-1) === 'file' && !NAME_SPACES.includes(path.at(-2));
  const paths = new Map<string, Path>();
  mapLeaves(caseObject, (leaf, path) => namesFile(leaf, path) && remember(paths, leaf, () => path));

  const files = new Map<string, CaseFile>();
  for (const [name, path] of paths) {
    if (paths.size > MOST_FILES) throw new CaseError(path, `the case names over ${MOST_FILES} files. Merge some.`);
    const { openContents } = await import('../io/files/contents.js');
    try {
      const bytes = await readFile(name);
      files.set(name, new CaseFile(name, bytes, await openContents(bytes)));
    } catch (error) {
      throw new CaseError(path, `${quote(name)}: ${(error as Error).message}`);
    }
  }
  return mapLeaves(caseObject, (leaf, path) => (namesFile(leaf, path) ? files.get(leaf) : leaf));
}
