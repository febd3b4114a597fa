import { range } from '../../base/lists.js';
import { hypot, mean, sum } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { spacing, type Grid } from '../../mesh/grid/grid.js';
import type { Point, Side } from '../model/equation.js';
import { shiftPoint } from '../model/faces.js';
import type { Ghost } from './boundary.js';

type Placed = Pick<Ghost, 'axis' | 'outward' | 'layer' | 'point'>;

/** The point of the cell `depth` cells in from the side. Ghost cells have negative depths. */
export function pointInside({ axis, outward, layer, point }: Placed, depth = 0): Point {
  return shiftPoint(axis, -outward * (layer + 1 + depth), point);
}

/** The last cell's point, moved onto the side. */
export function onSide(ghost: Placed): Point {
  const [last, beyond] = [0, -1].map((depth) => pointInside(ghost, depth));
  return { ...last, position: last.position.map((value, axis) => mean(value, beyond.position[axis])) };
}

/** The two cells next to a side, and their distances along its normal. */
export interface LastCells {
  readonly last: Side;
  /** On a grid one cell thick, the last again. */
  readonly second: Side;
  /** Of the last cell. */
  readonly width: Scalar;
  /** From the second cell's centre to the last's. */
  readonly gap: Scalar;
  /** From the last cell's centre to the ghost cell's. */
  readonly reach: Scalar;
}

export function lastCells(grid: Grid, ghost: Ghost): LastCells {
  const { axis, cells, layer } = ghost;
  const [last, second] = [0, Math.min(1, cells - 1)].map((depth) => ({
    state: ghost.inside(depth),
    point: pointInside(ghost, depth),
  }));
  const widthAt = (depth: number): Scalar => {
    const { gradients } = pointInside(ghost, depth);
    return gradients ? scalar(1).over(hypot(...gradients[axis])) : spacing(grid, axis);
  };
  const gapBelow = (depth: number): Scalar => mean(widthAt(depth), widthAt(depth + 1));
  const reach = sum(range(layer + 1).map((passed) => gapBelow(-1 - passed)));
  return { last, second, width: widthAt(0), gap: gapBelow(0), reach };
}
