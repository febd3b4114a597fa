import { range } from '../../base/lists.js';
import { dot, floor } from '../../ir/expression/functions.js';
import type { Leaf } from '../../ir/expression/node.js';
import { sealed } from '../../ir/expression/rounding.js';
import { leaf, parameter, type Scalar } from '../../ir/expression/scalar.js';
import type { Field, State } from '../../ir/fields/field.js';
import { delta, mu } from '../../ir/fields/stencil.js';
import { fromCorner, type Grid } from '../../mesh/grid/grid.js';
import { cornersOf, signedArea } from '../../mesh/grid/positions.js';
import { nodeOffset, shapeOf, type CellShape, type Span } from './cell-shape.js';

/** Across the first grid. Whole numbers of grains are then exact in f32. */
const MOST_GRAINS = 2 ** 20;

/**
 * The planes that a moving mesh adds to the state, after the conserved variables: the cells' masses, then the coarse
 * parts of the nodes' coordinates, then the fine parts.
 *
 * A coordinate counts from the lower corner of the first grid. Its coarse part is a whole number of grains, so the
 * differences of coarse parts are exact, and the fine part is under one grain. A cell's size is thus known to the
 * precision of the run, however small it is and however far it has gone.
 */
export class MovingMesh {
  readonly dimensions: number;
  /** The place of the masses among the planes of the state. */
  readonly massPlane: number;
  /** The number of planes in the state. */
  readonly components: number;
  /** A power of 2. */
  readonly grain: number;
  readonly way: number;

  constructor(
    readonly grid: Grid,
    variables: number,
  ) {
    const { cells, lower, upper, nodes } = grid;
    this.dimensions = cells.length;
    this.massPlane = variables;
    this.components = variables + 1 + 2 * this.dimensions;
    const extent = Math.max(...upper.map((end, axis) => end - lower[axis]));
    this.grain = 2 ** Math.ceil(Math.log2(extent / MOST_GRAINS));
    this.way = nodes ? Math.sign(signedArea(cornersOf(grid, nodes[0], [0, 0]), cornersOf(grid, nodes[1], [0, 0]))) : 1;
  }

  /** The planes of the coarse and the fine part of a coordinate. */
  planesOf(axis: number): [coarse: number, fine: number] {
    return [this.massPlane + 1 + axis, this.massPlane + 1 + this.dimensions + axis];
  }

  /** A length as its coarse and its fine part. */
  split(length: number): [coarse: number, fine: number] {
    const coarse = this.grain * Math.round(length / this.grain);
    return [coarse, length - coarse];
  }

  /** The coordinates of the current node. `state` has all planes, here and below. */
  position(state: State): State {
    return this.partsIn(state).map(([coarse, fine], axis) => fromCorner(this.grid, axis, coarse.plus(fine)));
  }

  /** The planes of the current node after it has moved by a vector, coarse parts first. */
  moved(state: State, by: State): State {
    const [grain, perGrain] = [parameter('grain', this.grain), parameter('per_grain', 1 / this.grain)];
    const parts = this.partsIn(state).map(([coarse, fine], axis) => {
      const whole = fine.plus(by[axis]);
      const carry = floor(whole.times(perGrain).plus(0.5)).times(grain);
      const landed = sealed(coarse.plus(carry));
      // Far away, the coarse part cannot take every grain, and the fine part keeps the rest.
      return [landed, whole.minus(sealed(landed.minus(coarse)))];
    });
    return [0, 1].flatMap((part) => parts.map((each) => each[part]));
  }

  span(state: State): Span {
    const change = (value: Scalar, from: number, to: number): Scalar =>
      value.shifted(nodeOffset(to, this.dimensions)).minus(value.shifted(nodeOffset(from, this.dimensions)));
    return (from, to) =>
      this.partsIn(state).map(([coarse, fine]) => sealed(change(coarse, from, to)).plus(change(fine, from, to)));
  }

  shape(span: Span): CellShape {
    return shapeOf(span, this.dimensions, this.way);
  }

  /** Of a field of one variable, by central differences. `u` is the loaded state, whose storage has the nodes too. */
  gradient(field: Field, u: Field): State {
    const { storage } = u.values[0].node as Extract<Leaf, { kind: 'load' }>;
    const { gradients } = this.shape(
      this.span(range(this.components).map((component) => leaf({ kind: 'load', storage, component }))),
    );
    const changes = gradients.map((_, axis) => mu(axis, delta(axis, field)).values[0]);
    return changes.map((_, part) =>
      dot(
        changes,
        gradients.map((gradient) => gradient[part]),
      ),
    );
  }

  private partsIn(state: State): State[] {
    return range(this.dimensions).map((axis) => this.planesOf(axis).map((plane) => state[plane]));
  }
}
