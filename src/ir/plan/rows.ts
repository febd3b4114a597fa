import { range } from '../../base/lists.js';
import { along, offsetOf } from '../expression/node.js';
import { layoutFor, type Layout } from '../fields/layout.js';

/** Consecutive indices along the slowest axis. A row is a plane of a 3D grid, a line of a 2D one, a cell of a 1D one. */
export interface Rows {
  readonly first: number;
  readonly count: number;
}

/** How a plan's grid can be cut into slabs. It is plain data. */
export interface Cut {
  readonly axis: number;
  /** The layout of the uncut grid. No array need have it. */
  readonly whole: Layout;
  readonly isPeriodic: boolean;
  /** The rows that a slab holds beyond each end of its own. Bodies need more than the whole has. */
  readonly depth: number;
  readonly leastRows: number;
}

/** Consecutive places in a plane of one layout, and where they lie in another. */
export interface Run {
  readonly source: number;
  readonly target: number;
  readonly length: number;
}

/** A run from one slab's own rows into another's halo. */
export interface Transfer extends Run {
  readonly from: number;
  readonly to: number;
}

export function rowsOf({ axis }: Pick<Cut, 'axis'>, { corner, interior }: Layout): Rows {
  return { first: corner[axis], count: interior.size[axis] };
}

export function endOf({ first, count }: Rows): number {
  return first + count;
}

/** In order, with counts that differ by one at most. */
export function splitRows({ first, count }: Rows, pieces: number): Rows[] {
  const [least, spare] = [Math.floor(count / pieces), count % pieces];
  return range(pieces).map((piece) => ({
    first: first + piece * least + Math.min(piece, spare),
    count: least + Number(piece < spare),
  }));
}

export function layoutOf({ axis, whole, depth }: Cut, { first, count }: Rows): Layout {
  const size = offsetOf((other) => (other === axis ? count : whole.interior.size[other]));
  if (count === whole.interior.size[axis]) return whole;
  return layoutFor(
    size,
    offsetOf((other) => (other === axis ? depth : whole.halo[other])),
    along(axis, first),
  );
}

/** Where a row of the grid starts in a plane of the layout, with its ghost cells. */
export function placeOfRow({ axis }: Cut, { corner, halo, strides }: Layout, row: number): number {
  return (row - corner[axis] + halo[axis]) * strides[axis];
}

/** The parts of `wanted` that `held` has. Those that lie a period away come first, with that shift. */
export function overlapsOf(cut: Cut, wanted: Rows, held: Rows): (Rows & { readonly shift: number })[] {
  const period = cut.whole.interior.size[cut.axis];
  return (cut.isPeriodic ? [-period, period, 0] : [0]).flatMap((shift) => {
    const first = Math.max(wanted.first, held.first + shift);
    const count = Math.min(endOf(wanted), endOf(held) + shift) - first;
    return count > 0 ? [{ first, count, shift }] : [];
  });
}

export function widened({ first, count }: Rows, depth: number): Rows {
  return { first: first - depth, count: count + 2 * depth };
}

/** What gives every slab the rows within `depth` of its own. Each run is the same for all components. */
export function transfersOf(cut: Cut, slabs: readonly Rows[], depth: number): Transfer[] {
  const layouts = slabs.map((rows) => layoutOf(cut, rows));
  return slabs.flatMap((rows, to) =>
    slabs.flatMap((held, from) =>
      (from === to ? [] : overlapsOf(cut, widened(rows, depth), held)).map(({ first, count, shift }) => ({
        from,
        to,
        source: placeOfRow(cut, layouts[from], first - shift),
        target: placeOfRow(cut, layouts[to], first),
        length: count * cut.whole.strides[cut.axis],
      })),
    ),
  );
}
