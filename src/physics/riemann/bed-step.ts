import { abs, max, min, select, sum } from '../../ir/expression/functions.js';
import { ROUNDOFF, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { FaceFluxes, Point, Side } from '../model/equation.js';
import { addToMomentum, type Barotropic } from './barotropic.js';

export interface Water {
  readonly fluid: Barotropic;
  readonly g: Scalar;
  pressure(h: Scalar): Scalar;
  bedAt(point: Point): Scalar;
}

/** The share of a wall's push that a dry bank gives. More would hold back a shore that is running up. */
const BANK_IMPACT = 0.05;
/** Water feels a fall of at most this many times its depth, or the last trace in a draining cell would speed up for ever. */
const MOST_FALL = 2 ** 16;

/** A side's state reconstructed at the face, h*, and the pressure g (h^2 - h*^2) / 2 that the bed's step bears. */
export type Reconstructed = Side & { readonly borne: Scalar };

/** The side with the depth h* and its own velocity. */
export function withDepth({ fluid, pressure }: Water, { state, point }: Side, depth: Scalar): Reconstructed {
  const crossing = fluid.toConserved([depth, ...fluid.describe(state).velocity]);
  return { state: crossing, point, borne: pressure(max(state[0], 0)).minus(pressure(depth)) };
}

export function feltFall(fall: Scalar, depth: Scalar): Scalar {
  return min(fall, depth.times(MOST_FALL));
}

export function bedStep({ bedAt }: Water, left: Side, right: Side): Scalar {
  return bedAt(right.point).minus(bedAt(left.point));
}

/** On each side, the depth of the water that stands above the higher of the two beds. */
function depthsAboveStep(step: Scalar, left: Side, right: Side): Scalar[] {
  return [left.state[0].minus(max(step, 0)), right.state[0].plus(min(step, 0))].map((depth) => max(depth, 0));
}

/** The water that crosses a face where the bed's step may be higher than the water is deep. */
export interface Crossing {
  readonly sides: readonly [Reconstructed, Reconstructed];
  /** How far the bed falls along the axis, beyond the part of the step that pressure bears. */
  readonly fall: Scalar;
  /** What each cell sees of a flux between `sides`: it gains the forces of the bed. */
  withBedForces(flux: State): FaceFluxes;
}

/**
 * Splits the bed's step into a wall that the lower cell's water leans on, and a slope that the water runs down:
 *
 *   h*_upper = h_upper,  h*_lower = max(h_lower - |db|, min(h_lower, h_upper)),  fall = |db| - (h_lower - h*_lower)
 *
 * In a lake it is all wall, as in the hydrostatic reconstruction. Under an even sheet it is all slope, and each cell
 * takes the force g h* fall / 2. Chen and Noelle (2017) keep that force too, but leave h*_lower = 0 under a sheet. Here
 * a sheet has no jump at the face, so it carries its own discharge however thin it is.
 */
export function crossingOf(water: Water, axis: number, left: Side, right: Side): Crossing {
  const step = bedStep(water, left, right);
  const depths = [left, right].map(({ state }) => max(state[0], 0));
  const aboveStep = depthsAboveStep(step, left, right);
  const sheet = min(...depths);
  const [below, above] = [left, right].map((side, place) => withDepth(water, side, max(aboveStep[place], sheet)));
  const lean = depths[0].minus(below.state[0]).plus(depths[1].minus(above.state[0]));
  const isRising = step.above(0);
  const height = feltFall(max(abs(step).minus(lean), 0), select(isRising, depths[1], depths[0]));
  const fall = select(isRising, height.negated(), height);
  const [onLeft, onRight] = [below, above].map(({ state: [depth], borne }, place) => {
    // Water that cannot cross is slowed by the bank, or a puddle would keep its velocity for ever.
    const { velocity, sound } = water.fluid.describe([left, right][place].state);
    const blocked = select(aboveStep[place].above(0), 0, depths[place].minus(depth));
    const impact = blocked.times(velocity[axis]).times(sound).times(BANK_IMPACT);
    const against = impact.minus(depth.times(fall).times(water.g.times(0.5)));
    return place === 0 ? borne.plus(against) : borne.minus(against);
  });
  return {
    sides: [below, above],
    fall,
    withBedForces: (flux) => ({ left: addToMomentum(axis, onLeft, flux), right: addToMomentum(axis, onRight, flux) }),
  };
}

/** Nothing crosses the face, and the surface is level or meets a dry bank, to the rounding of the depths and the bed. */
export function isStill(water: Water, axis: number, left: Side, right: Side): Scalar {
  const step = bedStep(water, left, right);
  const depths = [left.state[0], right.state[0]];
  const rounding = sum([...depths, ...[left, right].map(({ point }) => abs(water.bedAt(point)))]).times(ROUNDOFF);
  const [below, above] = depthsAboveStep(step, left, right);
  const tilt = select(min(...depths).above(0), depths[1].minus(depths[0]).plus(step), above.minus(below));
  const discharge = abs(left.state[1 + axis]).plus(abs(right.state[1 + axis]));
  return discharge.atMost(0).and(abs(tilt).atMost(rounding));
}
