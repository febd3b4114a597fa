import type { Storage } from '../expression/node.js';

/**
 * The columns of a table that the host builds. A kernel with a list runs once for each row, and not over its region.
 * In it, an offset of k along x means the row's cell k, and loads from the list itself give the row's numbers.
 * No row may read a cell that another writes.
 */
export interface List extends Storage {
  readonly cells: number;
}

/** An engine holds one table, which starts empty. Both arrays go row by row. */
export interface Table {
  readonly rows: number;
  /** Places in a plane of the layout. */
  readonly places: Uint32Array;
  readonly numbers: Float64Array | Float32Array;
}

export const EMPTY_TABLE: Table = { rows: 0, places: new Uint32Array(), numbers: new Float64Array() };
