import { CaseError } from '../../base/errors.js';
import { Numbers, decodeText, isNumber, lineError, linesOf, notANumber, wordsOf, type Line } from './text.js';

/** Rows of numbers, from CSV or from columns of text. */
export interface Table {
  /** Empty if no row names the columns. */
  readonly names: readonly string[];
  readonly width: number;
  readonly rows: number;
  /** The place of a column, whatever its letter case and unit, or -1. */
  find(name: string): number;
  /** Text is an error, but only in a column that is used. A blank is NaN if `mayBeBlank`. */
  column(place: number, mayBeBlank?: boolean): Float64Array;
}

const SPACES = ' ';
const BLANK = /^(|nan|na|n\/a|#n\/a|null)$/i;
const MOST_TITLE_LINES = 1000;

function delimiterOf(text: string): string {
  const bare = text.replace(/"[^"]*"/g, '0').trim();
  const marked = [';', '\t', '|'].find((delimiter) => bare.includes(delimiter));
  if (marked) return marked === '\t' && /,\s|\d +[-+.\d]/.test(bare) ? delimiterOf(bare.replaceAll('\t', ' ')) : marked;
  // In "0,5 1,5" the commas are decimal.
  const hasDecimalCommas =
    /\s/.test(bare) && wordsOf(bare).every((word) => isNumber(word) && /^[^,].*[^,]$|^\d$/.test(word));
  return bare.includes(',') && !hasDecimalCommas ? ',' : SPACES;
}

function cellsOf(text: string, delimiter: string): string[] {
  const split = (part: string): string[] => (delimiter === SPACES ? wordsOf(part) : part.split(delimiter));
  if (!/["']/.test(text)) return split(text).map((cell) => cell.trim());
  // Quoted text stands aside while the line is split.
  const quoted: string[] = [];
  const cells = split(text.replaceAll('\0', '').replace(/"([^"]*)"/g, (_, inner) => `\0${quoted.push(inner) - 1}\0`));
  return cells.map((cell) =>
    cell
      .replace(/\0(\d+)\0/g, (_, place) => quoted[place])
      .trim()
      .replace(/^'|'$/g, ''),
  );
}

function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

function isData({ text }: Line): boolean {
  const delimiter = delimiterOf(text);
  const cells = cellsOf(text, delimiter).filter((cell) => !BLANK.test(cell));
  const numbers = cells.filter(isNumber).length;
  // "NACA 0012" is a title, and "inlet,12" is a row.
  return numbers > 0 && (delimiter === SPACES ? numbers === cells.length : 2 * numbers >= cells.length);
}

function isComment({ text }: Line): boolean {
  // A spreadsheet's #N/A or #DIV/0! is a value.
  return /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/|```)/.test(text);
}

/** A name without its letter case and its unit in brackets. */
function plainName(name: string): string {
  return name.split(/[([]/)[0].trim().toLowerCase();
}

/** A first row with a slip in it must not pass for a title, though a file may start with "4412 airfoil" or "NACA 0012". */
function isFaultyRow(cells: readonly string[], line: number): boolean {
  return line > 1 ? cells.some(isNumber) : isNumber(cells[0]) && !/^\d{2,}$/.test(cells[0]);
}

/** The lines above the numbers that could name the columns, the nearest first. */
function headersOf(titles: readonly Line[], delimiter: string, first: Line): string[][] {
  const cells = cellsOf(first.text, delimiter);
  const headers = titles.toReversed().map(({ text }) => {
    // NumPy writes names as a comment, with a delimiter of the user's choice.
    const bare = text.replace(/^\s*[#%]/, '');
    const names = cellsOf(bare, bare.includes(delimiter) && delimiter !== SPACES ? delimiter : delimiterOf(bare));
    return names.slice(0, filledWidth(names));
  });
  const above = titles.at(-1);
  if (above && !isComment(above) && headers[0].length === cells.length && isFaultyRow(headers[0], above.number)) {
    throw notANumber(headers[0].find((cell) => !isNumber(cell)) ?? '', above.number);
  }
  return headers.filter(({ length }) => length >= filledWidth(cells) && length <= cells.length);
}

/** Takes commas, semicolons, tabs, bars or spaces between cells, and titles, comments and blank rows about them. */
export function readTable(bytes: Uint8Array): Table {
  const numbers = new Numbers();
  const titles: Line[] = [];
  const [texts, blanks] = [new Map<number, Line>(), new Map<number, Line>()];
  let [delimiter, width, headers] = ['', 0, [] as string[][]];
  for (const line of linesOf(decodeText(bytes))) {
    if (!delimiter && (isComment(line) || !isData(line))) {
      if (titles.push(line) > MOST_TITLE_LINES) break;
      continue;
    }
    if (!delimiter) {
      delimiter = delimiterOf(line.text);
      headers = headersOf(titles, delimiter, line);
      width = headers[0]?.length ?? filledWidth(cellsOf(line.text, delimiter));
    }
    const cells = cellsOf(line.text, delimiter);
    if (filledWidth(cells) === 0 || isComment(line)) continue;
    if (cells.length < width || filledWidth(cells) > width) {
      const remedy = 'Give every row the same columns, and put semicolons between numbers that have decimal commas.';
      throw lineError(line.number, `${filledWidth(cells)} values, where the rows above have ${width}. ${remedy}`);
    }
    for (let place = 0; place < width; place++) {
      const value = numbers.parse(cells[place], line.number);
      numbers.push(value);
      const faults = Number.isNaN(value) ? (BLANK.test(cells[place]) ? blanks : texts) : undefined;
      if (faults && !faults.has(place)) faults.set(place, { number: line.number, text: cells[place] });
    }
  }
  if (!delimiter) throw new CaseError([], 'it has no row of numbers. Give numbers without units, a row to a line.');
  const values = numbers.finish(delimiter === ';');
  const rows = values.length / width;
  return {
    names: headers[0] ?? [],
    width,
    rows,
    find(name) {
      const same = (spell: (text: string) => string): number[] =>
        headers
          .map((names) => names.flatMap((each, place) => (spell(each) === spell(name) ? [place] : [])))
          .find(({ length }) => length) ?? [];
      const places = same(String).length ? same(String) : same(plainName);
      if (places.length > 1)
        throw new CaseError([], `${places.length} columns are called "${name}". Rename all but one.`);
      return places[0] ?? -1;
    },
    column(place, mayBeBlank) {
      const fault = texts.get(place) ?? (mayBeBlank ? undefined : blanks.get(place));
      if (fault) throw notANumber(fault.text, fault.number);
      return new Float64Array(rows).map((_, row) => values[row * width + place]);
    },
  };
}
