import { isNumber, wordsOf, type Line } from './text.js';

/** Stands for any run of white space. */
export const SPACES = ' ';
export const BLANK = /^(|nan|na|n\/a|#n\/a|null)$/i;
const LONGEST_NOTE_LINES = 100;
const OPEN_QUOTE = /(^|[,;|\s])"[^"]*$/;

/** Joins the lines of a quoted cell. A quote that nothing closes, or that is within a cell as in 5", is plain text. */
export function* rowsOf(lines: Iterable<Line>): Generator<Line> {
  let held: Line[] = [];
  const hasOddQuotes = ({ text }: Line): boolean => text.includes('"') && text.split('"').length % 2 === 0;
  const opens = (line: Line): boolean => hasOddQuotes(line) && OPEN_QUOTE.test(line.text.replaceAll('""', ''));
  for (const line of lines) {
    if (held.length > 0 && /^([^"]|"")*"(?!")(\s|[,;|]|$)/.test(line.text.slice(0, 2 ** 16))) {
      const joined = { number: held[0].number, text: [...held, line].map(({ text }) => text).join(' ') };
      held = opens(joined) ? [joined] : [];
      if (held.length === 0) yield joined;
    } else if (held.length > 0 && held.length < LONGEST_NOTE_LINES && !hasOddQuotes(line)) {
      held.push(line);
    } else {
      yield* held;
      held = opens(line) && !isComment(line) ? [line] : [];
      if (held.length === 0) yield line;
    }
  }
  yield* held;
}

/** Whether a mark is only text in a note of a row that commas part, as in "0,1,left; cold". */
function isInNote(text: string, mark: string): boolean {
  const cells = text.split(mark).map((cell) => cell.trim());
  const numbersIn = (cell: string): number => cell.split(',').filter((part) => isNumber(part.trim())).length;
  if (!cells.some(isNumber)) return cells.some((cell) => cell.includes(',') && numbersIn(cell) > 0);
  return cells[0].split(',').length > 2 && numbersIn(cells[0]) > 1;
}

export function delimiterOf(text: string): string {
  const bare = text.replace(/"[^"]*"/g, '0').trim();
  const marked = [';', '\t', '|'].find((mark) => bare.includes(mark) && !isInNote(bare, mark));
  if (marked === '\t' && /,\s|\d +[-+.\d]/.test(bare) && !/[a-z]{2}/i.test(bare)) {
    return delimiterOf(bare.replaceAll('\t', ' '));
  }
  if (marked) return marked;
  // In "0,5 1,5" the commas are decimal.
  const hasDecimalCommas =
    /\s/.test(bare) && wordsOf(bare).every((word) => isNumber(word) && /^[^,].*[^,]$|^\d$/.test(word));
  return bare.includes(',') && !hasDecimalCommas ? ',' : SPACES;
}

export function cellsOf(text: string, delimiter: string): string[] {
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

export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The cells of a line by its own delimiter, less the empty ones. */
export function ownCells({ text }: Line): string[] {
  return cellsOf(text, delimiterOf(text)).filter(Boolean);
}

export function isComment({ text }: Line): boolean {
  // A spreadsheet's #N/A or #DIV/0! is a value.
  return /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/|```)/.test(text);
}

/** A number, or what a slip, a unit or a spreadsheet has made of one: "-O.5", "0.5m", "(0.002)", "#REF!". */
export function isLikeNumber(cell: string): boolean {
  const isDateOrTime = /^(\d{1,4}([-/.])\d{1,2}\2\d{2,4}|\d{4}-\d\d|\d\d?:\d\d)(?![.\d])/.test(cell);
  return (
    !isDateOrTime && /^[-+\u2212([$]{0,2}([.,]?\d|[OolI][.,][OolI\d])|^#[A-Z/0]+[!?]$|^[-+]?inf(inity)?$/.test(cell)
  );
}
