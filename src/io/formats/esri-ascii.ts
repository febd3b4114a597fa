import { CaseError, quote, suggest } from '../../base/errors.js';
import { rasterLattice, type Lattice, type PixelAxis } from './lattice.js';
import { Numbers, decodeText, lineError, linesOf, wordsOf } from './text.js';

const KEYS = [
  ...['ncols', 'nrows', 'xllcorner', 'yllcorner', 'xllcenter', 'yllcenter'],
  ...['cellsize', 'dx', 'dy', 'nodata_value'],
];
/** The format's own default. */
const NO_DATA = -9999;

export function isEsriAscii(bytes: Uint8Array): boolean {
  return /^[ \t"]*(ncols|nrows)[ \t"]/im.test(decodeText(bytes.subarray(0, 2048)).replaceAll('\0', ''));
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
    need(`${name}llcorner`, `${name}llcenter`),
  ];
  const [count, size, lowest] = keys.map((key) => header.get(key) as number);
  if (!Number.isInteger(count) || count < 1)
    throw new CaseError([], `${keys[0]} is ${count}. Give a whole number from 1.`);
  if (size <= 0) throw new CaseError([], `${keys[1]} is ${size}. Make it positive.`);
  const first = keys[2].endsWith('corner') ? lowest + size / 2 : lowest;
  return name === 'x' ? { count, first, step: size } : { count, first: first + (count - 1) * size, step: -size };
}

/** An ESRI ASCII raster. Its first row is the northernmost, and rows may run over several lines. */
export function readEsriAscii(bytes: Uint8Array): Lattice {
  const [header, numbers] = [new Map<string, number>(), new Numbers()];
  const valueOf = (word: string, line: number): number => (/^-?nan$/i.test(word) ? NaN : numbers.require(word, line));
  let isHeader = true;
  for (const { number, text } of linesOf(decodeText(bytes))) {
    const words = wordsOf(text.replaceAll('"', ' '));
    const key = words[0].toLowerCase().replace('centre', 'center');
    // Titles come before the header.
    if (key.startsWith('#') || (header.size === 0 && !KEYS.includes(key))) continue;
    isHeader &&= /^(?!nan$)[a-z]/.test(key);
    if (!isHeader) {
      for (const word of words) numbers.push(valueOf(word, number));
      continue;
    }
    if (!KEYS.includes(key)) throw lineError(number, `unknown key ${quote(words[0])}. ${suggest(key, KEYS)}`);
    if (header.has(key) || words.length !== 2) throw lineError(number, `give ${key} once, with one number after it.`);
    header.set(key, key === 'nodata_value' ? valueOf(words[1], number) : numbers.require(words[1], number));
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
