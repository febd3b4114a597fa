import { CaseError } from '../../base/errors.js';
import { findColumn, headingsOf, rasterHeaderIn } from './headings.js';
import { BLANK, SPACES, cellsOf, delimiterOf, filledWidth, isComment, rowsOf } from './rows.js';
import { Numbers, decodeText, isNumber, lineError, linesOf, notANumber, type Line } from './text.js';

/** Rows of numbers, from CSV or from columns of text. */
export interface Table {
  /** Empty if no row names the columns. */
  readonly names: readonly string[];
  readonly width: number;
  readonly rows: number;
  /** The first column only labels the rows, as R and pandas write it. */
  readonly hasRowNames: boolean;
  /** A line above the numbers that seems to tell where they lie, and was not understood. */
  readonly rasterHeader?: Line;
  /** The line in the file of each row. */
  readonly lines: Float64Array;
  /** The place of a column, whatever its letter case and unit, or -1. */
  find(name: string): number;
  /** Text is an error, but only in a column that is used. A blank is NaN if `mayBeBlank`. */
  column(place: number, mayBeBlank?: boolean): Float64Array;
}

const MOST_TITLE_LINES = 1000;
/** How many rows show whether a first column counts them. */
const ROWS_TO_TRY = 20;

function isData(line: Line): boolean {
  const delimiter = delimiterOf(line.text);
  const all = cellsOf(line.text, delimiter);
  const cells = all.filter((cell) => !BLANK.test(cell));
  const numbers = cells.filter(isNumber).length;
  if (isComment(line) || numbers === 0) return !isComment(line) && cells.length === 0 && all.some(Boolean);
  // "NACA 0012" is a title, and "inlet,12" is a row.
  return delimiter === SPACES ? numbers === cells.length : 2 * numbers >= cells.length;
}

/** Where no line is plainly data, rows with much text are told by having their numbers in the same places. */
function firstOfLikeRows(lines: readonly Line[]): number {
  const patterns = lines.map((line) =>
    isComment(line)
      ? ''
      : cellsOf(line.text, delimiterOf(line.text))
          .map((cell) => (isNumber(cell) ? 'n' : '-'))
          .join(''),
  );
  return patterns.findIndex((pattern, place) => pattern.includes('n') && pattern === patterns[place + 1]);
}

/** Quoted beside plain numbers, words, or a count from 1. Commas could be decimal ones, so there a count is not enough. */
function startWithRowNames(rows: readonly Line[], delimiter: string): boolean {
  const labels = rows.map(({ text }) => cellsOf(text, delimiter)[0]);
  return (
    rows.every(({ text }) => /^\s*"[^"]*"[\s,;]+[^"\s,;]/.test(text)) ||
    labels.every((label) => /^\p{L}/u.test(label)) ||
    (delimiter !== ',' && labels.every((label, row) => label === String(row + 1)))
  );
}

/** Takes commas, semicolons, tabs, bars or spaces between cells, and titles, comments and blank rows about them. */
export function tableOf(lines: Iterable<Line>): Table {
  const rest = rowsOf(lines);
  const opening: Line[] = [];
  for (let next; opening.length < MOST_TITLE_LINES + ROWS_TO_TRY && !(next = rest.next()).done;)
    opening.push(next.value);
  const plain = opening.findIndex(isData);
  const start = plain >= 0 ? plain : firstOfLikeRows(opening);
  if (start < 0) throw new CaseError([], 'it has no row of numbers. Give numbers without units, a row to a line.');
  const [titles, first] = [opening.slice(0, start), opening[start]];
  const delimiter = delimiterOf(first.text);
  const tried = opening.slice(start, start + ROWS_TO_TRY).filter((line) => !isComment(line));
  const headings = headingsOf(titles, delimiter, first, startWithRowNames(tried, delimiter));
  const names = headings[0]?.names ?? [];
  const width = names.length || filledWidth(cellsOf(first.text, delimiter));

  const [numbers, places] = [new Numbers(), new Numbers()];
  const [texts, blanks] = [new Map<number, Line>(), new Map<number, Line>()];
  const take = (line: Line): void => {
    const cells = cellsOfRow(line.text, delimiter, width);
    if (filledWidth(cells) === 0 || isComment(line)) return;
    if (cells.length < width || filledWidth(cells) > width) throw unevenRow(line, cells, width, first);
    places.push(line.number);
    for (let place = 0; place < width; place++) {
      const value = numbers.parse(cells[place], line.number);
      numbers.push(value);
      const faults = Number.isNaN(value) ? (BLANK.test(cells[place]) ? blanks : texts) : undefined;
      if (faults && !faults.has(place)) faults.set(place, { number: line.number, text: cells[place] });
    }
  };
  opening.slice(start).forEach(take);
  for (const line of rest) take(line);
  const values = numbers.finish(delimiter === ';');
  const rows = values.length / width;
  return {
    names,
    width,
    rows,
    hasRowNames: width > 1 && names[0] === '',
    rasterHeader: rasterHeaderIn(titles),
    lines: places.finish(),
    find: (name) => findColumn(headings, name),
    column(place, mayBeBlank) {
      const fault = texts.get(place) ?? (mayBeBlank ? undefined : blanks.get(place));
      if (fault) throw notANumber(fault.text, fault.number);
      return new Float64Array(rows).map((_, row) => values[row * width + place]);
    },
  };
}

/** Files that were edited by hand have tabs in some rows and spaces in others. */
function cellsOfRow(text: string, delimiter: string, width: number): string[] {
  const cells = cellsOf(text, delimiter);
  if (delimiter !== '\t' || (cells.length === width && cells.every((cell) => cell && !cell.includes(' '))))
    return cells;
  const words = cellsOf(text, SPACES);
  return words.length === width && words.every(isNumber) ? words : cells;
}

function unevenRow(line: Line, cells: readonly string[], width: number, first: Line): CaseError {
  if (!cells.some(isNumber)) {
    return lineError(line.number, `this is text, below numbers that start on line ${first.number}. Start it with #.`);
  }
  const remedy = 'Give every row the same columns, and put semicolons between numbers that have decimal commas.';
  return lineError(line.number, `${filledWidth(cells)} values, where the rows above have ${width}. ${remedy}`);
}

export function readTable(bytes: Uint8Array): Table {
  return tableOf(linesOf(decodeText(bytes)));
}
