import { abs, clamp, hypot, max, mean, min, minmod, select, selectEach, sqrt } from '../../ir/expression/functions.js';
import { UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { isInadmissible } from '../model/admissibility.js';
import type { Equation, Side } from '../model/equation.js';
import { intoFrame, outOfFrame } from '../model/frame.js';
import { densityOf } from '../model/variables.js';
import type { Ghost } from './boundary.js';

// The two sound waves along a side's normal. With u outwards, the strengths of the one that leaves and of the one that
// enters are (dp / (rho c) + du) / 2 and (dp / (rho c) - du) / 2. Both are velocities.

/** A fluid's state as a side sees it. */
export interface Flow {
  /** In the side's frame. */
  readonly primitives: State;
  readonly rho: Scalar;
  readonly sound: Scalar;
  /** The velocity out of the grid. */
  readonly normal: Scalar;
  readonly tangential: State;
}

export function flowAt(equation: Equation, { axis, outward, frame }: Ghost, { state, point }: Side): Flow {
  const turned = intoFrame(equation, frame, state);
  const { drift, signal } = equation.speeds(turned, point);
  return {
    primitives: equation.toPrimitive(turned),
    rho: max(densityOf(equation.roles, state), 0),
    sound: signal,
    normal: drift[axis].times(outward),
    tangential: drift.filter((_, component) => component !== axis),
  };
}

export function machOf({ normal, tangential, sound }: Flow): Scalar {
  return hypot(normal, ...tangential).over(max(sound, UNDERFLOW));
}

/** (gamma + 1) / (2 gamma), which is between 0.8 and 1 for any gas. */
const SHOCKED_SHARE = 0.85;

/**
 * dp / (rho c): the velocity that a wave gives the fluid `ahead` of it, as it brings that to the pressure `behind`. The
 * impedance is that of a shock, so that a strong one is still a single wave.
 */
export function pushBetween({ roles: { energy } }: Equation, behind: Flow, ahead: Flow): Scalar {
  if (energy === undefined) {
    const sound = sqrt(mean(behind.sound.squared(), ahead.sound.squared()));
    const rho = max(sqrt(behind.rho).times(sqrt(ahead.rho)), UNDERFLOW);
    return behind.rho.minus(ahead.rho).times(sound).over(rho);
  }
  const [shocked, calm] = [behind, ahead].map(({ rho, sound }) => rho.times(sound.squared()));
  const bulk = shocked.times(SHOCKED_SHARE).plus(calm.times(1 - SHOCKED_SHARE));
  const impedance = max(sqrt(ahead.rho).times(sqrt(bulk)), UNDERFLOW);
  return behind.primitives[energy].minus(ahead.primitives[energy]).over(impedance);
}

/** An entering wave is at most this share of the sound speed, where it is still about linear. */
const STRONGEST = 0.3;

/** The state with a sound wave added that enters the grid. Without one it is the same, bit for bit. */
export function withEnteringSound(equation: Equation, ghost: Ghost, cell: Side, strength: Scalar): State {
  const { densities, momentum, energy } = equation.roles;
  const { primitives, rho, sound } = flowAt(equation, ghost, cell);
  const share = clamp(strength.over(max(sound, UNDERFLOW)), -STRONGEST, STRONGEST);
  const changed = primitives.map((value, place) => {
    if (densities.includes(place)) return value.times(share.plus(1));
    if (place === energy) return value.plus(rho.times(sound.squared()).times(share));
    return place === momentum[ghost.axis] ? value.minus(share.times(sound).times(ghost.outward)) : value;
  });
  const state = outOfFrame(equation, ghost.frame, equation.toConserved(changed));
  const isChanged = abs(strength).above(0).and(isInadmissible(equation, state).not());
  return selectEach(isChanged, state, cell.state);
}

/** A wave counts as no more oblique than this cosine. One that runs along the side says nothing of what lies beyond. */
const GRAZING = 0.1;
/** In supersonic flow, the weight of the Mach angle beside the measured one. Their errors in a shock are opposite. */
const MACH_WEIGHT = 0.6;

/**
 * What a wave that leaves at an angle adds, in each cell, to the strength of the one that enters. A plane wave whose
 * normal is at phi to the side's has (1 - cos phi) / (1 + cos phi) of its leaving strength in the entering one, and a
 * side that leaves this out reflects as much.
 */
export function obliquePart(equation: Equation, last: Flow, second: Flow): Scalar {
  if (last.tangential.length === 0) return scalar(0);
  const shareAt = (cosine: Scalar): Scalar =>
    scalar(2)
      .over(clamp(cosine, GRAZING, 1).plus(1))
      .minus(1);
  const [push, across] = [pushBetween(equation, last, second), last.normal.minus(second.normal)];
  // Sound moves the fluid along its own normal. What the pressure does not account for is shear.
  const along = min(hypot(...last.tangential.map((value, part) => value.minus(second.tangential[part]))), abs(push));
  const measured = shareAt(select(along.above(0), abs(across).over(max(hypot(across, along), UNDERFLOW)), 1));
  // A wave that stands in a supersonic stream lies at the Mach angle to it.
  const mach = max(machOf(last), 1);
  const sine = scalar(1).over(mach);
  const heading = hypot(...last.tangential)
    .times(sqrt(max(scalar(1).minus(sine.squared()), 0)))
    .minus(last.normal.times(sine));
  const standing = shareAt(heading.over(max(last.sound.times(mach), UNDERFLOW)));
  const weight = min(mach.minus(1).times(5), 1).times(MACH_WEIGHT);
  return mean(push, across).times(measured.plus(standing.minus(measured).times(weight)));
}

/**
 * The entering wave that draws the last cell to a far state. A wave that is leaving has dp = rho c du, and is not
 * answered. A wake or a jet differs in velocity far more than in pressure, and only its pressure is held. Fluid that
 * comes in is held to the far state's velocity too.
 */
export function towardsFarState(equation: Equation, last: Flow, far: Flow): Scalar {
  const push = pushBetween(equation, last, far);
  const [faster, lessInflow] = [last.normal.minus(far.normal), min(last.normal, 0).minus(min(far.normal, 0))];
  const byPressure = lessInflow.minus(push);
  const byWave = minmod(faster.minus(push).times(0.5), byPressure);
  const soundShare = min(abs(push).times(2), abs(faster)).over(max(abs(faster), UNDERFLOW));
  const inWake = select(
    last.normal.above(0).and(far.normal.atLeast(0)).and(abs(faster).above(0)),
    scalar(1).minus(soundShare),
    0,
  );
  return byWave.plus(byPressure.minus(byWave).times(inWake));
}
