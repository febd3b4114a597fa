import { utf8 } from './bytes.js';

export type Columns = Readonly<Record<string, ArrayLike<number> | readonly string[]>>;

/** Rows that lack a name have NaN in its column. */
export function columnsOfRows(rows: readonly Readonly<Record<string, number>>[]): Columns {
  const names = [...new Set(rows.flatMap(Object.keys))];
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name] ?? NaN)]));
}

const ROWS_AT_ONCE = 4096;

/** The fewest digits that read back as the same f32. */
export function shortestSingle(value: number): number {
  for (let digits = 6; ; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (digits === 9 || Math.fround(shorter) === value) return shorter;
  }
}

/** A spreadsheet would run a cell that starts like a formula. */
function spellText(text: string): string {
  return /^(\w[\w./=-]*)?$/.test(text) ? text : `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
}

/** The parts of a CSV file with a row of names. Numbers read back exactly, and NaN is an empty cell. */
export function* encodeCsv(table: Columns): Generator<Uint8Array> {
  const columns = Object.values(table);
  const spellers = columns.map((column) =>
    column instanceof Float32Array ? (value: number) => String(shortestSingle(value)) : String,
  );
  yield utf8(`${Object.keys(table).map(spellText).join(',')}\n`);
  for (let row = 0, rows = columns[0]?.length ?? 0; row < rows;) {
    let text = '';
    for (const end = Math.min(rows, row + ROWS_AT_ONCE); row < end; row++) {
      const cells = columns.map((column, place) => {
        const value = column[row];
        return typeof value === 'string' ? spellText(value) : Number.isNaN(value) ? '' : spellers[place](value);
      });
      text += `${cells.join(',')}\n`;
    }
    yield utf8(text);
  }
}
