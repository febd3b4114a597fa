import { CaseError, quote, type Path } from '../base/errors.js';
import { remember } from '../base/lists.js';
import { CaseFile, mapLeaves, type FileReader, type NamedBytes } from '../mesh/formulas/case-file.js';
import { loadGeography } from './geography.js';

const MOST_FILES = 256;

/** Mappings whose keys are names that the user chose, so that `file` is only one more name. */
const NAME_SPACES: readonly unknown[] = ['define', 'let', 'initial', 'source', 'exact'];

async function openFile(name: string, readFile: FileReader): Promise<CaseFile> {
  const [{ openContents }, bytes] = await Promise.all([import('../io/files/contents.js'), readFile(name)]);
  let companion: NamedBytes | undefined;
  const contents = await openContents(bytes, async (extension) => {
    for (const ending of [extension, extension.toUpperCase()]) {
      const beside = `${name.replace(/\.[^./\\]*$/, '')}.${ending}`;
      companion ??= await readFile(beside).then(
        (found) => ({ name: beside, bytes: found }),
        () => undefined,
      );
    }
    return companion?.bytes;
  });
  return new CaseFile(name, bytes, contents, companion);
}

/** A copy of a case in which each `file: name` holds the file. The code for the formats loads only if there is one. */
export async function attachFiles(caseObject: unknown, readFile: FileReader): Promise<unknown> {
  const namesFile = (leaf: unknown, path: Path): leaf is string =>
    typeof leaf === 'string' && path.length > 1 && path.at(-1) === 'file' && !NAME_SPACES.includes(path.at(-2));
  const paths = new Map<string, Path>();
  let namesSystem = false;
  mapLeaves(caseObject, (leaf, path) => {
    namesSystem ||= path.at(-1) === 'crs';
    if (namesFile(leaf, path)) remember(paths, leaf, () => path);
  });
  if (namesSystem || paths.size > 0) await loadGeography();
  if (namesSystem) await (await import('../io/geo/projections.js')).loadGeodesy();

  const files = new Map<string, CaseFile>();
  for (const [name, path] of paths) {
    if (paths.size > MOST_FILES) throw new CaseError(path, `the case names over ${MOST_FILES} files. Merge some.`);
    try {
      files.set(name, await openFile(name, readFile));
    } catch (error) {
      throw new CaseError(path, `${quote(name)}: ${(error as Error).message}`);
    }
  }
  return mapLeaves(caseObject, (leaf, path) => (namesFile(leaf, path) ? files.get(leaf) : leaf));
}
