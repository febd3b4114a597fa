import { join } from 'node:path';
import { CaseError } from '../../../src/base/errors.js';
import { readProblem } from '../../../src/case/problem.js';
import { drawLinePlot } from '../../../src/io/picture/line-plot.js';
import { NORM_NAMES } from '../../../src/post/exact/error-norms.js';
import { EXIT } from '../../run/exit.js';
import { formatTable } from '../../run/report.js';
import { withCase } from './case-source.js';
import { publish } from './findings.js';
import {
  differences,
  fieldsOf,
  readLevels,
  refined,
  runTrial,
  type Errors,
  type RefinementFlags,
  type Trial,
} from './refinement.js';

type Norm = (typeof NORM_NAMES)[number];

interface Level extends Pick<Trial, 'cells' | 'steps' | 'errors' | 'failure'> {
  /** Between the last grid and this one. Null where an error is zero. */
  readonly orders?: Record<string, Record<Norm, number | null>>;
}

function ordersBetween(coarse: Errors, fine: Errors, ratio: number): Level['orders'] {
  const orderOf = (field: string, norm: Norm): number | null => {
    const order = Math.log(coarse[field][norm] / fine[field][norm]) / Math.log(ratio);
    return Number.isFinite(order) ? order : null;
  };
  return Object.fromEntries(
    Object.keys(fine).map((field) => [
      field,
      { l1: orderOf(field, 'l1'), l2: orderOf(field, 'l2'), max: orderOf(field, 'max') },
    ]),
  );
}

function levelsOf(trials: readonly Trial[], isExact: boolean): Level[] {
  const measured = trials.map((trial, level) => (isExact ? trial.errors : differences(trial, trials[level + 1])));
  return trials.map(({ cells, steps, failure }, level) => {
    const [before, errors] = [measured[level - 1], measured[level]];
    const orders = before && errors && ordersBetween(before, errors, cells[0] / trials[level - 1].cells[0]);
    return { cells, steps, errors, orders, failure };
  });
}

function tableOf(field: string, levels: readonly Level[]): string {
  const rows = levels.map(({ cells, steps, errors, orders, failure }) => [
    cells.join(' x '),
    String(steps),
    ...NORM_NAMES.flatMap((norm) => [
      errors?.[field][norm].toExponential(3) ?? (failure ? 'failed' : ''),
      orders?.[field][norm]?.toFixed(2) ?? '',
    ]),
  ]);
  return formatTable([['Cells', 'Steps', `L1 of ${field}`, 'Order', 'L2', 'Order', 'Maximum', 'Order'], ...rows]);
}

function plotOf(field: string, levels: readonly Level[], title: string, yLabel: string): Uint8Array {
  const series = NORM_NAMES.map((norm) => {
    const order = levels.findLast(({ orders }) => orders)?.orders?.[field][norm];
    return {
      x: levels.map(({ cells }) => cells[0]),
      y: levels.map(({ errors }) => errors?.[field][norm] ?? NaN),
      label: norm.replace(/^l/, 'L') + (typeof order === 'number' ? `, order ${order.toFixed(2)}` : ''),
      style: 'line-points' as const,
    };
  });
  return drawLinePlot({ series, xLabel: 'cells along x', yLabel, title, logX: true, logY: true });
}

export function converge(fileOrName: string, flags: RefinementFlags): Promise<number> {
  return withCase(fileOrName, flags.set, async ({ name, value, inputs }) => {
    const problem = readProblem(value);
    const [counts, isExact] = [readLevels(problem, flags), problem.exact !== undefined];
    if (counts.length < (isExact ? 2 : 3)) {
      const cause = isExact ? 'an order needs two grids' : 'without an "exact" key, an order needs three grids';
      throw new CaseError(['options', flags.cells ? 'cells' : 'levels'], `${cause}. Give more.`);
    }
    const folder = flags.out ?? join('out', name);
    const fields = fieldsOf(problem);
    const plotNames = fields.map((field) => `converge-${field}`);
    const study = {
      command: 'converge',
      inputs,
      folder,
      name: 'converge',
      plots: plotNames,
      asJson: flags.json,
    } as const;
    return publish(study, async () => {
      const trials: Trial[] = [];
      for (const count of counts) trials.push(await runTrial(refined(value, problem, count), flags));

      const [levels, { backend }] = [levelsOf(trials, isExact), trials[0]];
      const [scheme, reference] = [problem.scheme.name, isExact ? 'exact' : 'next-finer-grid'];
      const against = isExact
        ? 'Errors are against the exact solution.'
        : 'The case has no "exact" key: each grid is measured against the next finer one.';
      const text = [`${scheme} on ${backend}. ${against}`, ...fields.map((field) => tableOf(field, levels))].join(
        '\n\n',
      );
      const measure = isExact ? 'error' : 'difference from the next grid';
      const plots = fields.map((field, place) => [
        plotNames[place],
        plotOf(field, levels, `${problem.title ?? name}, ${scheme}`, `${field}: ${measure}`),
      ]);
      const data = { scheme, backend, time: problem.time.end, reference, levels };
      const status = trials.some(({ failure }) => failure) ? EXIT.failed : EXIT.ok;
      return { data, text, plots: Object.fromEntries(plots), status };
    });
  });
}
