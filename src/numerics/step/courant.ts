import { abs, dot, hypot, max, sqrt, sum } from '../../ir/expression/functions.js';
import { constantOf, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { cellWidth, inverseSpacing } from '../../mesh/grid/grid.js';
import { fastestAlong, type Point, type Speeds } from '../../physics/model/equation.js';
import type { Limit } from './scheme.js';
import type { Space } from './space.js';

/** On cells that are not equal boxes. Across skewed cells, sound is faster than along either axis. */
function rateByGradients(gradients: readonly State[], { norm }: Limit, { drift, signal }: Speeds): Scalar {
  const drifts = gradients.map((gradient) => dot(gradient, drift));
  const sounds = gradients.map((gradient) => gradient.map((part) => part.times(signal)));
  if (norm !== 'euclidean') {
    const rates = sounds.map((sound, axis) => abs(drifts[axis]).plus(hypot(...sound)));
    return norm === 'sum' ? sum(rates) : max(...rates);
  }
  const squares = sounds.map((sound) => sum(sounds.map((other) => abs(dot(sound, other)))));
  return hypot(...drifts).plus(sqrt(max(...squares)));
}

/** The Courant number per unit of time, in the norm that a scheme's limit is stated in. */
export function courantRate({ grid, axes, equation }: Space, limit: Limit, state: State, point: Point): Scalar {
  const speeds = equation.speeds(state, point);
  if (point.gradients) return rateByGradients(point.gradients, limit, speeds);
  const { norm } = limit;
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

/** The greater of two rates, at no cost if the second is none. */
export function greaterRate(rate: Scalar, other: Scalar): Scalar {
  return constantOf(other) === 0 ? rate : max(rate, other);
}
