import { CaseError, quote, suggest } from '../../base/errors.js';
import type { Lattice } from '../../mesh/formulas/file-contents.js';
import { rasterLattice, type PixelAxis } from './lattice.js';
import { Numbers, decodeText, isNumber, lineError, linesOf, wordsOf, type Line } from './text.js';

/** The format's own default. */
const NO_DATA = -9999;
const KEYS = [
  ...['ncols', 'nrows', 'xllcorner', 'yllcorner', 'xllcenter', 'yllcenter', 'xlower', 'ylower'],
  ...['cellsize', 'dx', 'dy', 'nodata_value'],
];
const OTHER_NAMES = new Map(
  Object.entries({ mx: 'ncols', my: 'nrows', xll: 'xlower', yll: 'ylower', nodata: 'nodata_value' }),
);
/** GeoClaw reads its header by place, so the words after the numbers may be any. */
const GEOCLAW_ORDER = ['ncols', 'nrows', 'xlower', 'ylower', 'cellsize', 'nodata_value'];
const COUNT_LINE =
  /^[ \t"]*((ncols|nrows)[ \t"=:,;]+(?![ \t"=:,;a-z])|mx[ \t=:]+\d|\d+[ \t"=:#!,;]+(ncols|nrows|mx|my)\b)/im;

export function isEsriAscii(bytes: Uint8Array): boolean {
  return COUNT_LINE.test(decodeText(bytes.subarray(0, 2 ** 14)).replaceAll('\0', ''));
}

function axisOf(header: ReadonlyMap<string, number>, name: 'x' | 'y'): PixelAxis {
  const need = (...keys: string[]): string => {
    const given = keys.filter((key) => header.has(key));
    if (given.length === 1) return given[0];
    const cause = given.length ? `has both ${given.join(' and ')}. Keep one` : `has no ${keys.join(' or ')}. Add it`;
    throw new CaseError([], `its header ${cause}.`);
  };
  const keys = [
    need(name === 'x' ? 'ncols' : 'nrows'),
    need('cellsize', `d${name}`),
    need(`${name}llcorner`, `${name}llcenter`, `${name}lower`),
  ];
  const [count, size, lowest] = keys.map((key) => header.get(key) as number);
  if (!Number.isInteger(count) || count < 1)
    throw new CaseError([], `${keys[0]} is ${count}. Give a whole number from 1.`);
  if (size <= 0) throw new CaseError([], `${keys[1]} is ${size}. Make it positive.`);
  const first = keys[2].endsWith('corner') ? lowest + size / 2 : lowest;
  return name === 'x' ? { count, first, step: size } : { count, first: first + (count - 1) * size, step: -size };
}

function keyOf(word: string): string {
  const key = word.toLowerCase().replace('centre', 'center');
  return OTHER_NAMES.get(key) ?? key;
}

const isValue = (word: string): boolean => isNumber(word) || /^-?nan$/i.test(word);

/** The key of a line and its values, which may come first. Undefined for a line of values alone. */
function entryOf({ number, text }: Line, place: number): [key: string, values: string[]] | undefined {
  const words = wordsOf(text.replace(/["=:#!;]|,(?!\d)|(?<!\d),/g, ' ').replace(/(?<=[a-z]),/i, ' '));
  const named = words.findIndex((word) => !isValue(word));
  if (named < 0 || !/^[a-z(]/i.test(words[named])) return undefined;
  const key = keyOf(words[named]);
  if (KEYS.includes(key)) return [key, named > 0 ? words.slice(0, named) : words.slice(1)];
  if (named > 0 && place >= GEOCLAW_ORDER.length) return undefined;
  const isOnlyWord = named > 0 && named <= 2 && words.slice(named).every((word) => !isValue(word));
  if (isOnlyWord && !/corner/i.test(text)) return [GEOCLAW_ORDER[place], words.slice(0, named)];
  throw lineError(number, `unknown key ${quote(words[named])}. ${suggest(key, KEYS)}`);
}

/**
 * An ESRI ASCII raster, or GeoClaw's topography of type 2 or 3, whose `xlower` is the place of the first value. The
 * first row is the northernmost, and rows may run over several lines.
 */
export function readEsriAscii(bytes: Uint8Array): Lattice {
  const [header, numbers] = [new Map<string, number>(), new Numbers()];
  const valueOf = (word: string, line: number): number => (/^-?nan$/i.test(word) ? NaN : numbers.require(word, line));
  let [isHeader, entries] = [true, 0];
  for (const line of linesOf(decodeText(bytes))) {
    const { number, text } = line;
    const words = wordsOf(text.replaceAll('"', ' '));
    // Titles come before the header.
    if (words[0].startsWith('#') || (entries === 0 && !KEYS.includes(keyOf(words[0])) && !COUNT_LINE.test(text)))
      continue;
    const entry: ReturnType<typeof entryOf> = isHeader ? entryOf(line, entries++) : undefined;
    isHeader = entry !== undefined;
    if (!entry) {
      for (const word of words) numbers.push(valueOf(word, number));
      continue;
    }
    const [key, values] = entry;
    const keys = values.length === 2 && (key === 'cellsize' || key === 'dx') ? ['dx', 'dy'] : [key];
    if (header.has(key) || values.length !== keys.length) throw lineError(number, `give ${key} once, with one number.`);
    keys.forEach((each, place) =>
      header.set(
        each,
        key === 'nodata_value' ? valueOf(values[place], number) : numbers.require(values[place], number),
      ),
    );
  }
  const [x, y] = [axisOf(header, 'x'), axisOf(header, 'y')];
  const pixels = numbers.finish();
  if (pixels.length !== x.count * y.count) {
    const cause = `it has ${pixels.length} values, and its header says ${x.count} x ${y.count}`;
    throw new CaseError([], `${cause}. Correct ncols and nrows, or get the whole file.`);
  }
  // Programs print the lowest f32 with more digits in one place than in another.
  const noData = Math.fround(header.get('nodata_value') ?? NO_DATA);
  return rasterLattice(
    x,
    y,
    pixels.map((value) => (Math.fround(value) === noData || (noData < -1e38 && value < -1e38) ? NaN : value)),
  );
}
