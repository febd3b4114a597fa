import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import type { Vertex } from '../../mesh/formulas/file-contents.js';
import { readTable } from './table.js';

const MOST_POINTS = 100_000;

function pointsOf(bytes: Uint8Array): Vertex[] {
  const table = readTable(bytes);
  const named = ['x', 'y'].map((name) => table.find(name));
  const isNamed = named.every((place) => place >= 0);
  if (!isNamed && table.width !== 2) {
    const remedy = 'Give two, x and y, or name them in a first row. With decimal commas, put semicolons between.';
    throw new CaseError([], `it has ${table.width} column(s). ${remedy}`);
  }
  if (table.rows > MOST_POINTS) throw new CaseError([], `it has over ${MOST_POINTS} points. Thin them out.`);
  const [x, y] = (isNamed ? named : [0, 1]).map((place) => table.column(place));
  return range(table.rows).map((row) => [x[row], y[row]]);
}

/** Without repeated points, such as a last one that closes the loop. */
function loopOf(points: readonly Vertex[]): Vertex[] {
  const loop = points.filter((point, place) => String(point) !== String(points[(place + 1) % points.length]));
  if (loop.length < 3) throw new CaseError([], `it has ${loop.length} distinct points. An outline needs three.`);
  return loop;
}

/** A closed outline, from a row for each corner. */
export function readPolygon(bytes: Uint8Array): Vertex[] {
  return loopOf(pointsOf(bytes));
}

/**
 * Selig's form runs from the trailing edge round the nose and back. Lednicer's gives the number of points on the upper
 * and the lower side, and then each side from the nose. The result has a chord of 1.
 */
export function readAirfoil(bytes: Uint8Array): Vertex[] {
  const loop = loopOf(inSeligOrder(pointsOf(bytes)));
  const chord = chordOf(loop);
  if (!(chord > 0 && chord < Infinity)) throw new CaseError([], 'it has no chord. Give x first, along the chord.');
  return loop.map(([x, y]) => [x / chord, y / chord]);
}

function chordOf(points: readonly Vertex[]): number {
  const xs = points.map(([x]) => x);
  return xs.reduce((a, b) => Math.max(a, b)) - xs.reduce((a, b) => Math.min(a, b));
}

function inSeligOrder(points: readonly Vertex[]): readonly Vertex[] {
  const [[upper, lower], ...rest] = points;
  const areCounts = [upper, lower].every((count) => Number.isInteger(count) && count >= 2);
  if (areCounts && upper + lower === rest.length) {
    return [...rest.slice(0, upper).reverse(), ...rest.slice(upper)];
  }
  if (areCounts && rest.every(([, y]) => y < lower / 2)) {
    const cause = `it announces ${upper} and ${lower} points, and has ${rest.length}`;
    throw new CaseError([], `${cause}. Correct the two counts, or get the whole file.`);
  }
  if (Math.abs(points[0][0] - points[points.length - 1][0]) > chordOf(points) / 2) {
    const remedy =
      'List the points from the trailing edge round the nose and back, or give the count of each side first.';
    throw new CaseError([], `its points end far from where they start. ${remedy}`);
  }
  return points;
}
