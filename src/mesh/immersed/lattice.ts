import { range } from '../../base/lists.js';
import type { Offset } from '../../ir/expression/node.js';
import { cellAt, type Layout } from '../../ir/fields/layout.js';
import type { Subdomain } from '../../ir/runtime/subdomain.js';
import { cellCentre, type Grid, type Topology } from '../grid/grid.js';
import { vectorOf, type Vector } from '../shapes/shape.js';

/** A cell and its weight in an interpolation. Across a periodic side, `position` is that of the nearest copy. */
export interface Share {
  readonly place: number;
  readonly position: Vector;
  readonly weight: number;
}

/** The centres of a grid's cells, equal or not, and their places in a plane of the layout. */
export class Lattice {
  readonly dimensions: number;
  readonly cells: Offset;
  readonly lower: Vector;
  readonly upper: Vector;
  /** The grid's length along a periodic axis, and otherwise 0. */
  readonly periods: Vector;
  /** The width of the widest cell along each axis. */
  readonly widest: Vector;
  private readonly centres: readonly Float64Array[];
  private readonly edges: readonly Float64Array[];

  constructor(
    { grid, boundaries }: { readonly grid: Grid; readonly boundaries: Topology },
    /** The layout of the whole grid. */
    readonly layout: Layout,
    /** If this process has only some of the rows. */
    readonly subdomain?: Subdomain,
  ) {
    this.dimensions = grid.cells.length;
    this.cells = layout.interior.size;
    this.lower = vectorOf((axis) => grid.lower[axis] ?? 0);
    this.upper = vectorOf((axis) => grid.upper[axis] ?? 0);
    this.periods = vectorOf((axis) =>
      boundaries[axis]?.[0].kind === 'periodic' ? this.upper[axis] - this.lower[axis] : 0,
    );
    this.centres = this.cells.map((count, axis) =>
      Float64Array.from(range(count), (index) => (axis < this.dimensions ? cellCentre(grid, axis, index) : 0)),
    );
    this.edges = this.centres.map((centres, axis) => {
      const edges = new Float64Array(centres.length + 1).fill(this.lower[axis]);
      centres.forEach((centre, index) => (edges[index + 1] = 2 * centre - edges[index]));
      return edges;
    });
    this.widest = vectorOf((axis) => range(this.cells[axis]).reduce((a, i) => Math.max(a, this.width(axis, i)), 0));
  }

  width(axis: number, index: number): number {
    return this.edges[axis][index + 1] - this.edges[axis][index];
  }

  widthsOf(cell: Offset): Vector {
    return [this.width(0, cell[0]), this.width(1, cell[1]), this.width(2, cell[2])];
  }

  /** The index wrapped round a periodic axis, or -1 beyond a side that is not periodic. */
  wrap(axis: number, index: number): number {
    const count = this.cells[axis];
    if (index >= 0 && index < count) return index;
    return this.periods[axis] ? index - count * Math.floor(index / count) : -1;
  }

  /** The index may lie beyond a periodic side. */
  centre(axis: number, index: number): number {
    const count = this.cells[axis];
    const turns = Math.floor(index / count);
    return this.centres[axis][index - turns * count] + turns * this.periods[axis];
  }

  centreOf(cell: Offset): Vector {
    return [this.centre(0, cell[0]), this.centre(1, cell[1]), this.centre(2, cell[2])];
  }

  /** -1 for a cell outside the grid. */
  placeOf(i: number, j: number, k: number): number {
    const { origin, strides } = this.layout;
    const x = this.wrap(0, i);
    const y = this.wrap(1, j);
    const z = this.wrap(2, k);
    return x < 0 || y < 0 || z < 0 ? -1 : origin + x + y * strides[1] + z * strides[2];
  }

  /** The index in this process's arrays of a place in the whole grid. */
  heldAt(place: number): number {
    return this.subdomain ? this.subdomain.placeOf(place) : place;
  }

  owns(place: number): boolean {
    return this.subdomain?.owns(place) ?? true;
  }

  cellAt(place: number): Offset {
    return cellAt(this.layout, place);
  }

  contains(point: Vector): boolean {
    return point.every((value, axis) => this.periods[axis] || (value >= this.lower[axis] && value <= this.upper[axis]));
  }

  /** The cells round a point, with the weights of linear interpolation. Beyond the last centre, that cell has weight 1. */
  sharesAt(point: Vector): Share[] {
    const [xs, ys, zs] = point.map((value, axis) => this.bracket(axis, value));
    const shares: Share[] = [];
    for (const [k, c] of zs) {
      for (const [j, b] of ys) {
        for (const [i, a] of xs) {
          shares.push({ place: this.placeOf(i, j, k), position: this.centreOf([i, j, k]), weight: a * b * c });
        }
      }
    }
    return shares;
  }

  private bracket(axis: number, value: number): (readonly [index: number, weight: number])[] {
    const count = this.cells[axis];
    let [below, above] = this.periods[axis] ? [-count, 2 * count - 1] : [0, count - 1];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (this.centre(axis, middle) <= value) below = middle;
      else above = middle;
    }
    const share = (value - this.centre(axis, below)) / (this.centre(axis, above) - this.centre(axis, below));
    // Rounding must not give a neighbour a share in a point that stands on a centre.
    if (!(share > 1e-7)) return [[below, 1]];
    if (share > 1 - 1e-7) return [[above, 1]];
    return [
      [below, 1 - share],
      [above, share],
    ];
  }
}
