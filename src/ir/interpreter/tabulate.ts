import { ORIGIN, type Storage } from '../expression/node.js';
import { leaf } from '../expression/scalar.js';
import type { State } from '../fields/field.js';
import { createLayout } from '../fields/layout.js';
import { evaluateRuns } from './evaluate.js';

/** Expressions of some variables, in f64, at each row of a table that has a column for each variable. */
export function tabulate(
  columns: readonly Float64Array[],
  build: (variables: State) => State,
  time = 0,
): Float64Array[] {
  const { length } = columns[0];
  const inputs = new Map(columns.map((column): [Storage, Float64Array] => [{ components: 1 }, column]));
  const roots = build([...inputs.keys()].map((storage) => leaf({ kind: 'load', storage, component: 0 })));
  const layout = createLayout({ cells: [length] }, ORIGIN);
  const results = roots.map(() => new Float64Array(length));
  evaluateRuns(roots, layout.interior, { layout, arrays: inputs, time, precision: 'f64' }, (rows, [first], count) =>
    rows.forEach((row, root) => results[root].set(row.subarray(0, count), first)),
  );
  return results;
}
