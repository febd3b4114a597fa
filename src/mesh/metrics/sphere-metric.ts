import { max } from '../../ir/expression/functions.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type Field, type Staggering } from '../../ir/fields/field.js';
import { delta, facesOf, mu } from '../../ir/fields/stencil.js';
import { cellWidth, type Grid, type Topology } from '../grid/grid.js';
import { RADIANS, latitudeOf, polesOf } from '../grid/sphere.js';
import type { Metric } from './metric.js';
import { originalOf, type Planes } from './planes.js';

/** What kernels know of a sphere. */
export interface Sphere {
  /** cos(latitude). Beyond a pole it is negative, and beyond a wall it is mirrored, so that nothing leaks. */
  readonly cosines: Field;
  /** The same on the northern face of each cell. It is zero at a pole. */
  readonly faceCosines: Field;
  /** tan(latitude) / radius: the geodesic curvature of a parallel. */
  readonly bending: Scalar;
  /** 1 over the width of a cell at the equator, along each axis. */
  readonly perWidths: readonly Scalar[];
  /** With a polar filter, the rows with a smaller cosine than this act as if they had it. */
  readonly leastCosine?: Scalar;
}

/** The momentum flux of a flow straight across a pole has zonal wavenumber 2, which the polar filter must keep. */
const WAVES_KEPT = 2;

function leastCosineOf(grid: Grid): number {
  const narrowest = Math.min(...[0, grid.cells[1] - 1].map((row) => Math.cos(latitudeOf(grid, row))));
  return Math.min(0.5, narrowest / (WAVES_KEPT * cellWidth(grid, 0) * RADIANS));
}

export function createSphere(grid: Grid, boundaries: Topology, planes: Planes): Sphere | undefined {
  if (!grid.sphere) return undefined;
  const { radius, filtersPoles } = grid.sphere;
  const [rows, poles] = [grid.cells[1], polesOf(grid)];
  const cosineAt = (row: number): number => {
    const side = row < 0 ? 0 : 1;
    const isImage = boundaries[1][side].kind === 'mirror' && !poles[side];
    return Math.cos(latitudeOf(grid, isImage ? originalOf(row, rows, boundaries[1])[0] : row));
  };
  const isPole = (face: number): boolean => (face === 0 && poles[0]) || (face === rows && poles[1]);
  return {
    cosines: planes.add(CENTRES, ([, row]) => cosineAt(row)),
    faceCosines: planes.add(facesOf(1), ([, row]) => (isPole(row + 1) ? 0 : Math.cos(latitudeOf(grid, row + 0.5)))),
    bending: planes.add(CENTRES, ([, row]) => Math.tan(latitudeOf(grid, row)) / radius).values[0],
    perWidths: ['east', 'north'].map((way, axis) =>
      parameter(`per_width_${way}`, 1 / (radius * cellWidth(grid, axis) * RADIANS)),
    ),
    leastCosine: filtersPoles ? parameter('least_cosine', leastCosineOf(grid)) : undefined,
  };
}

/** dx = R cos(latitude) d(longitude), dy = R d(latitude). In filtered rows, dx takes `leastCosine` as its cosine. */
export function sphereMetric(box: Metric, { cosines, faceCosines, perWidths, leastCosine }: Sphere): Metric {
  const cosineAt = (staggering: Staggering): Scalar => (staggering[1] ? faceCosines : cosines).values[0];
  const perEastward = (staggering: Staggering): Scalar =>
    perWidths[0].over(leastCosine ? max(cosineAt(staggering), leastCosine) : cosineAt(staggering));
  const perWidth = (axis: number): Scalar => (axis === 0 ? perEastward(CENTRES) : perWidths[1]);
  return {
    ...box,
    gradients: [
      [perWidth(0), scalar(0)],
      [scalar(0), perWidth(1)],
    ],
    through: (axis, flux) => (axis === 1 ? flux.times(cosineAt(flux.staggering)) : flux),
    perVolume: (axis, staggering) => (axis === 0 ? perEastward(staggering) : perWidths[1].over(cosineAt(staggering))),
    perWidth,
    gradient: (field) =>
      [perWidths[0].over(cosines.values[0]), perWidths[1]].map((per, axis) =>
        mu(axis, delta(axis, field)).values[0].times(per),
      ),
  };
}
