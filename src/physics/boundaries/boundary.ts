import type { Path } from '../../base/errors.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { FormulaReader, Place } from '../../mesh/formulas/formula.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Frame } from '../../mesh/metrics/metric.js';
import type { Equation, Point } from '../model/equation.js';
import type { StateFormula } from '../model/state-formula.js';
import type { Freestream } from './freestream.js';
import type { WallValues } from './wall-values.js';

/** What a ghost cell can see. */
export interface Ghost {
  readonly axis: number;
  /** The direction out of the grid: -1 or 1. */
  readonly outward: number;
  /** 0 is the ghost cell next to the grid. */
  readonly layer: number;
  /** Its index along the axis. */
  readonly index: number;
  /** Cells of the grid along the axis. */
  readonly cells: number;
  readonly point: Point;
  /** On a mapped grid, the turn from the axis to the normal of the side. */
  readonly frame?: Frame;
  /** The values `depth` cells in from this side; 0 is the last cell of the grid. */
  inside(depth: number): State;
}

export interface Boundary {
  /**
   * What kind of statement the boundary makes. Where two meet at an edge or corner, the later kind in this list
   * fills it from the earlier one's ghost cells, so that a wall or a period is an exact symmetry up to its ends.
   */
  readonly kind: 'prescribed' | 'continued' | 'mirror' | 'periodic';
  /** The key that gave it. */
  readonly path?: Path;
  /** The state that the case gives, if it gives one. */
  readonly given?: StateFormula;
  /** Its ghost cells hold states that the grid may not have, so they are checked and bound the time step. */
  readonly bringsFlow?: boolean;
  /** It sets every field, as is right only where all waves enter. */
  readonly isForSupersonicFlow?: boolean;
  /** It takes the initial state for what lies beyond it, until told to let go. */
  readonly followsInitial?: boolean;
  /** What a no-slip wall holds. Only the viscous flux sees it. */
  readonly held?: WallValues;
  /** How it acts on a moving mesh, if it can. With neither a velocity nor a pressure, it follows the gas. */
  readonly onMesh?: { velocity?(place: Place): State; pressure?(place: Place): Scalar };
  /** At a pole: values of a row, as they are on the opposite meridian. */
  opposite?(values: State): State;
  /** The equation's coefficients in a ghost cell, from those `inside`, where its kind's rule will not do. */
  coefficients?(ghost: Ghost): State;
  /** The mass that comes in through a face, per unit of its size, if the side sets it. The point is `onSide`. */
  massInflow?(outward: number, point: Point): Scalar;
  /** Of a side that finds the depth of leaving water by itself: whether it can, and the highest surface it starts with. */
  outlet?(outward: number): { readonly setsDepth: boolean; readonly highest: number };
  state(ghost: Ghost): State;
}

export const BOUNDARY_KINDS: readonly Boundary['kind'][] = ['prescribed', 'continued', 'mirror', 'periodic'];

/** For each axis, the lower side and the upper side. */
export type Boundaries = readonly (readonly [Boundary, Boundary])[];

export interface BoundaryContext {
  readonly grid: Grid;
  readonly equation: Equation;
  readonly formula: FormulaReader;
  readonly initial: StateFormula;
  readonly freestream?: Freestream;
  /** The scheme does not damp the shortest waves, so a side must not feed them by taking differences. */
  readonly keepsShortWaves?: boolean;
  readonly axis: number;
}
