import { fastestAlong, type Point } from '../equations/equation.js';
import { hypot, max, sum } from '../expression/functions.js';
import type { Scalar } from '../expression/scalar.js';
import { cellWidth, inverseSpacing } from '../grid/grid.js';
import type { State } from '../operators/field.js';
import type { Limit } from '../schemes/scheme.js';
import type { Space } from './space.js';

/** The Courant number per unit of time, in the norm that a scheme's limit is stated in. */
export function courantRate({ grid, axes, equation }: Space, { norm }: Limit, state: State, point: Point): Scalar {
  const speeds = equation.speeds(state, point);
  if (norm !== 'euclidean') {
    const rates = axes.map((axis) => fastestAlong(axis, speeds).times(inverseSpacing(grid, axis)));
    return norm === 'sum' ? sum(rates) : max(...rates);
  }
  // With equal cell widths this is (|u| + c) / dx. Widths enter as ratios, so that no square overflows.
  const finest = axes.reduce((a, b) => (cellWidth(grid, b) < cellWidth(grid, a) ? b : a));
  const perFinest = inverseSpacing(grid, finest);
  const drift = axes.map((axis) =>
    speeds.drift[axis].times(axis === finest ? 1 : inverseSpacing(grid, axis).over(perFinest)),
  );
  return hypot(...drift)
    .plus(speeds.signal)
    .times(perFinest);
}
