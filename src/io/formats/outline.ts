import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { readTable, type Table } from './table.js';
import { lineError } from './text.js';

export type Point = readonly [number, number];

/** Points in the order of a file, and the line of each. */
export interface Trace {
  readonly points: readonly Point[];
  readonly lines: ArrayLike<number>;
}

export const MOST_POINTS = 100_000;

export function tooManyPoints(): CaseError {
  return new CaseError([], `it has over ${MOST_POINTS} points. Thin them out.`);
}

export function traceOf(table: Table): Trace {
  const named = ['x', 'y'].map((name) => table.find(name));
  const isNamed = named.every((place) => place >= 0);
  const labels = table.width > 2 && table.hasRowNames ? 1 : 0;
  if (!isNamed && table.width !== labels + 2) {
    const remedy = 'Give two, x and y, or name them in a first row. With decimal commas, put semicolons between.';
    throw new CaseError([], `it has ${table.width} column(s). ${remedy}`);
  }
  if (table.rows > MOST_POINTS) throw tooManyPoints();
  const [x, y] = (isNamed ? named : [labels, labels + 1]).map((place) => table.column(place));
  return { points: range(table.rows).map((row) => [x[row], y[row]]), lines: table.lines };
}

function distance([ax, ay]: Point, [bx, by]: Point): number {
  return Math.hypot(bx - ax, by - ay);
}

export function secondLoop(line: number): CaseError {
  const remedy =
    'Give each loop a file and a body of its own. If it is one loop, remove the gap or the repeated point.';
  return lineError(line, `a second loop starts here. ${remedy}`);
}

/**
 * A loop has ended where its first point comes again. It has also ended at a gap between the lines, unless its own
 * start is further off than the next point and than any side so far, as halfway round an airfoil.
 */
export function requireOneLoop({ points, lines }: Trace): void {
  const pitch = range(points.length - 1).reduce((least, row) => Math.min(least, lines[row + 1] - lines[row]), Infinity);
  let [longest, sides] = [0, 0];
  for (let next = 1; next + 2 < points.length; next++) {
    const [step, home] = [points[next], points[0]].map((point) => distance(points[next - 1], point));
    const isGap = lines[next] - lines[next - 1] > pitch && step > 0;
    if (sides >= 2 && (home === 0 || (isGap && home <= Math.max(step, longest)))) throw secondLoop(lines[next]);
    [longest, sides] = [Math.max(longest, step), sides + Math.sign(step)];
  }
}

/** Without repeated points, such as a last one that closes the loop. */
export function loopOf(points: readonly Point[]): Point[] {
  const loop = points.filter((point, place) => String(point) !== String(points[(place + 1) % points.length]));
  if (loop.length < 3) throw new CaseError([], `it has ${loop.length} distinct points. An outline needs three.`);
  return loop;
}

/** A closed outline, from a row for each corner. */
export function readPolygon(bytes: Uint8Array): Point[] {
  const trace = traceOf(readTable(bytes));
  requireOneLoop(trace);
  return loopOf(trace.points);
}
