import { abs, max, mean, min, select } from '../../ir/expression/functions.js';
import { UNDERFLOW, constantOf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { FaceFluxes, Fan, Side } from '../model/equation.js';
import { shiftPoint } from '../model/faces.js';
import { addToMomentum } from './barotropic.js';
import { bedStep, crossingOf, isStill, withDepth, type Reconstructed, type Water } from './bed-step.js';
import { dampedMeanFlux } from './face-flux.js';
import { rusanovFlux } from './solvers.js';

/** A face is a shore if one side is this many times deeper than the other, if the water is no deeper than the bed's step, */
const SHORE_RATIO = 16;
/** or if it is a trace, under this share of the bed's fall along any axis. */
const TRACE = 2 ** -10;

/** Keeps the surface and the velocity over a bed that is higher by `rise`, so that still water makes no wave. */
function reconstruct(water: Water, side: Side, rise: Scalar): Reconstructed {
  return withDepth(water, side, max(side.state[0].minus(rise), 0));
}

/**
 * First-order fluxes for shores and thin water, which keep depths non-negative and a lake at rest beside dry land.
 * Given `ratio`, which is dt/dx, the water first runs down the slope for half a step.
 */
export function shoreFluxes(water: Water, axis: number, left: Side, right: Side, ratio = scalar(0)): FaceFluxes {
  const { sides, fall, withBedForces } = crossingOf(water, axis, left, right);
  const gain = fall.times(ratio).times(water.g.times(0.5));
  const [below, above] = sides.map(({ state, point }) => ({
    state: addToMomentum(axis, state[0].times(gain), state),
    point,
  }));
  return withBedForces(rusanovFlux(water.fluid, axis, below, above));
}

function either(condition: Scalar, first: FaceFluxes, second: FaceFluxes): FaceFluxes {
  const pick = (part: keyof FaceFluxes): State =>
    first[part].map((value, variable) => select(condition, value, second[part][variable]));
  return { left: pick('left'), right: pick('right') };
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
  const step = bedStep(water, left, right);
  const [below, above] = [reconstruct(water, left, step.times(0.5)), reconstruct(water, right, step.times(-0.5))];
  const fan = fluid.fan(axis, below.state, above.state);
  const [shallower, deeper] = [min, max].map((pick) => pick(left.state[0], right.state[0]));
  // Sweeps feed eddies on a steep bed. Damping shear by the slope stops that, and is of second order.
  const falls = [left, right].flatMap(({ point }) =>
    point.position.map((_, other) => {
      const [before, after] = [-1, 1].map((cells) => bedAt(shiftPoint(other, cells, point)));
      return other === axis ? abs(step).times(2) : abs(after.minus(before));
    }),
  );
  const steepest = max(...falls);
  const isShore = shallower.atMost(max(abs(step), deeper.over(SHORE_RATIO), steepest.times(TRACE), UNDERFLOW));
  const steepness = min(steepest.over(select(isShore, 1, shallower)), 1);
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
      const shore = shoreFluxes(water, axis, left, right, ratio);
      const moving = either(isShore, shore, deep);
      return constantOf(step) === 0
        ? moving
        : either(isStill(water, axis, left, right), still(water, axis, left, right), moving);
    },
  };
}
