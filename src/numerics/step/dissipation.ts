import type { Field } from '../../ir/fields/field.js';
import type { SchemeContext, Step, Update } from './scheme.js';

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

export type Dissipation = (Filter | Viscosity) & {
  /** It is written in the components along x and y, so it needs a grid whose lines run along them. */
  readonly isCartesian?: boolean;
};

export interface DissipationContext extends SchemeContext {
  /** The order of accuracy that a filter's defaults are to keep. Default 2. */
  readonly order?: number;
}
