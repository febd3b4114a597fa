import { join } from 'node:path';
import * as z from 'zod/mini';
import { CaseError } from '../../../src/base/errors.js';
import { product } from '../../../src/base/lists.js';
import { read } from '../../../src/base/schema.js';
import { applyOverride } from '../../../src/case/overrides.js';
import { readProblem, requireScheme, type CheckedCase } from '../../../src/case/problem.js';
import { drawLinePlot } from '../../../src/io/picture/line-plot.js';
import { NORM_NAMES } from '../../../src/post/exact/error-norms.js';
import { EXIT } from '../../run/exit.js';
import { formatTable, say } from '../../run/report.js';
import { withCase } from './case-source.js';
import { publish } from './findings.js';
import { readFlag, splitList } from './flag-values.js';
import {
  differences,
  fieldsOf,
  readLevels,
  refined,
  runTrial,
  type RefinementFlags,
  type Trial,
} from './refinement.js';

interface CompareFlags extends RefinementFlags {
  readonly schemes: readonly string[];
  readonly field?: string;
  readonly referenceCells?: number;
}

interface Contender {
  /** As the user wrote it. */
  readonly scheme: string;
  readonly runs: (Pick<Trial, 'cells' | 'steps' | 'seconds' | 'errors' | 'failure'> & { cellUpdates: number })[];
}

/** The case under each scheme. All are checked before any runs. */
function readContenders(value: unknown, problem: CheckedCase, texts: readonly string[]): [string, unknown][] {
  return [...new Set(texts.flatMap(splitList))].map((text) => {
    try {
      const scheme = readFlag('scheme', text);
      requireScheme(problem, scheme);
      return [text.replace(/\s+/g, ' '), applyOverride(value, { path: ['scheme'], value: scheme })];
    } catch (error) {
      throw error instanceof CaseError
        ? new CaseError(['options', 'schemes'], error.message.replace(/^scheme(: |\.)/, ''))
        : error;
    }
  });
}

/** The case as the default scheme solves it, on a finer grid than any that is compared. */
function referenceCase(value: unknown, problem: CheckedCase, finest: number, given: number | undefined): unknown {
  const count = given ?? finest * (problem.grid.cells.length === 1 ? 4 : 2);
  if (count <= finest) {
    throw new CaseError(['options', 'reference-cells'], `${count} is too small. Make it greater than ${finest}.`);
  }
  const plain = { ...(value as object), scheme: undefined, dissipation: undefined, guard: undefined };
  return { ...(refined(plain, problem, count) as object), time: { end: problem.time.end } };
}

/** A short run's time is mostly noise, so it is the best of three. */
async function timeTrial(value: unknown, flags: CompareFlags): Promise<Trial> {
  const trial = await runTrial(value, flags);
  if (trial.failure || trial.seconds > 0.2) return trial;
  const repeats = [await runTrial(value, flags, true), await runTrial(value, flags, true)];
  return { ...trial, seconds: Math.min(...[trial, ...repeats].map(({ seconds }) => seconds)) };
}

function tableOf(contenders: readonly Contender[], field: string): string {
  const rows = contenders.flatMap(({ scheme, runs }) =>
    runs.map(({ cells, steps, cellUpdates, seconds, errors }) => [
      scheme,
      cells.join(' x '),
      String(steps),
      cellUpdates.toExponential(2),
      errors ? seconds.toPrecision(3) : '',
      ...NORM_NAMES.map((norm) => errors?.[field][norm].toExponential(3) ?? 'failed'),
    ]),
  );
  return formatTable([
    ['Scheme', 'Cells', 'Steps', 'Cell updates', 'Seconds', `L1 of ${field}`, 'L2', 'Maximum'],
    ...rows,
  ]);
}

function plotOf(
  contenders: readonly Contender[],
  field: string,
  cost: 'seconds' | 'cellUpdates',
  title: string,
): Uint8Array {
  const series = contenders.map(({ scheme, runs }) => ({
    x: runs.map((run) => run[cost]),
    y: runs.map(({ errors }) => errors?.[field].l1 ?? NaN),
    label: scheme,
    style: 'line-points' as const,
  }));
  const xLabel = cost === 'seconds' ? 'seconds of stepping' : 'cell updates';
  return drawLinePlot({ series, xLabel, yLabel: `mean absolute error of ${field}`, title, logX: true, logY: true });
}

/** Error against cost, the measure by which Eilon, Gottlieb and Zwas (1972) rank schemes. */
export function compare(fileOrName: string, flags: CompareFlags): Promise<number> {
  return withCase(fileOrName, flags.set, async ({ name, value, inputs }) => {
    const problem = readProblem(value);
    const [counts, fields] = [readLevels(problem, flags), fieldsOf(problem)];
    const field = read(z.enum(fields), flags.field ?? fields[0], ['options', 'field']);
    const cases = readContenders(value, problem, flags.schemes);
    if (problem.exact && flags.referenceCells) {
      throw new CaseError(['options', 'reference-cells'], 'the case has an exact solution. Remove this option.');
    }
    const finer = problem.exact ? undefined : referenceCase(value, problem, Math.max(...counts), flags.referenceCells);
    const folder = flags.out ?? join('out', name);
    const plots = ['compare-seconds', 'compare-updates'];
    return publish({ command: 'compare', inputs, folder, name: 'compare', plots, asJson: flags.json }, async () => {
      const standard = finer ? await runTrial(finer, flags) : undefined;
      if (standard?.failure) {
        say('Without that reference, nothing can be compared. Give the case an "exact" key.');
        return undefined;
      }
      const contenders: Contender[] = [];
      let backend = '';
      for (const [scheme, each] of cases) {
        const runs: Contender['runs'] = [];
        for (const count of counts) {
          const trial = await timeTrial(refined(each, problem, count), flags);
          const { cells, steps, seconds, failure, errors = differences(trial, standard) } = trial;
          runs.push({ cells, steps, cellUpdates: steps * product(cells), seconds, errors, failure });
          backend = trial.backend;
        }
        contenders.push({ scheme, runs });
      }

      const reference = standard ? { scheme: readProblem(finer).scheme.name, cells: standard.cells } : 'exact';
      const against =
        reference === 'exact'
          ? 'Errors are against the exact solution.'
          : `The case has no "exact" key: errors are against ${reference.scheme} on ${reference.cells.join(' x ')} cells.`;
      const title = (problem.title ?? name) + (standard ? ', against a finer run' : '');
      return {
        data: { backend, time: problem.time.end, reference, schemes: contenders },
        text: `Times are on ${backend}. ${against}\n\n${tableOf(contenders, field)}`,
        plots: {
          'compare-seconds': plotOf(contenders, field, 'seconds', title),
          'compare-updates': plotOf(contenders, field, 'cellUpdates', title),
        },
        status: contenders.some(({ runs }) => runs.some(({ errors }) => errors)) ? EXIT.ok : EXIT.failed,
      };
    });
  });
}
