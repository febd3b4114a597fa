import { abs, max, mean, min, select } from '../expression/functions.js';
import { UNDERFLOW, scalar, type Scalar } from '../expression/scalar.js';
import type { State } from '../operators/field.js';
import type { Barotropic } from './barotropic.js';
import type { Exchange, Fan, Point, Side } from './equation.js';
import { dampedMeanFlux, exchangeOf, rusanovFlux } from './face-flux.js';

export interface Water {
  readonly fluid: Barotropic;
  readonly g: Scalar;
  pressure(h: Scalar): Scalar;
  bedAt(point: Point): Scalar;
}

/** A face is a shore if one side is this many times deeper than the other. */
const SHORE_RATIO = 16;

function addTo(variable: number, amount: Scalar, state: State): State {
  return state.map((value, index) => (index === variable ? value.plus(amount) : value));
}

/**
 * Hydrostatic reconstruction (Audusse and others, 2004): only water above the higher bed crosses the face, and the
 * step bears the pressure of the rest. It keeps depths non-negative, and a lake at rest beside dry land.
 */
export function shoreExchange({ fluid, pressure, bedAt }: Water, axis: number, left: Side, right: Side): Exchange {
  const [below, above] = [
    [left, right],
    [right, left],
  ].map(([{ state, point }, other]) => {
    const depth = max(state[0].minus(max(bedAt(other.point).minus(bedAt(point)), 0)), 0);
    const crossing = fluid.toConserved([depth, ...fluid.describe(state).velocity]);
    return { state: crossing, point, borne: pressure(state[0]).minus(pressure(depth)) };
  });
  const flux = rusanovFlux(fluid, axis, below, above);
  return { leaving: addTo(1 + axis, below.borne, flux), entering: addTo(1 + axis, above.borne, flux) };
}

/** Roe's waves in the surface, not the depth, so that still water makes none. Shores take the exchange above. */
export function waterFan(water: Water, axis: number, left: Side, right: Side): Fan {
  const { fluid, g, bedAt } = water;
  const step = bedAt(right.point).minus(bedAt(left.point));
  const fan = fluid.fan(axis, left.state, right.state, step.negated());
  const [shallower, deeper] = [min, max].map((pick) => pick(left.state[0], right.state[0]));
  const isShore = shallower.atMost(max(abs(step), deeper.over(SHORE_RATIO), UNDERFLOW));
  return {
    ...fan,
    exchange(damping, _, ratio) {
      const [down, up] = fan.waves;
      const drift = mean(down.speed, up.speed);
      // The part of the Lax-Wendroff term that the waves of the surface leave out: water that climbs the bed.
      const climb = step.times(drift.squared()).times(ratio).times(0.5);
      const lag = addTo(
        1 + axis,
        climb.times(drift).times(2),
        fan.join(damping.map((_, wave) => (wave < 2 ? climb : scalar(0)))),
      );
      const joined = fan.join(damping).map((value, variable) => value.plus(lag[variable]));
      const flux = dampedMeanFlux(fluid, axis, [left, right], joined);

      const drained = right.state[1 + axis]
        .minus(left.state[1 + axis])
        .times(ratio)
        .times(0.5);
      const push = mean(left.state[0], right.state[0]).minus(drained).times(step).times(g);
      const deep = exchangeOf(
        flux,
        addTo(
          1 + axis,
          push,
          flux.map(() => scalar(0)),
        ),
      );
      const shore = shoreExchange(water, axis, left, right);
      const either = (part: keyof Exchange): State =>
        deep[part].map((value, variable) => select(isShore, shore[part][variable], value));
      return { leaving: either('leaving'), entering: either('entering') };
    },
  };
}
