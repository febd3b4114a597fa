import { abs } from '../../ir/expression/functions.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Formula, FormulaReader, Place } from '../../mesh/formulas/formula.js';
import type { Diffusion } from './diffusion.js';
import type { IdealGas } from './ideal-gas.js';
import type { ViscousGas } from './viscosity-law.js';

export interface Point extends Place {
  /** The values of the equation's coefficient fields. */
  readonly coefficients: State;
  /** At the centre of a cell of a stretched or mapped grid: for each axis, the gradient of the cell index. */
  readonly gradients?: readonly State[];
}

/** A field that does not change, such as a bed. It is computed once, on the CPU. */
export interface Coefficient {
  readonly name: string;
  readonly formula: Formula;
  /** If it is a component of a vector, its axis: it changes sign across a wall normal to that axis. */
  readonly axis?: number;
}

export interface Primitive {
  readonly name: string;
  /** Its value where a case gives none. */
  readonly fallback?: number;
}

/** Waves move at a drift velocity, plus at most a signal speed in any direction. */
export interface Speeds {
  readonly drift: State;
  readonly signal: Scalar;
}

export interface Constraint {
  /** The primitive variable that it bounds. */
  readonly variable: string;
  readonly requirement: 'positive' | 'non-negative';
  /** False for NaN. */
  readonly holds: Scalar;
}

/** A cell beside a face. */
export interface Side {
  readonly state: State;
  readonly point: Point;
}

/** The flux through a face as its left and its right cell see it. They differ by any non-conservative product. */
export interface FaceFluxes {
  readonly left: State;
  readonly right: State;
}

export interface Wave {
  readonly speed: Scalar;
  /** Damping beyond the upwind |speed|, which opens expansion shocks. */
  readonly entropyFix?: Scalar;
  /** For a contact or shear wave: the damping to add where it lies in a strong shock. */
  readonly shockFix?: Scalar;
}

/** The difference between two states, as waves. */
export interface Fan {
  readonly waves: readonly Wave[];
  /** The difference between the sides, in the variables that `split` takes. */
  readonly difference: State;
  /** The strengths of this face's waves in a difference, which may be another face's. */
  split(difference: State): readonly Scalar[];
  /** The change of state that waves of these strengths make. */
  join(strengths: readonly Scalar[]): State;
  /** Replaces the limiting of each wave's strength by the same wave's on its upwind side. */
  limit?(
    own: readonly Scalar[],
    upwind: readonly Scalar[],
    limiter: (a: Scalar, b: Scalar, wave: number) => Scalar,
  ): Scalar[];
  /**
   * Replaces the usual flux, the sides' mean less half the joined damping. `limited` are the limited strengths, and
   * `ratio` is dt/dx.
   */
  fluxes?(damping: readonly Scalar[], limited: readonly Scalar[], ratio: Scalar): FaceFluxes;
}

/** The state after a source alone has acted on it for a time. */
export type SourceStep = (state: State, point: Point, dt: Scalar) => State;

/** The pointwise algebra of U_t + div F(U) = S, in a given number of dimensions. States are conserved variables. */
export interface Equation {
  readonly name: string;
  readonly conserved: readonly string[];
  readonly primitives: readonly Primitive[];
  readonly coefficients: readonly Coefficient[];
  toConserved(primitives: State): State;
  toPrimitive(state: State): State;
  flux(axis: number, state: State, point: Point): State;
  speeds(state: State, point: Point): Speeds;
  /** What makes a state admissible. `slack` is the relative rounding error that a difference may carry. */
  constraints(state: State, slack: Scalar): readonly Constraint[];
  /** The mirror image of a state across a wall, or the reason why there can be no wall. */
  reflect(axis: number, state: State): State | string;
  /** Primitive variables moved to a place with other coefficients, so that what is at rest stays so. */
  levelled?(primitives: State, from: State, to: State): State;
  /** The ghost state beyond a surface that bears no traction. */
  freeSurface?(axis: number, state: State): State;
  /** In a fluid: the primitive variable that sound carries upstream. The velocities are then u, v and w. */
  readonly pressureVariable?: string;
  /** Set if the state is that of an ideal gas. */
  readonly idealGas?: IdealGas;
  /** x is mass. The state starts with the specific volume and the velocity, which no wave drifts with. */
  readonly isInMassCoordinates?: boolean;
  /** More fields for output. */
  readonly derived?: Readonly<Record<string, (state: State, point: Point) => Scalar>>;
  waves?(axis: number, left: Side, right: Side): Fan;
  /** Variables in which every simple wave is a straight line, where the primitive ones are not such. */
  readonly simpleWaveVariables?: { fromState(state: State): State; toState(variables: State): State };
  /** A positive quantity that jumps by a large factor at every strong shock. */
  shockIndicator?(state: State): Scalar;
  /** The viscous terms, which `flux` and `speeds` leave out. */
  readonly diffusion?: Diffusion;
  /** For exact solutions, which do not go through `diffusion`. */
  readonly gas?: ViscousGas;
  readonly sources?: readonly SourceStep[];
  /**
   * A source that a coefficient's slope drives, such as a bed's push: minus its integral between two points. It is the
   * state's first variable times the difference of a function of the point.
   */
  nonConservativeProduct?(axis: number, state: State, from: Point, to: Point): State;
  /** A first-order exchange that keeps states admissible, where Rusanov's flux with the plain jump would not. */
  firstOrderFluxes?(axis: number, left: Side, right: Side): FaceFluxes;
}

export interface EquationContext {
  readonly dimensions: number;
  readonly formula: FormulaReader;
}

/** The parts of an equation whose variables are their own primitives and may take any value. */
export function plainVariables(
  names: readonly string[],
): Pick<Equation, 'conserved' | 'primitives' | 'coefficients' | 'toConserved' | 'toPrimitive' | 'constraints'> {
  return {
    conserved: names,
    primitives: names.map((name) => ({ name })),
    coefficients: [],
    toConserved: (primitives) => primitives,
    toPrimitive: (state) => state,
    constraints: () => [],
  };
}

export const VELOCITY_NAMES = ['u', 'v', 'w'] as const;

export function velocityPrimitives(dimensions: number): Primitive[] {
  return VELOCITY_NAMES.slice(0, dimensions).map((name) => ({ name, fallback: 0 }));
}

export function negateOne(variable: number, state: State): State {
  return state.map((value, index) => (index === variable ? value.negated() : value));
}

export function fastestAlong(axis: number, { drift, signal }: Speeds): Scalar {
  return abs(drift[axis]).plus(signal);
}
