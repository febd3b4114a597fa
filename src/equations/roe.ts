import { abs, max, select, sqrt } from '../expression/functions.js';
import { scalar, type Scalar } from '../expression/scalar.js';
import type { State } from '../operators/field.js';
import type { Wave } from './equation.js';
import { entropyFix } from './face-flux.js';

/** What the Roe waves of all fluids need to know of a side. */
export interface Fluid {
  readonly rho: Scalar;
  readonly velocity: State;
  readonly sound: Scalar;
}

export interface RoeAverage {
  /** The weights of the two sides, by the root of their densities. */
  readonly weights: readonly [Scalar, Scalar];
  readonly rho: Scalar;
  readonly velocity: State;
  readonly velocityJump: State;
  of(left: Scalar, right: Scalar): Scalar;
}

export function roeAverage(left: Fluid, right: Fluid): RoeAverage {
  const [rootLeft, rootRight] = [sqrt(left.rho), sqrt(right.rho)];
  const both = rootLeft.plus(rootRight);
  const perBoth = scalar(1).over(select(both.above(0), both, 1));
  const weights = [rootLeft.times(perBoth), rootRight.times(perBoth)] as const;
  const of = (a: Scalar, b: Scalar): Scalar => a.times(weights[0]).plus(b.times(weights[1]));
  return {
    weights,
    of,
    rho: rootLeft.times(rootRight),
    velocity: left.velocity.map((value, axis) => of(value, right.velocity[axis])),
    velocityJump: left.velocity.map((value, axis) => right.velocity[axis].minus(value)),
  };
}

/** The sound waves that run down and up the axis. */
export function soundWaves(axis: number, sides: readonly Fluid[], drift: Scalar, sound: Scalar): Wave[] {
  return [-1, 1].map((direction) => {
    const signed = (a: Scalar, b: Scalar): Scalar => (direction < 0 ? a.minus(b) : a.plus(b));
    const [onLeft, onRight] = sides.map((side) => signed(side.velocity[axis], side.sound));
    const speed = signed(drift, sound);
    return { speed, entropyFix: entropyFix(speed, onLeft, onRight) };
  });
}

/** The strengths of the two sound waves, from their sum and their difference. */
export function soundStrengths(total: Scalar, imbalance: Scalar): Scalar[] {
  return [total.minus(imbalance).times(0.5), total.plus(imbalance).times(0.5)];
}

/** Contact and shear waves, which move with the fluid. */
export function driftingWaves(count: number, drift: Scalar, sound: Scalar): Wave[] {
  return Array<Wave>(count).fill({ speed: drift, shockFix: max(sound.minus(abs(drift)), 0) });
}

/** The momentum of waves that carry this much mass, with the sound waves' imbalance and the shear waves' strengths. */
export function joinMomentum(axis: number, roe: RoeAverage, mass: Scalar, push: Scalar, shears: State): State {
  const own = [...shears.slice(0, axis), push, ...shears.slice(axis)];
  return roe.velocity.map((value, component) => value.times(mass).plus(own[component]));
}

/** The part of a change of momentum that the change of mass does not bring with it. */
export function pushesIn(roe: RoeAverage, mass: Scalar, momentum: State): State {
  return roe.velocity.map((value, component) => momentum[component].minus(value.times(mass)));
}
