import type { Field } from '../operators/field.js';
import type { Step, Update } from '../schemes/scheme.js';

/** A pass over the state that the scheme has just made. */
export interface Filter {
  readonly name: string;
  filter(step: Step): Update;
}

/** A flux on the faces of an axis, which is added to the scheme's own in each of its sweeps. */
export interface Viscosity {
  readonly name: string;
  flux(step: Step, axis: number): Field;
}

export type Dissipation = Filter | Viscosity;
