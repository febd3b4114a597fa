import { dot, hypot, min } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type Staggering, type State } from '../../ir/fields/field.js';
import { combineOver, delta, facesOf, meanAt, mu } from '../../ir/fields/stencil.js';
import { fromOrigin, originOf, type Grid, type Topology } from '../grid/grid.js';
import { cornersOf, signedArea } from '../grid/positions.js';
import type { Metric } from './metric.js';
import { originalOf, type Planes } from './planes.js';

const AXES = [0, 1];

/** One coordinate of any node. Beyond a side, the grid repeats if it is periodic, and otherwise runs straight on. */
function extended({ cells }: Grid, boundaries: Topology, values: Float64Array): (i: number, j: number) => number {
  const beyond = (axis: number, index: number, at: (index: number) => number): number => {
    const [end, inward] = index < 0 ? [0, 1] : [cells[axis], -1];
    if (boundaries[axis][0].kind !== 'periodic') return at(end) + (at(end) - at(end + inward)) * Math.abs(index - end);
    return at(index + inward * cells[axis]) - inward * (at(cells[axis]) - at(0));
  };
  const node = (i: number, j: number): number => {
    if (i < 0 || i > cells[0]) return beyond(0, i, (index) => node(index, j));
    if (j < 0 || j > cells[1]) return beyond(1, j, (index) => node(i, index));
    return values[i + j * (cells[0] + 1)];
  };
  return node;
}

/**
 * Quadrilaterals. Face vectors S are differences of nodes, and are averaged to other points. So sum S = 0 round every
 * cell and dual cell, which preserves a free stream.
 */
export function mappedMetric(grid: Grid, boundaries: Topology, planes: Planes, variables: number): Metric {
  const nodes = grid.nodes as readonly Float64Array[];
  const [x, y] = nodes.map((values) => extended(grid, boundaries, values));
  const areaOf = (cell: readonly number[]): number =>
    signedArea(cornersOf(grid, nodes[0], cell), cornersOf(grid, nodes[1], cell));
  const way = Math.sign(areaOf([0, 0]));

  const volumes = planes.add(
    CENTRES,
    (cell) => way * areaOf(AXES.map((axis) => originalOf(cell[axis], grid.cells[axis], boundaries[axis])[0])),
  );
  const centres = [x, y].map((at, axis) =>
    planes.add(
      CENTRES,
      ([i, j]) => (at(i, j) + at(i + 1, j) + at(i, j + 1) + at(i + 1, j + 1)) / 4 - originOf(grid, axis),
    ),
  );
  const faces = [
    [y, x].map((at, part) =>
      planes.add(facesOf(0), ([i, j]) => (part ? -way : way) * (at(i + 1, j + 1) - at(i + 1, j))),
    ),
    [y, x].map((at, part) =>
      planes.add(facesOf(1), ([i, j]) => (part ? way : -way) * (at(i + 1, j + 1) - at(i, j + 1))),
    ),
  ];

  const at = (staggering: Staggering, fields: readonly Field[]): State =>
    fields.map((field) => meanAt(staggering, field).values[0]);
  const sizeAt = (axis: number, staggering: Staggering): Scalar => hypot(...at(staggering, faces[axis]));
  const normalAt = (axis: number, staggering: Staggering): State =>
    at(staggering, faces[axis]).map((part) => part.times(scalar(1).over(sizeAt(axis, staggering))));
  const perVolume = (_: number, staggering: Staggering): Scalar => scalar(1).over(at(staggering, [volumes])[0]);
  const holdsBoth = (flux: Field): boolean => flux.values.length === 2 * variables;
  const along = (vector: State, { values, staggering }: Field): Field =>
    new Field(
      values.slice(0, variables).map((value, variable) => dot(vector, [value, values[variables + variable]])),
      staggering,
    );
  const faceVector = (axis: number): State => at(CENTRES, faces[axis]);
  const gradients = AXES.map((axis) => faceVector(axis).map((part) => part.times(perVolume(axis, CENTRES))));

  return {
    position: (staggering) => at(staggering, centres).map((distance, axis) => fromOrigin(grid, axis, distance)),
    gradients,
    flux: (_, cartesian) => AXES.flatMap((axis) => cartesian(axis)),
    across: (axis, flux) => (holdsBoth(flux) ? along(normalAt(axis, flux.staggering), flux) : flux),
    through: (axis, flux) =>
      holdsBoth(flux) ? along(at(flux.staggering, faces[axis]), flux) : flux.times(sizeAt(axis, flux.staggering)),
    faceVector,
    perVolume,
    perWidth: (axis) => sizeAt(axis, facesOf(axis)).over(combineOver([axis], volumes, min).values[0]),
    widths: () => undefined,
    frame(axis, staggering) {
      const [nx, ny] = normalAt(axis, staggering);
      return axis === 0 ? [nx, ny] : [ny, nx.negated()];
    },
    gradient(field) {
      const changes = AXES.map((axis) => mu(axis, delta(axis, field)).values[0]);
      return AXES.map((part) => dot(changes, [gradients[0][part], gradients[1][part]]));
    },
  };
}
