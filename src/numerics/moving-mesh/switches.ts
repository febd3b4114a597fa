import { range } from '../../base/lists.js';
import { abs, max, min, select, sum } from '../../ir/expression/functions.js';
import { along } from '../../ir/expression/node.js';
import { UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { scaleOfJumps } from '../dissipation/switches.js';
import { cellOffset, isUpper } from './cell-shape.js';

/** What a switch looks at. The values are those of the current cell. */
export interface Sensed {
  readonly dimensions: number;
  /** Never negative. */
  readonly value: Scalar;
  /** The cell's volume. Neighbours share a face, so their volumes are as their widths. */
  readonly size: Scalar;
  /** The largest value on the grid. It costs a pass. */
  maximum(value: Scalar): Scalar;
}

/** From 0 to 1 at a node, given the corners that it is of the cells round it. */
export type NodeSwitch = (corners: readonly number[]) => Scalar;

/** Jumps under this share of the value fade out of Harten's switch. */
const FAINT_JUMP = 1e-2;

/** The slope towards a neighbour, times a width. */
function jumpTo({ value, size }: Sensed, axis: number, way: number, width: (other: Scalar) => Scalar): Scalar {
  const [otherValue, otherSize] = [value, size].map((each) => each.shifted(along(axis, way)));
  return otherValue.minus(value).times(width(otherSize).times(2).over(size.plus(otherSize)));
}

/** A switch from how a cell's value bends: the changes to its two neighbours, each scaled to its own width. */
function bendSwitch(ratio: (down: Scalar, up: Scalar, value: Scalar, axis: number) => Scalar) {
  return (sensed: Sensed): NodeSwitch => {
    const { dimensions, value, size } = sensed;
    const ratios = range(dimensions).map((axis) => {
      const [down, up] = [-1, 1].map((way) => jumpTo(sensed, axis, way, () => size));
      return ratio(down, up, value, axis);
    });
    const inCell = max(...ratios);
    return (corners) => max(...corners.map((corner) => inCell.shifted(cellOffset(corner, dimensions))));
  };
}

/** MacCormack and Baldwin (1975). */
export const curvature = bendSwitch((down, up, value, axis) => {
  const whole = sum([-1, 0, 0, 1].map((cells) => value.shifted(along(axis, cells))));
  return abs(down.plus(up)).over(max(whole, UNDERFLOW));
});

/** Harten (1978). */
export const kink = bendSwitch((down, up, value) =>
  abs(abs(up).minus(abs(down))).over(max(sum([abs(up), abs(down), value.times(FAINT_JUMP)]), UNDERFLOW)),
);

/** Harten and Zwas (1972): the jumps across the faces that meet at the node, as shares of the largest on the grid. */
export function jump(sensed: Sensed): NodeSwitch {
  const { dimensions, value, size, maximum } = sensed;
  const jumps = range(dimensions).map((axis) => abs(jumpTo(sensed, axis, 1, (other) => min(size, other))));
  const [hasJumps, perLargest] = scaleOfJumps(maximum(max(...jumps)), maximum(value));
  return (corners) => {
    const atNode = corners.flatMap((corner) =>
      jumps.filter((_, axis) => isUpper(corner, axis)).map((each) => each.shifted(cellOffset(corner, dimensions))),
    );
    return select(hasJumps, max(scalar(0), ...atNode).times(perLargest), 0);
  };
}
