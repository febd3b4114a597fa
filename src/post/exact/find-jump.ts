import { CaseError, type Path } from '../../base/errors.js';
import { product } from '../../base/lists.js';
import { cellCentre, cellWidth, describePosition, type Grid } from '../../mesh/grid/grid.js';
import { positionOf, probeOf, sampleOn } from './sample.js';
import type { ExactContext } from './solution.js';

/** Two constant states, by their primitive variables, that meet on a plane across an axis. */
export interface Jump {
  readonly axis: number;
  readonly at: number;
  readonly left: readonly number[];
  readonly right: readonly number[];
}

/** Five searches through this many points narrow a cell down to rounding. */
const SEARCH_POINTS = 1024;

/** Reads the jump from the initial data. Its place is the expression's own, which need not be on a face. */
export function findJump({ grid, equation, initial }: ExactContext, path: Path): Jump {
  const sample = (on: Grid): Float64Array[] => sampleOn(on, equation, 0, (point) => initial.primitivesAt(point));
  const probe = probeOf({ cells: grid.cells, lower: grid.lower, upper: grid.upper });
  const arrays = sample(probe);
  const [left, right] = [0, -1].map((cell) => arrays.map((array) => array.at(cell) as number));
  const holds = (state: readonly number[], values: Float64Array[], cell: number): boolean =>
    state.every((value, variable) => Object.is(values[variable][cell] + 0, value + 0));
  const firstOther = (values: Float64Array[]): number => values[0].findIndex((_, cell) => !holds(left, values, cell));
  const refusal = (cause: string): CaseError =>
    new CaseError(
      path,
      `the initial data are not two constant states that meet across one axis: ${cause}. ` +
        'Give "at", "left" and "right", or the solution by expressions.',
    );

  const first = firstOther(arrays);
  if (first < 0) throw refusal('they are the same everywhere');
  const strides = probe.cells.map((_, axis) => product(probe.cells.slice(0, axis)));
  const axis = strides.findLastIndex((stride) => stride <= first);
  const indexOf = (cell: number): number => Math.floor(cell / strides[axis]) % probe.cells[axis];
  const stray = arrays[0].findIndex((_, cell) => !holds(indexOf(cell) < indexOf(first) ? left : right, arrays, cell));
  if (stray >= 0) throw refusal(`see ${describePosition(positionOf(probe, stray))}`);

  let [low, width] = [cellCentre(probe, axis, indexOf(first) - 1), cellWidth(probe, axis)];
  for (let search = 0; search < 5; search++) {
    const line = {
      cells: grid.cells.map((_, other) => (other === axis ? SEARCH_POINTS : 1)),
      lower: grid.lower.with(axis, low),
      upper: grid.upper.with(axis, low + width),
    };
    const found = firstOther(sample(line));
    width /= SEARCH_POINTS;
    low += ((found < 0 ? SEARCH_POINTS : found) - 0.5) * width;
  }
  return { axis, at: low + width / 2, left, right };
}
