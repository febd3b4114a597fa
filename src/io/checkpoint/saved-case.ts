import { CaseError } from '../../base/errors.js';
import { CaseFile, filesIn, mapLeaves, type FileReader } from '../../mesh/formulas/case-file.js';
import type { Checkpoint } from './checkpoint.js';

/** Stands for an equation or a scheme that was given as code. */
const CODE = '(code)';
/** Sections that have no bearing on the size of the next step. */
const INCIDENTAL = ['title', 'description', 'time', 'output', 'exact'];

export function plainCase(caseObject: unknown): Checkpoint['case'] {
  return mapLeaves(caseObject, (leaf) => {
    if (leaf instanceof CaseFile) return leaf.name;
    return typeof leaf === 'object' && leaf !== null ? CODE : leaf;
  }) as Checkpoint['case'];
}

export function saveCase(caseObject: unknown): Pick<Checkpoint, 'case' | 'files'> {
  return { case: plainCase(caseObject), files: new Map(filesIn(caseObject).map(({ name, bytes }) => [name, bytes])) };
}

export function refuseMissingCode(caseObject: unknown): void {
  mapLeaves(caseObject, (leaf, path) => {
    if (leaf !== CODE || INCIDENTAL.includes(path[0] as string)) return;
    throw new CaseError(path, 'this was given as code, which a checkpoint cannot hold. Give it again in editCase.');
  });
}

/** The checkpoint's own files, and for a changed case any others. */
export function savedFiles({ files }: Checkpoint, otherwise: FileReader): FileReader {
  return async (name) => files.get(name) ?? otherwise(name);
}

export function hasSameDynamics(saved: Checkpoint, caseObject: unknown): boolean {
  const textOf = (sections: Checkpoint['case']): string =>
    JSON.stringify(Object.entries(sections).filter(([key]) => !INCIDENTAL.includes(key)));
  return textOf(saved.case) === textOf(plainCase(caseObject));
}
