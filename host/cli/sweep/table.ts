import { brief } from '../../../src/base/errors.js';
import { remember } from '../../../src/base/lists.js';
import { encodeCsv, type Columns } from '../../../src/io/formats/csv.js';
import { drawLinePlot } from '../../../src/io/picture/line-plot.js';
import { number } from '../../../src/ir/expression/numbers.js';
import { OutputFolder } from '../../run/output-folder.js';
import { formatTable } from '../../run/report.js';
import type { Outcome } from './outcome.js';
import type { Point } from './points.js';
import { describeChoices } from './variations.js';

export type Row = Outcome & { readonly point: Point };

export const CASES_FOLDER = 'cases';
export const TABLE_FILES = { csv: 'sweep.csv', json: 'sweep.json', png: 'sweep.png' } as const;
/** The printed table must fit a terminal. */
const PRINTED_RESULTS = 5;

export function quantityNames(points: readonly Point[]): string[] {
  return [...new Set(points.flatMap(({ quantities }) => quantities))];
}

/** The values of a varied key, if all are numbers. */
function numbersAt(rows: readonly Row[], place: number): number[] | undefined {
  const numbers = rows.map(({ point }) => number().safeParse(point.choices[place].value).data);
  return numbers.every((value) => value !== undefined) ? numbers : undefined;
}

/** The results of a sweep: a row for each case. */
export class Table {
  private readonly keys: string[];
  /** The results that some case has. */
  private readonly names: string[];

  constructor(
    private readonly rows: readonly Row[],
    private readonly title: string,
    private readonly plotted?: string,
  ) {
    this.keys = rows[0].point.choices.map(({ key }) => key);
    this.names = quantityNames(rows.map(({ point }) => point)).filter((name) =>
      rows.some(({ results }) => results?.[name] !== undefined),
    );
  }

  get text(): string {
    const leading = [...new Set([...(this.plotted ? [this.plotted] : []), ...this.names])].slice(0, PRINTED_RESULTS);
    const shown = [...new Set([...leading, 'steps'])];
    const spell = (value?: number): string =>
      value === undefined
        ? ''
        : Number.isInteger(value) || Math.abs(value) >= 1e-3
          ? brief(value)
          : value.toExponential(4);
    const hasWarnings = this.rows.some(({ warnings }) => warnings?.length);
    return formatTable([
      [...this.keys, 'status', ...shown, ...(hasWarnings ? ['warnings'] : [])],
      ...this.rows.map(({ point, status, results, warnings }) => [
        ...point.choices.map(({ text }) => text),
        status,
        ...shown.map((name) => spell(results?.[name])),
        ...(hasWarnings ? [String(warnings?.length || '')] : []),
      ]),
    ]);
  }

  get json(): string {
    const cases = this.rows.map(({ point, start, ...outcome }) => ({
      values: Object.fromEntries(point.choices.map(({ key, value }) => [key, value])),
      folder: `${CASES_FOLDER}/${point.name}`,
      start: start && `${CASES_FOLDER}/${start}`,
      ...outcome,
    }));
    return JSON.stringify({ cases }, null, 2);
  }

  /** Returns the names of the files. */
  async write(folder: OutputFolder): Promise<string[]> {
    const plot = this.plot();
    const { csv, json, png } = TABLE_FILES;
    await (plot ? folder.write(png, plot) : folder.remove((name) => name === png));
    await folder.write(csv, encodeCsv(this.columns()));
    await folder.write(json, `${this.json}\n`);
    return [csv, json, ...(plot ? [png] : [])];
  }

  private columns(): Columns {
    const { rows } = this;
    const varied = (place: number): Columns[string] =>
      numbersAt(rows, place) ?? rows.map(({ point }) => point.choices[place].text);
    return {
      // A whole section may be varied, and `time` is a result too.
      ...Object.fromEntries(this.keys.map((key, place) => [key === 'time' ? 'case.time' : key, varied(place)])),
      status: rows.map(({ status }) => status),
      ...Object.fromEntries(this.names.map((name) => [name, rows.map(({ results }) => results?.[name] ?? NaN)])),
      folder: rows.map(({ point }) => `${CASES_FOLDER}/${point.name}`),
      error: rows.map(({ error }) => error ?? ''),
      warnings: rows.map(({ warnings = [] }) => warnings.join(' ')),
    };
  }

  /** Against the first key whose values are numbers, with a curve for each combination of the others. */
  private plot(): Uint8Array | undefined {
    const { rows, keys, title } = this;
    const name = this.plotted ?? this.names[0];
    if (!this.names.includes(name)) return undefined;
    const numeric = keys.findIndex((_, place) => numbersAt(rows, place));
    const across = Math.max(numeric, 0);
    const texts = [...new Set(rows.map(({ point }) => point.choices[across].text))];
    const xs = numbersAt(rows, across) ?? rows.map(({ point }) => 1 + texts.indexOf(point.choices[across].text));
    const curves = new Map<string, [number, number][]>();
    rows.forEach(({ point, results }, place) => {
      // With nothing but names to tell the cases apart, the legend gives them.
      const label = describeChoices(point.choices.filter((_, key) => key !== numeric)) || name;
      remember(curves, label, () => []).push([xs[place], results?.[name] ?? NaN]);
    });
    const series = [...curves].map(([label, points]) => {
      const sorted = points.toSorted(([a], [b]) => a - b);
      return { label, x: sorted.map(([x]) => x), y: sorted.map(([, y]) => y), style: 'line-points' as const };
    });
    const xLabel = numeric < 0 ? `${keys[across]}, counted from 1` : keys[across];
    return drawLinePlot({ series, xLabel, yLabel: name, title, logY: /^(error_|residual$)/.test(name) });
  }
}
