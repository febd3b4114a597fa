import { range } from '../../base/lists.js';
import { abs, dot, hypot, max, mean, min, sum } from '../../ir/expression/functions.js';
import { offsetOf, type Offset } from '../../ir/expression/node.js';
import { scalar, type Operand, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';

// A corner of a cell is a number, whose bit `a` is set if it lies on the upper side along axis `a`. A node is stored
// with the cell that has it as its last corner, so the nodes of the lower sides lie in the first layer of ghost cells.

/** The vector from one corner of the current cell to another. */
export type Span = (from: number, to: number) => State;

export interface CellShape {
  readonly volume: Scalar;
  /** For each corner, the outward normals of the half faces that meet there, times their sizes, summed. */
  readonly normals: readonly State[];
  /** For each axis, the gradient of the cell index. */
  readonly gradients: readonly State[];
  /** For each corner, a number in proportion to the part of the cell between it and the centre. */
  readonly subcells: State;
  /** Positive as long as the cell has a volume and none of its edges cross. It is the volume in a parallelogram. */
  readonly soundness: Scalar;
}

export function cornerList(dimensions: number): number[] {
  return range(2 ** dimensions);
}

export function isUpper(corner: number, axis: number): boolean {
  return ((corner >> axis) & 1) === 1;
}

/** Where a corner's node is stored, as seen from the cell. */
export function nodeOffset(corner: number, dimensions: number): Offset {
  return offsetOf((axis) => (axis < dimensions && !isUpper(corner, axis) ? -1 : 0));
}

/** Where the cell lies that has a node as this corner, as seen from the node. */
export function cellOffset(corner: number, dimensions: number): Offset {
  return offsetOf((axis) => 0 - nodeOffset(corner, dimensions)[axis]);
}

export function difference(a: State, b: State): State {
  return a.map((part, axis) => part.minus(b[axis]));
}

/** a + factor b. */
export function added(a: State, factor: Operand, b: State): State {
  return a.map((part, axis) => part.plus(b[axis].times(factor)));
}

function interval(span: Span): CellShape {
  const [volume] = span(0, 1);
  const gradients = [[scalar(1).over(volume)]];
  return { volume, normals: [[scalar(-1)], [scalar(1)]], gradients, subcells: [volume, volume], soundness: volume };
}

/** `way` is -1 on a mesh whose axes are left-handed. */
function quadrilateral(span: Span, way: number): CellShape {
  const turned = ([x, y]: State, factor: number): State => [y.times(factor * way), x.times(-factor * way)];
  // Opposite corners have opposite normals, so the faces of a cell close exactly.
  const [rising, falling] = [span(0, 3), span(1, 2)];
  const normals = [turned(falling, -0.5), turned(rising, 0.5), turned(rising, -0.5), turned(falling, 0.5)];
  const volume = dot(rising, normals[3]);
  const wedges = cornerList(2).map((corner) =>
    dot(span(corner & 2, corner | 1), turned(span(corner & 1, corner | 2), 1)),
  );
  return {
    volume,
    normals,
    gradients: [1, 2].map((corner) => normals[3].map((part, axis) => sum([part, normals[corner][axis]]).over(volume))),
    // At the dent of a concave cell the true subcell can vanish.
    subcells: wedges.map((wedge) => max(volume.plus(wedge), volume.times(0.5))),
    soundness: max(min(wedges[0], wedges[3]), min(wedges[1], wedges[2])),
  };
}

export function shapeOf(span: Span, dimensions: number, way: number): CellShape {
  return dimensions === 1 ? interval(span) : quadrilateral(span, way);
}

/**
 * 1 over the cell's least width: the largest singular value of its gradients. On parallelograms, Lax-Wendroff is stable
 * until sound crosses that width in a step. The cell's heights would allow too much where it is slanted.
 */
export function steepnessOf({ gradients: [first, second] }: CellShape): Scalar {
  if (!second) return abs(first[0]);
  // The parts of a matrix that turn and that mirror. Their sizes add up to the value, with no fourth power to overflow.
  const [[a, b], [c, d]] = [first, second];
  return mean(hypot(a.plus(d), b.minus(c)), hypot(a.minus(d), b.plus(c)));
}
