import { dot, max, sqrt } from '../../ir/expression/functions.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';

/** A state of conserved variables (density, momentum, total energy, tracer densities), and what follows from it. */
export interface GasState {
  readonly rho: Scalar;
  readonly momentum: State;
  readonly energy: Scalar;
  readonly tracerDensities: State;
  readonly volume: Scalar;
  readonly velocity: State;
  readonly tracers: State;
  readonly internalEnergy: Scalar;
  readonly p: Scalar;
  readonly soundSquared: Scalar;
  readonly sound: Scalar;
}

export interface IdealGas {
  readonly gamma: Scalar;
  readonly gammaLessOne: Scalar;
  describe(state: State): GasState;
}

export function idealGas(ratio: number, dimensions: number): IdealGas {
  const [gamma, gammaLessOne] = [parameter('gamma', ratio), parameter('gamma_less_one', ratio - 1)];
  function describe([rho, ...rest]: State): GasState {
    const [momentum, energy, tracerDensities] = [
      rest.slice(0, dimensions),
      rest[dimensions],
      rest.slice(dimensions + 1),
    ];
    const volume = scalar(1).over(rho);
    const [velocity, tracers] = [momentum, tracerDensities].map((values) => values.map((value) => value.times(volume)));
    const internalEnergy = energy.minus(dot(momentum, velocity).times(0.5));
    const p = internalEnergy.times(gammaLessOne);
    const soundSquared = max(p.times(volume), 0).times(gamma);
    return {
      rho,
      momentum,
      energy,
      tracerDensities,
      volume,
      velocity,
      tracers,
      internalEnergy,
      p,
      soundSquared,
      sound: sqrt(soundSquared),
    };
  }
  return { gamma, gammaLessOne, describe };
}
