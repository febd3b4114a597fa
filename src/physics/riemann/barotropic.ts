import { max, mean, select, sqrt } from '../../ir/expression/functions.js';
import { UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation, Fan, Speeds } from '../model/equation.js';
import { differenceOf } from './face-flux.js';
import {
  driftingWaves,
  fluidLimiting,
  joinMomentum,
  pushesIn,
  roeAverage,
  soundStrengths,
  soundWaves,
  type Fluid,
} from './roe.js';

/** A pressure that depends on the density alone. */
export interface PressureLaw {
  pressure(rho: Scalar): Scalar;
  soundSquared(rho: Scalar): Scalar;
}

export interface Barotropic extends Pick<Equation, 'toConserved' | 'toPrimitive' | 'shockIndicator'> {
  flux(axis: number, state: State): State;
  speeds(state: State): Speeds;
  describe(state: State): Fluid;
  fan(axis: number, left: State, right: State): Fan;
}

export function addToMomentum(axis: number, amount: Scalar, [rho, ...momentum]: State): State {
  return [rho, ...momentum.with(axis, momentum[axis].plus(amount))];
}

/** What isentropic gas and shallow water share. A state is a density and its momentum. */
export function barotropic({ pressure, soundSquared }: PressureLaw): Barotropic {
  function describe([rho, ...momentum]: State): Fluid {
    // Where the density has underflowed, or nearly, there is no velocity to recover.
    const isEmpty = rho.atMost(UNDERFLOW);
    const volume = select(isEmpty, 0, scalar(1).over(select(isEmpty, 1, rho)));
    return {
      rho: max(rho, 0),
      velocity: momentum.map((value) => value.times(volume)),
      sound: sqrt(soundSquared(max(rho, 0))),
    };
  }

  function fan(axis: number, leftState: State, rightState: State): Fan {
    const [left, right] = [leftState, rightState].map(describe);
    const roe = roeAverage(left, right);
    const drift = roe.velocity[axis];
    const sound = sqrt(max(mean(soundSquared(left.rho), soundSquared(right.rho)), UNDERFLOW));
    return {
      waves: [
        ...soundWaves(axis, [left, right], drift, sound),
        ...driftingWaves(left.velocity.length - 1, drift, sound),
      ],
      difference: differenceOf(leftState, rightState),
      split([mass, ...rest]) {
        const pushes = pushesIn(roe, mass, rest);
        return [
          ...soundStrengths(mass, pushes[axis].over(sound)),
          ...pushes.filter((_, component) => component !== axis),
        ];
      },
      limit: fluidLimiting(axis, roe, sound, false),
      join: ([down, up, ...rest]) => [
        down.plus(up),
        ...joinMomentum(axis, roe, down.plus(up), up.minus(down).times(sound), rest),
      ],
    };
  }

  return {
    describe,
    fan,
    toConserved: ([rho, ...velocity]) => [rho, ...velocity.map((value) => value.times(rho))],
    toPrimitive: (state) => [state[0], ...describe(state).velocity],
    flux(axis, state) {
      const { rho, velocity } = describe(state);
      const carried = state.map((value) => value.times(velocity[axis]));
      return addToMomentum(axis, pressure(rho), carried);
    },
    speeds(state) {
      const { velocity, sound } = describe(state);
      return { drift: velocity, signal: sound };
    },
    shockIndicator: ([rho]) => max(rho, UNDERFLOW),
  };
}
