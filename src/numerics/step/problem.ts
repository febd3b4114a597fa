import type { Grid } from '../../mesh/grid/grid.js';
import type { Bodies } from '../../physics/bodies/bodies.js';
import type { Boundaries } from '../../physics/boundaries/boundary.js';
import type { Equation } from '../../physics/model/equation.js';
import type { StateFormula } from '../../physics/model/state-formula.js';
import type { Dissipation } from './dissipation.js';
import type { StepExtras } from './extras.js';
import type { Scheme } from './scheme.js';

export const USUAL_CFL = 0.9;

/** How far a run goes, and in what steps. */
export interface Timing {
  readonly end?: number;
  readonly steps?: number;
  /** The share of the scheme's limit to run at, unless `dt` fixes the step. */
  readonly cfl: number;
  readonly dt?: number;
  readonly steady?: { readonly tolerance: number; readonly local: boolean; readonly multigrid: number };
}

/** A field's extreme or mean over the run so far, or the time at which it first rose above a threshold. */
export interface Statistic {
  readonly kind: 'max' | 'min' | 'mean' | 'arrival';
  readonly field: string;
  readonly threshold?: number;
}

export function statisticName({ kind, field }: Statistic): string {
  return `${kind}_${field}`;
}

/** What is kept up in every step, beside the state. */
export interface Tracking {
  readonly statistics: readonly Statistic[];
  /** By default, shallow water has one. */
  readonly balance?: boolean;
}

/** What is solved, and how. It is all that the compiler sees of a case. */
export interface Problem {
  readonly grid: Grid;
  readonly equation: Equation;
  readonly initial: StateFormula;
  readonly boundaries: Boundaries;
  readonly bodies?: Bodies;
  readonly scheme: Scheme;
  readonly dissipation: readonly Dissipation[];
  /** Whether first-order flux correction keeps states admissible. */
  readonly guard: boolean;
  readonly time: Timing;
  readonly measure?: Tracking;
  readonly extras?: StepExtras;
}
