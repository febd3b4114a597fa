import { CaseError } from '../../base/errors.js';
import {
  MOST_POINTS,
  loopOf,
  requireOneLoop,
  secondLoop,
  tooManyPoints,
  traceOf,
  type Point,
  type Trace,
} from './outline.js';
import { isComment, isLikeNumber, ownCells } from './rows.js';
import { tableOf } from './table.js';
import { decodeText, isNumber, linesOf, type Line } from './text.js';

/** MSES puts this pair between the elements of a wing. */
const NEXT_ELEMENT = 999;

/** The lines that a table of the points is made of: without the title, bounds, or closing notes. */
function linesOfPoints(bytes: Uint8Array): Line[] {
  const lines: Line[] = [];
  for (const line of linesOf(decodeText(bytes))) if (lines.push(line) > 2 * MOST_POINTS) throw tooManyPoints();
  const cells = lines.map((line) => (isComment(line) ? [] : ownCells(line)));
  const isRow = (words: readonly string[] = []): boolean => words.length > 1 && words.every(isNumber);
  const first = cells.findIndex(isRow);
  if (first < 0) return lines;
  const last = cells.findLastIndex(
    (words) => isRow(words) || (words.length > 2 && words.length === cells[first].length && isRow(words.slice(0, 2))),
  );
  // MSES gives the four bounds of its grid before the points.
  const bounds = cells[first].length === 4 && cells[first + 1]?.length === 2 ? first : -1;
  /** A point that is damaged or cut short stays, to be reported. */
  const mayBePoint = (words: readonly string[]): boolean =>
    words.slice(0, 2).some((word) => /[.,]/.test(word)) &&
    (words.length > 2 ? isRow(words.slice(0, 2)) : isNumber(words[0]) || words.every(isLikeNumber));
  const isTitle =
    first > 0 &&
    !cells[0].some((word) => /^[xy]\b/i.test(word)) &&
    !isComment(lines[0]) &&
    !(cells[0].length > 1 && mayBePoint(cells[0]));
  const pitch = last > 0 ? lines[last].number - lines[last - 1].number : 1;
  const isCut = lines[last + 1]?.number - lines[last].number <= pitch && mayBePoint(cells[last + 1]);
  return lines.slice(0, last + (isCut ? 2 : 1)).filter((_, place) => place !== bounds && !(place === 0 && isTitle));
}

function spanOf(points: readonly Point[]): [number, number] {
  const xs = points.map(([x]) => x);
  return [xs.reduce((a, b) => Math.min(a, b), Infinity), xs.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function chordOf(points: readonly Point[]): number {
  const [nose, tail] = spanOf(points);
  return tail - nose;
}

function endsWhereItStarts(points: readonly Point[]): boolean {
  return points.length > 2 && Math.abs(points[0][0] - points[points.length - 1][0]) <= chordOf(points) / 2;
}

function joinSides(points: readonly Point[], firstCount: number): Point[] {
  return [...points.slice(0, firstCount).reverse(), ...points.slice(firstCount)];
}

/** The count of the first of two sides that run the same way from end to end. */
function firstSideCount(points: readonly Point[]): number | undefined {
  const way = Math.sign(points[points.length - 1][0] - points[0][0]);
  const chord = chordOf(points);
  const turns = points.flatMap(([x], place) =>
    place > 0 && way * (x - points[place - 1][0]) < -0.02 * chord ? [place] : [],
  );
  const areWhole = [points.slice(0, turns[0]), points.slice(turns[0])].every((side) => chordOf(side) > 0.9 * chord);
  return turns.length === 1 && areWhole ? turns[0] : undefined;
}

function inSeligOrder({ points, lines }: Trace): readonly Point[] {
  const between = points.findIndex((point) => point.every((value) => value === NEXT_ELEMENT));
  if (between > 0 && between < points.length - 1) throw secondLoop(lines[between + 1]);
  if (between > 0) return inSeligOrder({ points: points.slice(0, -1), lines });
  const [[upper, lower], ...rest] = points;
  const areCounts = [upper, lower].every((count) => Number.isInteger(count) && count >= 2);
  if (areCounts && upper + lower === rest.length) return joinSides(rest, upper);
  if (areCounts && rest.every(([, y]) => y < lower / 2)) {
    // As in "63 412", a title.
    if (lines[0] === 1 && endsWhereItStarts(rest))
      return inSeligOrder({ points: rest, lines: Array.from(lines).slice(1) });
    const cause = `it announces ${upper} and ${lower} points, and has ${rest.length}`;
    throw new CaseError([], `${cause}. Correct the two counts, or get the whole file.`);
  }
  const count = endsWhereItStarts(points) ? undefined : firstSideCount(points);
  if (count !== undefined) return joinSides(points, count);
  requireOneLoop({ points, lines });
  if (points.length < 3 || endsWhereItStarts(points)) return points;
  const remedy = 'Get the whole file, or list the points from the trailing edge round the nose and back.';
  throw new CaseError([], `its points end far from where they start. ${remedy}`);
}

/**
 * Selig's form runs from the trailing edge round the nose and back. Lednicer's gives each side from the nose, with or
 * without the number of points on each first. The result has a chord of 1.
 */
export function readAirfoil(bytes: Uint8Array): Point[] {
  const loop = loopOf(inSeligOrder(traceOf(tableOf(linesOfPoints(bytes)))));
  const chord = chordOf(loop);
  if (!(chord > 0 && chord < Infinity)) throw new CaseError([], 'it has no chord. Give x first, along the chord.');
  return loop.map(([x, y]) => [x / chord, y / chord]);
}
