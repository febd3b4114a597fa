import { CaseError, quote } from '../../base/errors.js';
import { decodeCodePage, type Decoded } from './code-pages.js';

/** A JavaScript string holds under 2^29 characters. */
const LARGEST_TEXT = 2 ** 28;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
const LOOKS_GROUPED = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** UTF-8 or UTF-16, with or without a byte-order mark, or else a code page. */
export function decode(bytes: Uint8Array): Decoded {
  if (bytes.length > LARGEST_TEXT) throw new CaseError([], 'it is over 256 MiB of text. Use a binary format.');
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  try {
    return {
      text: new TextDecoder(isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8', { fatal: true }).decode(bytes),
    };
  } catch {
    return decodeCodePage(bytes);
  }
}

export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).text;
}

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly text: string;
}

/** The lines that are not blank, whatever ends them. */
export function* linesOf(whole: string): Generator<Line> {
  let number = 0;
  for (const [, line] of whole.matchAll(/([^\r\n]*)(?:\r{0,3}\n|\r|$)/g)) {
    number++;
    // DOS ends a file with control-Z, and joined files have byte-order marks inside.
    const text = line.replaceAll('\x1a', '').replace(/[\ufeff\u200b]/g, '');
    if (text.trim()) yield { number, text };
  }
}

export function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function lineError(line: number, message: string): CaseError {
  return new CaseError([], `line ${line}: ${message}`);
}

function plainSigns(word: string): string {
  return word.replace(/[\u2212\u2013]/g, '-');
}

export function isNumber(word: string): boolean {
  return NUMBER.test(plainSigns(word));
}

/** Reads the numbers of one file, which may have decimal points or decimal commas but not both. */
export class Numbers {
  private readonly marked: Partial<Record<'.' | ',', Line>> = {};
  private isCommaSure = false;
  private store = new Float64Array(1024);
  private count = 0;

  /** NaN if the word is no finite number. Fortran's 1.0D-3 is one. */
  parse(word: string, line: number): number {
    const plain = plainSigns(word);
    if (!NUMBER.test(plain)) return NaN;
    if (plain.includes('.')) this.marked['.'] ??= { number: line, text: word };
    if (plain.includes(',')) {
      this.marked[','] ??= { number: line, text: word };
      this.isCommaSure ||= !LOOKS_GROUPED.test(plain);
    }
    const value = Number(plain) || Number(plain.replace(',', '.').replace(/d/i, 'e'));
    return Number.isFinite(value) ? value : NaN;
  }

  require(word: string | undefined, line: number): number {
    const value = this.parse(word ?? '', line);
    if (Number.isNaN(value)) throw notANumber(word ?? '', line);
    return value;
  }

  /** Memory grows with what the file holds, and not with what it claims. */
  push(value: number): void {
    if (this.count === this.store.length) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.count++] = value;
  }

  /** What was pushed, if the decimal mark is beyond doubt. */
  finish(commasAreDecimal = false): Float64Array {
    const { '.': point, ',': comma } = this.marked;
    if (comma && point) {
      const cause = `${quote(comma.text)} has a comma, and ${quote(point.text)} on line ${point.number} has a point`;
      throw lineError(comma.number, `${cause}. Use one decimal mark, and no thousands separators.`);
    }
    if (comma && !this.isCommaSure && !commasAreDecimal) {
      const cause = `the comma in ${quote(comma.text)} could mark decimals or thousands`;
      throw lineError(comma.number, `${cause}. Use decimal points, and no thousands separators.`);
    }
    return this.store.subarray(0, this.count);
  }
}

export function notANumber(word: string, line: number): CaseError {
  if (!word) return lineError(line, 'a number is missing. Fill it in.');
  const remedy = 'Write it as 1234.5 or 1.2e3, without units or thousands separators.';
  return lineError(line, `${quote(word)} is not a finite number. ${remedy}`);
}
