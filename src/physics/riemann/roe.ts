import { abs, clamp, hypot, max, select, sqrt } from '../../ir/expression/functions.js';
import { labelEach, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Fan, Wave } from '../model/equation.js';
import { entropyFix } from './face-flux.js';

/** What the Roe waves of all fluids need to know of a side. */
export interface Fluid {
  readonly rho: Scalar;
  readonly velocity: State;
  readonly sound: Scalar;
}

export interface RoeAverage {
  /** sqrt(rho_L) and sqrt(rho_R), over their sum. */
  readonly weights: readonly [Scalar, Scalar];
  readonly rho: Scalar;
  readonly velocity: State;
  readonly velocityJump: State;
  of(left: Scalar, right: Scalar): Scalar;
}

export function roeAverage(left: Fluid, right: Fluid): RoeAverage {
  const [rootLeft, rootRight] = [left, right].map(({ rho }) => sqrt(rho).labelled('root_rho'));
  const both = rootLeft.plus(rootRight);
  const perBoth = scalar(1).over(select(both.above(0), both, 1));
  const weights = [
    rootLeft.times(perBoth).labelled('weight_l'),
    rootRight.times(perBoth).labelled('weight_r'),
  ] as const;
  const of = (a: Scalar, b: Scalar): Scalar => a.times(weights[0]).plus(b.times(weights[1]));
  const velocity = left.velocity.map((value, axis) => of(value, right.velocity[axis]));
  return {
    weights,
    of,
    rho: rootLeft.times(rootRight),
    velocity: labelEach('roe_velocity', velocity, 'xyz'),
    velocityJump: left.velocity.map((value, axis) => right.velocity[axis].minus(value)),
  };
}

/** The sound waves that run down and up the axis. */
export function soundWaves(axis: number, sides: readonly Fluid[], drift: Scalar, sound: Scalar): Wave[] {
  return [-1, 1].map((direction) => {
    const signed = (a: Scalar, b: Scalar): Scalar => (direction < 0 ? a.minus(b) : a.plus(b));
    const [onLeft, onRight] = sides.map((side) => signed(side.velocity[axis], side.sound));
    const speed = signed(drift, sound);
    return { speed, entropyFix: entropyFix(speed, onLeft, onRight).labelled('entropy_fix') };
  });
}

/** alpha = (dp / c^2 -+ rho du / c) / 2: the strengths of the two sound waves, from those two terms. */
export function soundStrengths(total: Scalar, imbalance: Scalar): Scalar[] {
  return [total.minus(imbalance).times(0.5), total.plus(imbalance).times(0.5)];
}

/** Contact and shear waves, which move with the fluid. */
export function driftingWaves(count: number, drift: Scalar, sound: Scalar): Wave[] {
  return Array<Wave>(count).fill({ speed: drift, shockFix: max(sound.minus(abs(drift)), 0) });
}

/** d(rho u) = u d(rho) + rho du, where rho du is `push` along the axis and `shears` across it. */
export function joinMomentum(axis: number, roe: RoeAverage, mass: Scalar, push: Scalar, shears: State): State {
  const own = [...shears.slice(0, axis), push, ...shears.slice(axis)];
  return roe.velocity.map((value, component) => value.times(mass).plus(own[component]));
}

/** rho du = d(rho u) - u d(rho), at Roe's average. */
export function pushesIn(roe: RoeAverage, mass: Scalar, momentum: State): State {
  return roe.velocity.map((value, component) => momentum[component].minus(value.times(mass)));
}

/** Above this Mach number along the axis, all waves share an upwind side with room to spare. */
const FAST_MACH = 2;

/**
 * Limiting for a fluid, whose first waves are the two sound waves and then, if it has one, the entropy wave.
 *
 * As a fluid gets cold, a small change of velocity becomes two huge sound waves whose densities cancel, and limiting
 * them apart makes lumps. So in fast flow it is pressure, velocity and density that are limited. And where the
 * velocity jumps by one to two sound speeds in a cell, no linearisation holds, and the correction fades out.
 */
export function fluidLimiting(
  axis: number,
  roe: RoeAverage,
  sound: Scalar,
  hasEntropy: boolean,
): NonNullable<Fan['limit']> {
  const isFast = abs(roe.velocity[axis]).above(sound.times(FAST_MACH)).labelled('is_fast');
  const mix = select(isFast, 1, 0).labelled('mix');
  const trust = clamp(scalar(2).minus(hypot(...roe.velocityJump).times(scalar(1).over(sound))), 0, 1).labelled('trust');
  const withEntropy = (rest: readonly Scalar[], mass: Scalar): Scalar[] =>
    rest.map((strength, place) => (hasEntropy && place === 0 ? strength.plus(mass) : strength));
  const mixed = ([down, up, ...rest]: readonly Scalar[]): Scalar[] => {
    const first = down.plus(up.times(mix));
    return [first, up.minus(down.times(mix)), ...withEntropy(rest, first.times(mix))];
  };
  return (own, upwind, limiter) => {
    const others = mixed(upwind);
    const [first, second, ...rest] = mixed(own).map((value, place) =>
      limiter(value, others[place], place).times(trust),
    );
    const sounds = [first.minus(second.times(mix)), second.plus(first.times(mix))];
    return [
      ...sounds.map((strength) => strength.times(select(isFast, 0.5, 1))),
      ...withEntropy(rest, first.times(mix).negated()),
    ];
  };
}
