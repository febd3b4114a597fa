import { abs, max, min, select } from '../../ir/expression/functions.js';
import { ROUNDOFF, UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { Field } from '../../ir/fields/field.js';
import { combineOver, delta, meanOver, mu } from '../../ir/fields/stencil.js';
import type { Step } from '../step/scheme.js';

// A switch stands on the faces of an axis, runs from 0 to 1, and does not depend on the sensed quantity's units.

/** The greater of the two cells' ratios at each face. */
function ratioAtFaces(axis: number, parts: Field, wholes: Field): Field {
  const ratios = parts.zip(wholes, (part, whole) => abs(part).over(max(whole, UNDERFLOW)));
  return combineOver([axis], ratios, max);
}

/** MacCormack and Baldwin (1975): |p+ - 2p + p-| / (p+ + 2p + p-), with sizes below so that any sign will do. */
export function curvatureSwitch(axis: number, sensed: Field): Field {
  return ratioAtFaces(axis, delta(axis, delta(axis, sensed)), meanOver([axis, axis], sensed.map(abs)).times(4));
}

/** Harten (1978): how unequal the jumps on a cell's two sides are. Jumps that are small beside the values fade out. */
export function kinkSwitch(axis: number, sensed: Field): Field {
  const jumps = delta(axis, sensed).map(abs);
  const floor = sensed.map((value) => abs(value).times(1e-3));
  return ratioAtFaces(axis, delta(axis, jumps), mu(axis, jumps).times(2).plus(floor));
}

/** Whether a field has jumps beyond rounding, which dividing by the largest would amplify, and 1 over the largest. */
export function scaleOfJumps(largest: Scalar, size: Scalar): [hasJumps: Scalar, perLargest: Scalar] {
  const hasJumps = largest.above(size.times(ROUNDOFF.times(16)));
  return [hasJumps, scalar(1).over(select(hasJumps, largest, 1))];
}

/** Harten and Zwas (1972): the jump as a share of the largest on the grid. */
export function jumpSwitch(axis: number, sensed: Field, { maximum }: Step): Field {
  const jumps = delta(axis, sensed).map(abs);
  const [hasJumps, perLargest] = scaleOfJumps(maximum(jumps), maximum(sensed.map(abs)));
  return jumps.map((jump) => select(hasJumps, min(jump.times(perLargest), 1), 0));
}
