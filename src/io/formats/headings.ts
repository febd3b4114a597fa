import { CaseError, quote } from '../../base/errors.js';
import { SPACES, cellsOf, delimiterOf, filledWidth, isComment, isLikeNumber, ownCells } from './rows.js';
import { isNumber, lineError, notANumber, wordsOf, type Line } from './text.js';

/** A line above the numbers that could name the columns. */
export interface Heading {
  readonly line: Line;
  readonly names: readonly string[];
}

const UNIT_WORD = new RegExp(
  '^([kcmuµμnhdMG]?(m|s|g|Pa|N|J|W|K|l|L|Hz|mol|bar|T|V|A)|ft|feet|in|inch(es)?|mi|lb[fm]?|psi[ag]?|atm|slugs?|sec|min|hr?|' +
    '(kilo|centi|milli)?met(er|re)s?|seconds?|kelvin|pascals?|deg(rees?)?(_\\w+|[CFK])?|rad|[CFR]|kts?|knots|' +
    'chord|c|percent|none|units?|nondim|dimensionless|asl|msl)$',
);

const RASTER_WORD = /north|south|row|col|cell|spacing|origin|corner|\b([dnm][xy]|[xy](0|min|max|ll\w*|low\w*))\b/i;

/** As in "kg/m3", "(Pa)", "m s-1", "%" or "-". */
function isUnit(text: string): boolean {
  if (/^([-–=:%°]*|[([]?1[)\]]?)$/.test(text)) return true;
  if (/^(\(.*\)|\[.*\])$/.test(text)) return !isNumber(text.slice(1, -1));
  if (/^(?!n\/a)\p{L}+\d?\/\(?\p{L}|^\p{Script=Cyrillic}{1,3}$/iu.test(text)) return true;
  const words = text.match(/\p{L}[\p{L}_]*/gu) ?? [];
  const isKnown = (word: string): boolean =>
    [word, word.toLowerCase(), word.toUpperCase()].some((each) => UNIT_WORD.test(each));
  return (
    words.length > 0 &&
    words.every((word) => isKnown(word) || /^[a-z]?pa$/i.test(word)) &&
    !/^[-+.]?\d(?!\/)/.test(text)
  );
}

/** A name without its letter case and its unit. */
function plainName(name: string): string {
  const bare = wordsOf(name.split(/[([]/)[0]).join(' ');
  const [, first, rest] = /^(\w+)(?:,?\s+in\s+|\s+\/\s*|,?\s+)(.+)$/.exec(bare) ?? [];
  return (first && rest !== 'min' && isUnit(rest) ? first : bare).toLowerCase();
}

/** Words in brackets belong to the word before them. */
function withBrackets(words: readonly string[]): string[] {
  const names: string[] = [];
  let isOpen = false;
  for (const word of words) {
    if (isOpen || (/^[([]/.test(word) && /^[^([]/.test(names.at(-1) ?? ''))) names[names.length - 1] += ` ${word}`;
    else names.push(word);
    isOpen = /[)\]]/.test(word) ? false : isOpen || /[([]/.test(word);
  }
  return names;
}

/** A name may have spaces in it, if wider ones part the names, or if what follows them is a unit. */
function namesBetweenSpaces(text: string, width: number): string[] {
  const widelySpaced = text.trim().split(/\s{2,}|\t/);
  if (width > 1 && widelySpaced.length === width && !/["']/.test(text) && !wordsOf(text).some(isNumber))
    return widelySpaced;
  const names = withBrackets(cellsOf(text, SPACES));
  const arePairs = names.length === 2 * width && names.every((name, place) => place % 2 === 0 || isUnit(name));
  return arePairs ? names.flatMap((name, place) => (place % 2 ? [] : [`${name} ${names[place + 1]}`])) : names;
}

function namesIn({ text }: Line, delimiter: string, width: number): string[] {
  // NumPy writes names as a comment, with a delimiter of the user's choice.
  const bare = text.slice(0, 2 ** 20).replace(/^\s*[#%]/, '');
  const own =
    bare.includes(delimiter) && delimiter !== SPACES ? delimiter : delimiterOf(bare.replace(/\([^()]*\)/g, ''));
  const names = own === SPACES ? namesBetweenSpaces(bare, width) : cellsOf(bare, own);
  return names.slice(0, filledWidth(names));
}

/** A first row with a slip in it must not pass for a title, though a file may start with "4412 airfoil" or "NACA 0012". */
function refuseFaultyRows(titles: readonly Line[], delimiter: string, width: number): void {
  for (const line of titles.filter((title) => !isComment(title))) {
    const cells = ownCells(line);
    const isUnitRow = cells.every(isUnit);
    const hasWidth = namesIn(line, delimiter, width).length === width;
    const hasNumber = line.number > 1 ? cells.some(isNumber) : isNumber(cells[0] ?? '') && !/^\d{2,}$/.test(cells[0]);
    const startsAsRow = cells.slice(0, line.number > 1 ? 1 : 2).every(isNumber) && cells[0]?.includes('.');
    const isRow = cells.every(isLikeNumber)
      ? hasWidth || line.text.includes('.')
      : startsAsRow || (hasWidth && hasNumber && line === titles.at(-1));
    if (isRow && !isUnitRow) throw notANumber(cells.find((cell) => !isNumber(cell)) ?? '', line.number);
  }
}

/** The lines that could name the columns, the nearest first. R leaves out the name of a column of row names. */
export function headingsOf(titles: readonly Line[], delimiter: string, first: Line, hasRowNames: boolean): Heading[] {
  const cells = cellsOf(first.text, delimiter);
  refuseFaultyRows(titles, delimiter, cells.length);
  return titles.toReversed().flatMap((line, distance) => {
    const given = namesIn(line, delimiter, cells.length);
    const names = hasRowNames && distance === 0 && given.length === cells.length - 1 ? ['', ...given] : given;
    return names.length >= filledWidth(cells) && names.length <= cells.length ? [{ line, names }] : [];
  });
}

/** The place of a column, or -1. Between its name and its numbers there may be only units and comments. */
export function findColumn(headings: readonly Heading[], name: string): number {
  for (const spell of [String, plainName]) {
    for (const [distance, { names }] of headings.entries()) {
      const places = names.flatMap((each, place) => (spell(each) === spell(name) ? [place] : []));
      if (places.length === 0) continue;
      if (places.length > 1)
        throw new CaseError([], `${places.length} columns are called "${name}". Rename all but one.`);
      const stray = headings
        .slice(0, distance)
        .find(({ line, names }) => !isComment(line) && !isUnit(names[places[0]] ?? ''));
      if (!stray) return places[0];
      const cause = `${quote(stray.names[places[0]])} is neither a number nor a unit`;
      throw lineError(stray.line.number, `${cause}. Correct it, or start the line with # to leave it out.`);
    }
  }
  return -1;
}

/** The first of several lines such as "north: 20" or "3 ncols". A raster's header, skipped, would turn it upside down. */
export function rasterHeaderIn(titles: readonly Line[]): Line | undefined {
  const keyed = titles.filter((line) => {
    const words = line.text.split(/[\s:=,;]+/).filter(Boolean);
    return !isComment(line) && words.length <= 3 && words.some(isNumber);
  });
  const isOfRaster = keyed.length > 3 || (keyed.length > 1 && keyed.some(({ text }) => RASTER_WORD.test(text)));
  return isOfRaster ? keyed[0] : undefined;
}
