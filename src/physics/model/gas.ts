import { dot, sqrt } from '../../ir/expression/functions.js';
import { labelByKey, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';

/** A pressure that is linear in the internal energy per unit of volume, rho e, as in an ideal or a stiffened gas. */
export interface EquationOfState {
  /** dp / d(rho e). Roe's average needs it to be constant. */
  readonly gammaLessOne: Scalar;
  /** The state with no sound speed. Admissible states have at least its pressure and energy. */
  readonly cold: Pick<GasState, 'p' | 'internalEnergy'>;
  pressure(internalEnergy: Scalar): Scalar;
  internalEnergy(p: Scalar): Scalar;
  /** Never negative. The volume is 1 / rho. */
  soundSquared(p: Scalar, volume: Scalar): Scalar;
  entropy(p: Scalar, rho: Scalar): Scalar;
}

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

export interface Gas extends EquationOfState {
  describe(state: State): GasState;
}

export function gasOf(law: EquationOfState, dimensions: number): Gas {
  function describe([rho, ...rest]: State): GasState {
    const [momentum, [energy, ...tracerDensities]] = [rest.slice(0, dimensions), rest.slice(dimensions)];
    const volume = scalar(1).over(rho);
    const [velocity, tracers] = [momentum, tracerDensities].map((values) => values.map((value) => value.times(volume)));
    const internalEnergy = energy.minus(dot(momentum, velocity).times(0.5));
    const p = law.pressure(internalEnergy);
    const soundSquared = law.soundSquared(p, volume);
    const derived = labelByKey({ volume, velocity, internalEnergy, p, soundSquared, sound: sqrt(soundSquared) });
    return { rho, momentum, energy, tracerDensities, tracers, ...derived };
  }
  return { ...law, describe };
}
