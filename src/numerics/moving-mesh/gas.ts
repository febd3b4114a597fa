import { max } from '../../ir/expression/functions.js';
import type { Offset } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation } from '../../physics/model/equation.js';
import type { IdealGas } from '../../physics/model/ideal-gas.js';

/** The gas in a cell. Volume and energy are per unit of mass, and the energy is the total. */
export interface Parcel {
  readonly mass: Scalar;
  readonly rho: Scalar;
  readonly volume: Scalar;
  readonly velocity: State;
  readonly energy: Scalar;
  readonly p: Scalar;
}

export function gasOf({ idealGas }: Equation): IdealGas {
  return idealGas as IdealGas;
}

export function parcelOf(gas: IdealGas, conserved: State, mass: Scalar): Parcel {
  const { rho, volume, velocity, energy, p } = gas.describe(conserved);
  return { mass, rho, volume, velocity, energy: energy.times(volume), p: max(p, 0) };
}

export function shiftAll(state: State, by: Offset): State {
  return state.map((value) => value.shifted(by));
}

export function parcelAt({ mass, rho, volume, velocity, energy, p }: Parcel, by: Offset): Parcel {
  const at = (value: Scalar): Scalar => value.shifted(by);
  return { mass: at(mass), rho: at(rho), volume: at(volume), velocity: velocity.map(at), energy: at(energy), p: at(p) };
}
