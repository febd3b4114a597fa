import { abs, max, mean, min, select, sum } from '../../ir/expression/functions.js';
import { ROUNDOFF, UNDERFLOW, constantOf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { FaceFluxes, Fan, Point, Side } from '../model/equation.js';
import { shiftPoint } from '../model/faces.js';
import { addToMomentum, type Barotropic } from './barotropic.js';
import { dampedMeanFlux } from './face-flux.js';
import { rusanovFlux } from './solvers.js';

export interface Water {
  readonly fluid: Barotropic;
  readonly g: Scalar;
  pressure(h: Scalar): Scalar;
  bedAt(point: Point): Scalar;
}

/** A face is a shore if one side is this many times deeper than the other, */
const SHORE_RATIO = 16;
/** or if the water is not this many times deeper than the bed's step. */
const STEP_RATIO = 4;
/** The share of a wall's push that a dry bank gives. More would hold back a shore that is running up. */
const BANK_IMPACT = 0.05;

/** A side's state reconstructed at the face, h*, and the pressure g (h^2 - h*^2) / 2 that the bed's step bears. */
type Reconstructed = Side & { readonly borne: Scalar };

/** Keeps the surface and the velocity over a bed that is higher by `rise`, so that still water makes no wave. */
function reconstruct({ fluid, pressure }: Water, { state, point }: Side, rise: Scalar): Reconstructed {
  const depth = max(state[0].minus(rise), 0);
  const crossing = fluid.toConserved([depth, ...fluid.describe(state).velocity]);
  return { state: crossing, point, borne: pressure(max(state[0], 0)).minus(pressure(depth)) };
}

/**
 * Hydrostatic reconstruction (Audusse and others, 2004): only water above the higher bed crosses the face. It is first
 * order, and keeps depths non-negative and a lake at rest beside dry land.
 */
export function shoreFluxes(water: Water, axis: number, left: Side, right: Side): FaceFluxes {
  const step = water.bedAt(right.point).minus(water.bedAt(left.point));
  const [below, above] = [reconstruct(water, left, max(step, 0)), reconstruct(water, right, max(step.negated(), 0))];
  const flux = rusanovFlux(water.fluid, axis, below, above);
  // Water that cannot cross is slowed by the bank, or a puddle would keep its velocity for ever.
  const impact = ({ state }: Side, atFace: Reconstructed): Scalar =>
    select(atFace.state[0].above(0), 0, state[1 + axis].times(water.fluid.describe(state).sound).times(BANK_IMPACT));
  return {
    left: addToMomentum(axis, below.borne.plus(impact(left, below)), flux),
    right: addToMomentum(axis, above.borne.minus(impact(right, above)), flux),
  };
}

function either(condition: Scalar, first: FaceFluxes, second: FaceFluxes): FaceFluxes {
  const pick = (part: keyof FaceFluxes): State =>
    first[part].map((value, variable) => select(condition, value, second[part][variable]));
  return { left: pick('left'), right: pick('right') };
}

/** Nothing crosses the face, and the surface is level to the rounding of the depths and the bed. */
function isStill({ bedAt }: Water, axis: number, left: Side, right: Side): Scalar {
  const [beds, depths] = [[left, right].map(({ point }) => bedAt(point)), [left.state[0], right.state[0]]];
  const [below, above] = depths.map((depth, side) => max(depth.minus(max(...beds).minus(beds[side])), 0));
  const rounding = sum([...depths, ...beds.map(abs)]).times(ROUNDOFF);
  const discharge = abs(left.state[1 + axis]).plus(abs(right.state[1 + axis]));
  return discharge.atMost(0).and(abs(above.minus(below)).atMost(rounding));
}

/** Each side feels its own pressure, exactly. A rounding error would be the same on every step, and drive a current. */
function still({ pressure }: Water, axis: number, ...sides: Side[]): FaceFluxes {
  const zeros = sides[0].state.map(() => scalar(0));
  const [left, right] = sides.map(({ state }) => addToMomentum(axis, pressure(max(state[0], 0)), zeros));
  return { left, right };
}

/**
 * Roe's waves between the two sides, both moved to the mean bed. The waves then damp differences of velocity, which
 * takes energy out. Damping differences of discharge would feed eddies on a slope. Shores take `shoreFluxes`.
 */
export function waterFan(water: Water, axis: number, left: Side, right: Side): Fan {
  const { fluid, g, bedAt } = water;
  const step = bedAt(right.point).minus(bedAt(left.point));
  const [below, above] = [reconstruct(water, left, step.times(0.5)), reconstruct(water, right, step.times(-0.5))];
  const fan = fluid.fan(axis, below.state, above.state);
  const [shallower, deeper] = [min, max].map((pick) => pick(left.state[0], right.state[0]));
  const isShore = shallower.atMost(max(abs(step).times(STEP_RATIO), deeper.over(SHORE_RATIO), UNDERFLOW));
  // Sweeps feed eddies on a steep bed. Damping shear by the slope stops that, and is of second order.
  const falls = [left, right].flatMap(({ point }) =>
    point.position.map((_, other) => {
      const [before, after] = [-1, 1].map((cells) => bedAt(shiftPoint(other, cells, point)));
      return other === axis ? abs(step).times(2) : abs(after.minus(before));
    }),
  );
  const steepness = min(max(...falls).over(select(isShore, 1, shallower)), 1);
  return {
    ...fan,
    waves: fan.waves.map(({ shockFix, ...wave }) =>
      shockFix
        ? { ...wave, entropyFix: shockFix.times(steepness), shockFix: shockFix.times(scalar(1).minus(steepness)) }
        : wave,
    ),
    // A limiter counts on the face upwind to damp what it measures there, which a shore does not.
    difference: fan.difference.map((value) => select(isShore, 0, value)),
    fluxes(damping, limited, ratio) {
      // The waves leave out that water piles up as it climbs the bed. Half a step of that keeps second order.
      const [down, up] = fan.waves;
      const piled = mean(down.speed, up.speed).times(step).times(ratio).times(0.5);
      const carried = damping.map((value, wave) =>
        wave < 2 ? value.minus(piled.times(fan.waves[wave].speed)) : value,
      );
      const flux = dampedMeanFlux(fluid, axis, [below, above], fan.join(carried));
      const drained = fan.join(limited)[1 + axis].times(ratio).times(0.5).minus(piled);
      const relief = drained.times(step).times(g.times(0.5));
      const deep = {
        left: addToMomentum(axis, below.borne.minus(relief), flux),
        right: addToMomentum(axis, above.borne.plus(relief), flux),
      };
      const shore = shoreFluxes(water, axis, left, right);
      const moving = either(isShore, shore, deep);
      return constantOf(step) === 0
        ? moving
        : either(isStill(water, axis, left, right), still(water, axis, left, right), moving);
    },
  };
}
