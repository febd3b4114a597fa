import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type State } from '../../ir/fields/field.js';
import { courantRate } from '../step/courant.js';
import type { Update } from '../step/scheme.js';
import type { Space } from '../step/space.js';

/** A second-order flux that keeps densities positive takes up to twice a cell's Courant number of its mass. */
const FASTEST_DRAIN = 2;

/**
 * Whether an update of a viscous gas empties a cell faster than its waves could. The diffusive limit shrinks with the
 * density, so such a cell would never turn negative for the guard to see: the steps would shrink to nothing first.
 */
export function isDrained(space: Space, update: Update, [density]: State): Scalar {
  if (!space.equation.gas || update.kind === 'direct') return scalar(1).not();
  const { start, dt, pointAt } = update.step;
  const courant = courantRate(space, { norm: 'sum', courant: 1 }, start.values, pointAt(CENTRES)).times(dt);
  // The constant part is for rounding.
  return density.below(start.values[0].times(scalar(1 - 1e-5).minus(courant.times(FASTEST_DRAIN))));
}
