import { CaseError, quote, suggest } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import type { SeriesChoice, SeriesRows } from '../../mesh/formulas/file-contents.js';
import type { Table } from '../formats/table.js';

function placeOf(table: Table, column: string | number): number {
  const place = typeof column === 'number' ? column - 1 : table.find(column);
  if (place >= 0 && place < table.width) return place;
  const remedy =
    typeof column === 'string' && table.names.length > 0
      ? suggest(column, table.names.slice(0, 40))
      : `Give a number from 1 to ${table.width}.`;
  throw new CaseError([], `it has no column ${quote(column)}. ${remedy}`);
}

/** By default the times are the column "time" or "t", or else the first, and the values are the only other one. */
export function tableSeries(table: Table, { key, time, column }: SeriesChoice): SeriesRows {
  const usable = range(table.width).slice(Number(table.hasRowNames));
  const named = [table.find('time'), table.find('t')].find((place) => place >= 0);
  const timePlace = time === undefined ? (named ?? usable[0]) : placeOf(table, time);
  const others = usable.filter((place) => place !== timePlace);
  const implied = others.length === 1 ? others[0] : table.find(key);
  const valuePlace = column === undefined ? implied : placeOf(table, column);
  if (others.length === 0) throw new CaseError([], 'it has one column. Give a time and a value in each row.');
  if (valuePlace < 0) {
    throw new CaseError([], `it has ${others.length} columns beside the time. Give "column", by name or number.`);
  }
  if (valuePlace === timePlace) {
    throw new CaseError([], `column ${timePlace + 1} would be both time and value. Give "time" and "column".`);
  }
  const [times, values] = [timePlace, valuePlace].map((place) => [...table.column(place)]);
  return { times, values, describe: (row) => `line ${table.lines[row]}` };
}
