import { createHash } from 'node:crypto';
import { CaseError } from '../../../src/base/errors.js';
import { product, remember } from '../../../src/base/lists.js';
import { attachFiles } from '../../../src/case/attach-files.js';
import { applyOverride } from '../../../src/case/overrides.js';
import { readProblem, type CheckedCase } from '../../../src/case/problem.js';
import { resolveCase } from '../../../src/case/resolve.js';
import { filesIn, type NamedBytes } from '../../../src/mesh/formulas/case-file.js';
import { primitiveNames } from '../../../src/physics/model/fields.js';
import type { CaseSource } from '../commands/case-source.js';
import { quantitiesOf } from './quantities.js';
import { describeChoices, type Choice } from './variations.js';

/** One case of a sweep. It keeps no `CheckedCase`, whose grid may be large. */
export interface Point {
  readonly choices: readonly Choice[];
  /** The case, with its files attached. */
  readonly value: unknown;
  /** The name of its folder, which depends on its own values alone. */
  readonly name: string;
  /** Of the case with its defaults written out, and of its files. */
  readonly digest: string;
  /** Points that have the same can start from each other's results. */
  readonly startKind: string;
  /** In proportion to the time of a run, roughly. */
  readonly cost: number;
  readonly isSteady: boolean;
  readonly hasMovingMesh: boolean;
  /** The names of the results that it can have. */
  readonly quantities: readonly string[];
}

const LONGEST_NAME = 100;

export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Safe on any disk. Where that loses something, if only the case of a value's letters, a digest tells names apart. */
function folderName(choices: readonly Choice[]): string {
  const parts = choices.map(({ path, text }) => [path.join('.'), text]).sort();
  const safe = parts.map(([key, text]) => `${key}=${text.toLowerCase().replace(/[^\w.+-]+/g, '_')}`).join('_');
  const exact = parts.map((part) => part.join('=')).join('_');
  const isWhole = safe === exact && safe.length <= LONGEST_NAME && !safe.endsWith('.');
  return isWhole ? safe : `${safe.slice(0, LONGEST_NAME)}-${digestOf(exact).slice(0, 8)}`;
}

/** Says at which values an error in the case arises. */
export async function atPoint<Result>(choices: readonly Choice[], task: () => Promise<Result>): Promise<Result> {
  try {
    return await task();
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    // The file has no line for a value that was varied.
    const isVaried = choices.some(({ path }) => path.every((key, depth) => key === (error.path[depth] ?? key)));
    const located = new CaseError([], `with ${describeChoices(choices)}: ${error.message}`);
    throw isVaried ? located : Object.assign(located, { path: error.path });
  }
}

function costOf({ grid: { cells }, time }: CheckedCase): number {
  return product(cells) * (time.end === undefined ? 1 : Math.max(...cells));
}

/** Reads every case, and refuses two that are the same. */
export async function readPoints(source: CaseSource, combinations: readonly Choice[][]): Promise<Point[]> {
  const [contents, digests] = [new Map<string, Promise<Uint8Array>>(), new Map<Uint8Array, string>()];
  const readFile = (name: string): Promise<Uint8Array> => remember(contents, name, () => source.readFile(name));
  const fileDigest = ({ bytes }: NamedBytes): string => remember(digests, bytes, () => digestOf(bytes));
  const points = new Map<string, Point>();
  for (const choices of combinations) {
    const point = await atPoint(choices, async (): Promise<Point> => {
      const changed = choices.reduce((result, choice) => applyOverride(result, choice), source.value);
      const value = await attachFiles(changed, readFile);
      const problem = readProblem(value);
      return {
        choices,
        value,
        name: folderName(choices),
        digest: digestOf(JSON.stringify([resolveCase(problem), filesIn(value).map(fileDigest)])),
        startKind: JSON.stringify([problem.grid.cells, primitiveNames(problem.equation), problem.case.initial]),
        cost: costOf(problem),
        isSteady: problem.time.steady !== undefined,
        hasMovingMesh: problem.grid.moving ?? false,
        quantities: quantitiesOf(problem),
      };
    });
    const twin = points.get(point.digest);
    if (twin) {
      const both = [twin, point].map((each) => `(${describeChoices(each.choices)})`).join(' and ');
      throw new CaseError(
        [],
        `--vary: ${both} are the same case. Remove a repeated value, or a key that undoes another.`,
      );
    }
    points.set(point.digest, point);
  }
  return [...points.values()];
}

/** Runs of points in which each starts from the one before: they differ in the first key alone. */
export function chainsOf(points: readonly Point[], isWarm: boolean): Point[][] {
  if (isWarm && points.some(({ hasMovingMesh }) => hasMovingMesh)) {
    throw new CaseError(
      [],
      '--warm: the last state of a moving mesh does not fit the mesh at the start. Remove --warm.',
    );
  }
  const others = ({ choices, startKind }: Point): string => describeChoices(choices.slice(1)) + startKind;
  const chains: Point[][] = [];
  points.forEach((point, place) => {
    if (isWarm && place > 0 && others(points[place - 1]) === others(point)) chains[chains.length - 1].push(point);
    else chains.push([point]);
  });
  if (!isWarm || chains.length < points.length) return chains;
  const cause = `no case can start from its neighbour along ${points[0].choices[0].key}`;
  const remedy = 'Put first a --vary of several values that leave the cells, the fields and "initial" alone.';
  throw new CaseError([], `--warm: ${cause}. ${remedy}`);
}

/** For each job, the rank that does it: the costliest first, each to the rank that has least so far. */
export function shareOut(costs: readonly number[], size: number): number[] {
  const [loads, owners] = [Array<number>(size).fill(0), costs.map(() => 0)];
  for (const [job, cost] of [...costs.entries()].sort((a, b) => b[1] - a[1])) {
    owners[job] = loads.indexOf(Math.min(...loads));
    loads[owners[job]] += cost;
  }
  return owners;
}
