import { abs, dot, max, select, sqrt } from '../../ir/expression/functions.js';
import { ROUNDOFF, UNDERFLOW, labelByKey, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation, Fan, Side } from '../model/equation.js';
import type { Gas } from '../model/gas.js';
import { dampedMeanFlux, differenceOf, faceFluxesOf } from './face-flux.js';
import { driftingWaves, fluidLimiting, joinMomentum, pushesIn, roeAverage, soundStrengths, soundWaves } from './roe.js';

/** Roe (1981). The waves are: sound down and up the axis, entropy, the shears, the tracers. */
export function eulerFan(equation: Equation, gas: Gas, axis: number, sides: readonly Side[]): Fan {
  const [left, right] = sides.map(({ state }) => gas.describe(state));
  const roe = roeAverage(left, right);
  const drift = roe.velocity[axis];
  const kinetic = dot(roe.velocity, roe.velocity).times(0.5);
  // A sum of non-negative terms: the usual form, from the enthalpy, cancels to noise in a cold, fast gas.
  const spread = dot(roe.velocityJump, roe.velocityJump).times(roe.weights[0]).times(roe.weights[1]);
  const squared = roe.of(left.soundSquared, right.soundSquared).plus(spread.times(gas.gammaLessOne.times(0.5)));
  // A pressure is known only to the rounding of the kinetic energy, and the sound speed is no better.
  const soundSquared = max(squared, kinetic.times(ROUNDOFF).plus(UNDERFLOW));
  const sound = sqrt(soundSquared);
  const perSound = scalar(1).over(sound);
  labelByKey({ roeKinetic: kinetic, roeSoundSquared: soundSquared, roeSound: sound, perRoeSound: perSound });

  const dimensions = left.velocity.length;
  const firstTracer = 2 + dimensions;
  const [before, after] = [left, right].map((side) => [side.rho, side.energy, ...side.momentum, ...side.tracers]);

  function split([mass, energy, ...rest]: State): Scalar[] {
    const pushes = pushesIn(roe, mass, rest);
    const heat = energy.minus(dot(roe.velocity, pushes)).minus(kinetic.times(mass));
    const compression = heat.times(perSound.squared().times(gas.gammaLessOne)).labelled('compression');
    const shears = pushes.filter((_, component) => component !== axis);
    const sounds = soundStrengths(compression, pushes[axis].times(perSound));
    return [...sounds, mass.minus(compression), ...shears, ...rest.slice(dimensions)];
  }

  function join(strengths: readonly Scalar[]): State {
    const [down, up, entropy, ...shears] = strengths.slice(0, firstTracer);
    const [sounds, push] = [down.plus(up), up.minus(down).times(sound)];
    const mass = sounds.plus(entropy);
    const across = roe.velocity.filter((_, component) => component !== axis);
    const heat = sounds.times(soundSquared).times(scalar(1).over(gas.gammaLessOne));
    const energy = mass.times(kinetic).plus(heat).plus(push.times(drift)).plus(dot(across, shears));
    const carried = left.tracers.map((value, tracer) => roe.of(value, right.tracers[tracer]).times(mass));
    const tracers = carried.map((value, tracer) => value.plus(strengths[firstTracer + tracer].times(roe.rho)));
    return [mass, ...joinMomentum(axis, roe, mass, push, shears), energy, ...tracers];
  }

  return {
    waves: [
      ...soundWaves(axis, [left, right], drift, sound),
      ...driftingWaves(dimensions, drift, sound),
      ...left.tracers.map(() => ({ speed: drift })),
    ],
    difference: differenceOf(before, after),
    split,
    limit: fluidLimiting(axis, roe, sound, true),
    join,
    fluxes(damping, limited, ratio) {
      const flux = dampedMeanFlux(equation, axis, sides, join(damping)).slice(0, firstTracer);
      // Tracers ride on the mass flux (Larrouturou 1991), which keeps them within their bounds.
      const isUpward = flux[0].above(0);
      const upwindVolume = select(isUpward, left.volume, right.volume);
      const courant = abs(flux[0]).times(ratio).times(upwindVolume);
      const reach = select(flux[0].times(drift).above(0), max(scalar(1).minus(courant), 0).times(0.5), 0);
      const tracers = left.tracers.map((value, tracer) => {
        const change = limited[firstTracer + tracer].times(reach);
        return select(isUpward, value.plus(change), right.tracers[tracer].minus(change)).times(flux[0]);
      });
      return faceFluxesOf([...flux, ...tracers]);
    },
  };
}
