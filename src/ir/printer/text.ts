import type { Kernel } from '../kernel/kernel.js';

/** Rows of text in columns, indented. A row may be short. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows
    .map((row) => `  ${row.map((text, column) => text.padEnd(widths[column])).join('  ')}`.trimEnd())
    .join('\n');
}

export function byteSize(bytes: number): string {
  const power = Math.min(3, Math.max(1, Math.floor(Math.log2(bytes) / 10)));
  return `${(bytes / 1024 ** power).toFixed(1)} ${'KMG'[power - 1]}iB`;
}

/** The first and last index along each axis, as in `0..63, -2..33`. */
export function printRegion({ region: { start, size }, list, lineAxis }: Kernel, dimensions: number): string {
  if (list) return 'listed cells';
  const span = (first: number, axis: number): string =>
    axis === lineAxis ? `${size[axis]} per line` : size[axis] > 1 ? `${first}..${first + size[axis] - 1}` : `${first}`;
  return start.slice(0, dimensions).map(span).join(', ');
}
