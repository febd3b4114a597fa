import * as z from 'zod/mini';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { faultIn, isMapping, keys } from '../../base/schema.js';
import type { Series } from '../../ir/expression/node.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { MOST_SERIES, placeAfter, valueAt } from '../../ir/expression/series.js';
import { caseFile } from './case-file.js';
import type { SeriesRows } from './file-contents.js';
import { columnChoice, expressionOrFile, type FileField } from './file-field.js';

const MOST_ROWS = 1_000_000;
/** Times and values must fit 32-bit floats. */
const LARGEST = 1e30;

const ROW = 'expected a row of two numbers, as in [60, 1.5].';
const listedRows = z.array(z.array(number(), ROW).check(z.length(2, ROW)));
const fileRows = keys(
  { file: caseFile, time: columnChoice, column: columnChoice },
  'rows of [time, value], or a mapping',
);

const seriesSource = keys({
  series: z.union([listedRows, fileRows], {
    error: ({ input }) => faultIn(Array.isArray(input) ? listedRows : fileRows, input),
  }),
  between: z._default(z.enum(['linear', 'steps']), 'linear'),
  beyond: z.optional(z.union([z.literal('hold'), number()], 'expected "hold" or a number.')),
  start: z._default(number(), 0),
  unit: z._default(positive, 1),
});

export type SeriesSource = z.output<typeof seriesSource>;
export type Definition = string | number | FileField | SeriesSource;

export function isSeries(definition: unknown): definition is SeriesSource {
  return isMapping(definition) && 'series' in definition;
}

export const definition: z.ZodMiniType<Definition> = z.union([expressionOrFile, seriesSource], {
  error: ({ input }) => faultIn(isSeries(input) ? seriesSource : expressionOrFile, input),
});

function rowsIn({ series }: SeriesSource, name: string, path: Path): SeriesRows {
  if (Array.isArray(series)) {
    const [times, values] = [0, 1].map((column) => series.map((row) => row[column]));
    return { times, values, describe: (row) => `row ${row + 1}` };
  }
  const { file, ...columns } = series;
  const rows = file.use(path, (contents) => contents.series({ key: name, ...columns }));
  return { ...rows, describe: (row) => `${rows.describe(row)} of the file` };
}

function requireUsable({ times, values, describe }: SeriesRows, path: Path): void {
  const refuse = (cause: string): never => {
    throw new CaseError(path, cause);
  };
  if (times.length < 2) refuse(`it has ${times.length} row(s). Give two or more, or a plain number.`);
  if (times.length > MOST_ROWS) refuse(`it has more than ${MOST_ROWS} rows. Keep those that the run needs.`);
  times.forEach((time, row) => {
    if (!(Math.max(Math.abs(time), Math.abs(values[row])) <= LARGEST)) {
      refuse(`${describe(row)} has a number beyond ${LARGEST}. Use other units.`);
    }
    if (time < times[row - 1]) refuse(`time goes back at ${describe(row)}. Sort the rows by time.`);
    if (time === times[row - 2])
      refuse(`${describe(row)} is the third at its time. Give two for a jump, and else one.`);
  });
}

/** The corners of the graph, with two at the same time for each jump. */
function graphOf({ times, values }: SeriesRows, { between, beyond }: SeriesSource): Pick<Series, 'times' | 'values'> {
  const graph = { times: [] as number[], values: [] as number[] };
  const add = (time: number, value: number): void => {
    if (time === graph.times.at(-1) && value === graph.values.at(-1)) return;
    graph.times.push(time);
    graph.values.push(value);
  };
  if (typeof beyond === 'number') add(times[0], beyond);
  times.forEach((time, row) => {
    if (between === 'steps' && row > 0) add(time, values[row - 1]);
    add(time, values[row]);
  });
  if (typeof beyond === 'number') add(times[times.length - 1], beyond);
  return graph;
}

/** A definition's table, in the run's time. `slot` counts the series that come before it. */
export function readSeries(source: SeriesSource, name: string, slot: number): Series {
  const path = ['define', name, 'series'];
  if (slot >= MOST_SERIES) throw new CaseError(path, `the case has more than ${MOST_SERIES} series. Merge some.`);
  const given = rowsIn(source, name, path);
  const rows = { ...given, times: given.times.map((time) => (time - source.start) * source.unit) };
  requireUsable(rows, path);
  const [first, last] = [rows.times[0], rows.times[rows.times.length - 1]];
  if (last < 0) {
    const cause = `the table ends at ${brief(given.times[given.times.length - 1])}, before the run begins`;
    throw new CaseError(path, `${cause}. Give "start", the table's time at t = 0.`);
  }
  const graph = graphOf(rows, source);
  const later = placeAfter(graph.times, 0);
  return {
    name,
    slot,
    times: [0, ...graph.times.slice(later)],
    values: [valueAt(graph, 0), ...graph.values.slice(later)],
    span: source.beyond === undefined ? [first, last] : [Math.min(first, 0), LARGEST],
  };
}

/** A table in hours, or by the calendar, would otherwise go unnoticed. */
export function seriesWarnings(all: readonly Series[], end = 0): string[] {
  return all.flatMap(({ name, span: [first, last] }) => {
    if (first <= 0 && last >= end * (1 - 1e-9)) return [];
    const cause = `its table goes from t = ${brief(first)} to ${brief(last)}, and its end values hold for the rest of the run`;
    return [`define.${name}: ${cause}. Give "beyond" if that is meant, or else "unit" or "start".`];
  });
}
