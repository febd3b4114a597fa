import { log, max } from '../../ir/expression/functions.js';
import { UNDERFLOW, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { gasOf, type EquationOfState, type Gas } from './gas.js';

export interface IdealGas extends Gas {
  /** The ratio of specific heats, as a number. Kernels read `gamma`. */
  readonly ratio: number;
  readonly gamma: Scalar;
}

/** p = (gamma - 1) rho e, c^2 = gamma p / rho, s = log(p / rho^gamma). */
export function idealGas(ratio: number, dimensions: number): IdealGas {
  const [gamma, gammaLessOne] = [parameter('gamma', ratio), parameter('gamma_less_one', ratio - 1)];
  const law: EquationOfState = {
    gammaLessOne,
    cold: { p: scalar(0), internalEnergy: scalar(0) },
    pressure: (internalEnergy) => internalEnergy.times(gammaLessOne),
    internalEnergy: (p) => p.over(gammaLessOne),
    soundSquared: (p, volume) => max(p.times(volume), 0).times(gamma),
    entropy: (p, rho) => log(max(p, UNDERFLOW)).minus(log(rho).times(gamma)),
  };
  return { ...gasOf(law, dimensions), ratio, gamma };
}
