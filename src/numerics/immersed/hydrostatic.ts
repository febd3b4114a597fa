import { abs, clamp, max, min } from '../../ir/expression/functions.js';
import { UNDERFLOW, scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { shiftState } from '../../ir/fields/stencil.js';
import { fluidNear } from '../../mesh/immersed/images.js';
import type { Placement } from '../../mesh/immersed/placement.js';
import { inner, moved, norm, vectorOf, type Vector } from '../../mesh/shapes/shape.js';
import type { Gravity } from '../../physics/model/equation.js';
import { liftedBy } from '../../physics/sources/gravity.js';

// Under gravity, each corner round an image is continued to the height of its ghost cell before they are interpolated.
// The lowest and the highest fluid cell nearby give the lapse rate for that.

/** What gravity adds to the row of a ghost cell in a body. */
export interface ColumnRow {
  /** The lowest and the highest cell. */
  readonly places: readonly number[];
  /** The potential's rise from the lowest to the highest, then from each corner to the ghost cell. */
  readonly rises: readonly number[];
}

export function columnRow(
  placement: Placement,
  acceleration: Vector,
  ghost: number,
  corners: readonly number[],
): ColumnRow {
  const { lattice } = placement;
  // Nothing bears a gas along a periodic axis.
  const pull = vectorOf((axis) => (lattice.periods[axis] ? 0 : acceleration[axis]));
  const centre = lattice.centreOf(lattice.cellAt(ghost));
  const away = (place: number): Vector => moved(lattice.centreOf(lattice.cellAt(place)), centre, -1);
  const riseFrom = (place: number): number => inner(pull, away(place));
  const near = fluidNear(placement, lattice.cellAt(ghost), false).map((cell) => lattice.placeOf(...cell));
  const nearestFirst = [...corners, ...near].sort((a, b) => norm(...away(a)) - norm(...away(b)));
  const [lowest, highest] = [1, -1].map((way) =>
    nearestFirst.reduce((best, place) => (way * riseFrom(place) > way * riseFrom(best) ? place : best)),
  );
  return { places: [lowest, highest], rises: [riseFrom(lowest) - riseFrom(highest), ...corners.map(riseFrom)] };
}

/** The corners' states at the ghost cell's height. In a row the corners follow it, and the two cells follow them. */
export function liftedCorners(gravity: Gravity, state: State, [span, ...rises]: State): State[] {
  const [lowest, highest] = [1, 2].map((place) => gravity.temperature(shiftState(0, rises.length + place, state)));
  const lapse = clamp(highest.minus(lowest), span.times(-2), span.times(2)).over(max(span, UNDERFLOW));
  // A steeper change is a wave or a contact, and no stratification.
  const trusted = lapse.times(min(scalar(2).minus(abs(lapse)), 1));
  return rises.map((rise, corner) => liftedBy(gravity, shiftState(0, 1 + corner, state), rise, trusted));
}
