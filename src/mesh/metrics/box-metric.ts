import { range, remember } from '../../base/lists.js';
import { min } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type Field, type Staggering } from '../../ir/fields/field.js';
import { combineOver, delta, meanOver, mu } from '../../ir/fields/stencil.js';
import { coordinate, fromOrigin, inverseSpacing, originOf, type Grid, type Topology } from '../grid/grid.js';
import { isEvenAlong } from '../grid/positions.js';
import type { Metric } from './metric.js';
import { originalOf, type Planes } from './planes.js';

interface StretchedAxis {
  readonly widths: Field;
  readonly centres: Field;
}

function stretchedAxis(grid: Grid, axis: number, boundaries: Topology, planes: Planes): StretchedAxis | undefined {
  const [edges, cells] = [grid.edges?.[axis], grid.cells[axis]];
  if (!edges || isEvenAlong(grid, axis)) return undefined;
  const widthOf = (index: number): number => {
    const [original] = originalOf(index, cells, boundaries[axis]);
    return edges[original + 1] - edges[original];
  };
  const ghostEdges = new Map<number, number>();
  const edgeOf = (face: number): number =>
    edges[face] ??
    remember(ghostEdges, face, () =>
      face < 0 ? edgeOf(face + 1) - widthOf(face) : edgeOf(face - 1) + widthOf(face - 1),
    );
  return {
    widths: planes.add(CENTRES, (cell) => widthOf(cell[axis])),
    centres: planes.add(CENTRES, (cell) => edgeOf(cell[axis]) - originOf(grid, axis) + widthOf(cell[axis]) / 2),
  };
}

/** Cells that are boxes, equal or not. A face's size is the same on both sides of a cell, so it is left out. */
export function boxMetric(grid: Grid, boundaries: Topology, planes: Planes): Metric {
  const axes = range(grid.cells.length);
  const stretched = axes.map((axis) => stretchedAxis(grid, axis, boundaries, planes));
  const per = (axis: number, length: (widths: Field) => Field): Scalar => {
    const widths = stretched[axis]?.widths;
    return widths ? scalar(1).over(length(widths).values[0]) : inverseSpacing(grid, axis);
  };
  const perVolume = (axis: number, staggering: Staggering): Scalar =>
    per(axis, (widths) => (staggering[axis] ? mu(axis, widths) : widths));
  const faceVector = (axis: number): Scalar[] => axes.map((other) => scalar(Number(other === axis)));

  return {
    position: (staggering) =>
      stretched.map((line, axis) =>
        line
          ? fromOrigin(grid, axis, line.centres.plus(line.widths.times(staggering[axis] ? 0.5 : 0)).values[0])
          : coordinate(grid, axis, staggering[axis]),
      ),
    gradients: stretched.some(Boolean)
      ? axes.map((axis) => faceVector(axis).map((part) => part.times(perVolume(axis, CENTRES))))
      : undefined,
    flux: (axis, cartesian) => cartesian(axis),
    across: (_, flux) => flux,
    through: (_, flux) => flux,
    faceVector,
    perVolume,
    perWidth: (axis) => per(axis, (widths) => combineOver([axis], widths, min)),
    widths: (axis) => stretched[axis]?.widths,
    frame: () => undefined,
    gradient: (field) =>
      axes.map((axis) =>
        mu(axis, delta(axis, field)).values[0].times(per(axis, (widths) => meanOver([axis, axis], widths))),
      ),
  };
}
