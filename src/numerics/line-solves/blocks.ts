import { abs, dot, select } from '../../ir/expression/functions.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';

/** A small matrix of symbolic entries, row by row. */
export type Block = readonly State[];

export function mapBlock(block: Block, f: (entry: Scalar, row: number, column: number) => Scalar): Block {
  return block.map((entries, row) => entries.map((entry, column) => f(entry, row, column)));
}

export function transposed(block: Block): Block {
  return block[0].map((_, column) => block.map((entries) => entries[column]));
}

export function plus(a: Block, b: Block): Block {
  return mapBlock(a, (entry, row, column) => entry.plus(b[row][column]));
}

export function minus(first: Block, ...others: Block[]): Block {
  return others.reduce((a, b) => mapBlock(a, (entry, row, column) => entry.minus(b[row][column])), first);
}

export function times(a: Block, b: Block): Block {
  const columns = transposed(b);
  return a.map((entries) => columns.map((column) => dot(entries, column)));
}

/**
 * The inverse of `matrix` times `given`, by Gaussian elimination. Two rows change places if that makes the product of
 * their diagonal entries larger. Unlike the choice of the largest pivot, this does not depend on the variables' units.
 */
export function solved(matrix: Block, given: Block): Block {
  const size = matrix.length;
  const rows = matrix.map((entries, row) => [...entries, ...given[row]]);
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const [upper, lower] = [rows[pivot], rows[row]];
      const swaps = abs(lower[pivot].times(upper[row])).above(abs(upper[pivot].times(lower[row])));
      rows[pivot] = upper.map((entry, column) => select(swaps, lower[column], entry));
      rows[row] = lower.map((entry, column) => select(swaps, upper[column], entry));
    }
    for (let row = pivot + 1; row < size; row++) {
      const factor = rows[row][pivot].over(rows[pivot][pivot]);
      rows[row] = rows[row].map((entry, column) => entry.minus(factor.times(rows[pivot][column])));
    }
  }
  const result: State[] = [];
  for (const [row, entries] of [...rows.entries()].reverse()) {
    const known = (column: number): Scalar =>
      dot(
        result.map((values) => values[column]),
        entries.slice(row + 1),
      );
    result.unshift(entries.slice(size).map((entry, column) => entry.minus(known(column)).over(entries[row])));
  }
  return result;
}
