import type { Step, Update } from '../schemes/scheme.js';

/** A pass over the state that the scheme has just made. */
export interface Dissipation {
  readonly name: string;
  filter(step: Step): Update;
}
