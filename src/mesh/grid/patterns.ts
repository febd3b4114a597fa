import { range } from '../../base/lists.js';

/** An irregular grid of Liska, Váchal and Wendroff (2021), section 4. */
export interface Pattern {
  /** The numbers of cells that it has, in words. */
  readonly counts: string;
  fits(cells: number): boolean;
  /** The widths of the cells, in any unit. */
  widths(cells: number): number[];
}

function reverseBits(value: number, bits: number): number {
  return range(bits).reduce((reversed, bit) => 2 * reversed + ((value >> bit) & 1), 0);
}

export const PATTERNS: ReadonlyMap<string, Pattern> = new Map<string, Pattern>([
  [
    'pike',
    {
      counts: 'a multiple of 4',
      fits: (cells) => cells % 4 === 0,
      widths: (cells) => range(cells).map((cell) => (cell % 4 < 2 ? 1 : 3)),
    },
  ],
  [
    'cluster',
    {
      counts: 'a multiple of 19',
      fits: (cells) => cells % 19 === 0,
      widths: (cells) => range(cells).map((cell) => (Math.floor(cell / (cells / 19)) % 9 === 0 ? 8 : 1)),
    },
  ],
  [
    'van-der-corput',
    {
      counts: '2 less than a power of 2, such as 30, 62 or 126',
      fits: (cells) => Number.isInteger(Math.log2(cells + 2)),
      widths: (cells) => range(cells).map((cell) => reverseBits(cells + 3 + cell, Math.log2(cells + 2) + 1)),
    },
  ],
]);
