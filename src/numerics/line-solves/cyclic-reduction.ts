import { range } from '../../base/lists.js';
import { select } from '../../ir/expression/functions.js';
import type { Storage } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Region } from '../../ir/fields/layout.js';
import { argument, type Kernel } from '../../ir/kernel/kernel.js';
import { itemAlong, lineKernels, loadAt, storesAt } from '../../ir/kernel/line.js';
import { mapBlock, minus, solved, times, transposed, type Block } from './blocks.js';

/**
 * A cell's equation in a cyclic tridiagonal system: below x[i - 1] + diagonal x[i] + above x[i + 1] = given. It holds
 * the sum of the three blocks in place of the diagonal. At a Courant number C they are of size C^2 and their sum of
 * size 1, which f32 could not recover from them.
 */
export interface Row {
  readonly below: Block;
  readonly above: Block;
  readonly sum: Block;
  /** One column. */
  readonly given: Block;
}

/** Each cell has a row for each of several independent systems, whose blocks are of one size. */
export interface System extends Storage {
  readonly size: number;
}

const numbersInRow = (size: number): number => size * (3 * size + 1);

export function systemFor(unknowns: number, size: number): System {
  return { size, components: (unknowns / size) * numbersInRow(size) };
}

export function packRows(rows: readonly Row[]): State {
  return rows.flatMap(({ below, above, sum, given }) => [below, above, sum, given].flat(2));
}

export function unpackRows({ size, components }: System, values: State): Row[] {
  let next = 0;
  const take = (columns: number): Block => range(size).map(() => values.slice(next, (next += columns)));
  return range(components / numbersInRow(size)).map(() => ({
    below: take(size),
    above: take(size),
    sum: take(size),
    given: take(1),
  }));
}

const diagonalOf = ({ sum, below, above }: Row): Block => minus(sum, below, above);
const keptIf = (condition: Scalar, block: Block): Block => mapBlock(block, (entry) => select(condition, entry, 0));

/** The row with one of its neighbours eliminated, if `acts`. It then reaches that neighbour's neighbour. */
function eliminated(row: Row, side: 'below' | 'above', neighbour: Row, acts: Scalar): Row {
  const factor = transposed(solved(transposed(diagonalOf(neighbour)), transposed(keptIf(acts, row[side]))));
  return {
    ...row,
    [side]: minus(keptIf(acts.not(), row[side]), times(factor, neighbour[side])),
    sum: minus(row.sum, times(factor, neighbour.sum)),
    given: minus(row.given, times(factor, neighbour.given)),
  };
}

/**
 * Solves the systems of all lines at once, and uses them up. Each pass takes every second remaining row out of its
 * neighbours, down to one row, and as many passes then fill in the unknowns. The work is in proportion to the cells,
 * and it is as parallel for one long line as for many short ones. A line with ends has zeros for what lies beyond them.
 */
export function cyclicReduction(system: System, solution: Storage, axis: number, region: Region): Kernel[] {
  const cells = region.size[axis];
  const stride = argument('stride');
  const rowsAt = (index: Scalar): Row[] => unpackRows(system, loadAt(system, index));

  // Of an odd number of rows, the first and the last both stay. Each is then its own neighbour, and eliminates nothing.
  const kept = itemAlong(axis).times(stride).times(2);
  const before = select(kept.above(0), kept.minus(stride), argument('last'));
  const after = select(kept.plus(stride).below(cells), kept.plus(stride), kept);
  const [rowsBefore, rowsAfter] = [before, after].map(rowsAt);
  const reduced = rowsAt(kept).map((row, place) => {
    const half = eliminated(row, 'below', rowsBefore[place], kept.plus(before).above(0));
    return eliminated(half, 'above', rowsAfter[place], after.above(kept));
  });
  const reduce = lineKernels('cyclic reduction', axis, region, storesAt(system, kept, packRows(reduced)));

  // A stride of zero stands for the row that is left alone.
  const hasNeighbours = stride.above(0);
  const own = kept.plus(stride);
  const [lower, upper] = [kept, select(own.plus(stride).below(cells), own.plus(stride), 0)].map((index) =>
    keptIf(hasNeighbours, transposed([loadAt(solution, index)])),
  );
  const unknowns = rowsAt(own).flatMap((row, place) => {
    const [below, above] = [row.below, row.above].map((block) => keptIf(hasNeighbours, block));
    const part = (column: Block): Block => column.slice(place * system.size, (place + 1) * system.size);
    const given = minus(row.given, times(below, part(lower)), times(above, part(upper)));
    return solved(diagonalOf({ ...row, below, above }), given).flat();
  });
  const substitute = lineKernels('back substitution', axis, region, storesAt(solution, own, unknowns));

  const levels = range(Math.ceil(Math.log2(cells))).map((level) => ({
    stride: 2 ** level,
    rows: Math.ceil(cells / 2 ** level),
  }));
  return [
    ...levels.map(({ stride, rows }) =>
      reduce(Math.ceil(rows / 2), { stride, last: rows % 2 ? 0 : (rows - 1) * stride }),
    ),
    substitute(1, { stride: 0 }),
    ...levels.reverse().map(({ stride, rows }) => substitute(Math.floor(rows / 2), { stride })),
  ];
}
