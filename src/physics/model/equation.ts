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
}

/** A field that does not change, such as a bed. It is computed once, on the CPU. */
export interface Coefficient {
  readonly name: string;
  readonly formula: Formula;
  /** If it is a component of a vector, its axis: it changes sign across a wall normal to that axis. */
  readonly axis?: number;
  /** It is no field of the results. */
  readonly isHidden?: boolean;
}

export interface Primitive {
  readonly name: string;
  /** Its value where a case gives none. */
  readonly fallback?: number;
}

/** What the variables are, by their places in the state. `declareVariables` works it out. */
export interface Roles {
  /** Their sum is the fluid's mass per unit of volume. Empty if the state holds none. */
  readonly densities: readonly number[];
  /** From x on, the vector whose flux holds a pressure. Its primitive variables are the velocity. Empty if none. */
  readonly momentum: readonly number[];
  /** The total energy, whose primitive variable is the pressure. */
  readonly energy?: number;
  /** The components of every vector, the momentum included. They turn with a frame, and belong together in output. */
  readonly vectors: readonly (readonly number[])[];
  /** All other variables are scalars, so the state can be turned to face any direction. */
  readonly canTurn: boolean;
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

/** A linearised Riemann problem: U_R - U_L = sum of alpha_k r_k, for waves with strengths alpha_k. */
export interface Fan {
  readonly waves: readonly Wave[];
  /** The difference between the sides, in the variables that `split` takes. */
  readonly difference: State;
  /** The strengths alpha_k = l_k . difference, by this face's left eigenvectors. The difference may be another face's. */
  split(difference: State): readonly Scalar[];
  /** The sum of alpha_k r_k, in conserved variables. */
  join(strengths: readonly Scalar[]): State;
  /** Replaces the limiting of each wave's strength by the same wave's on its upwind side. */
  limit?(
    own: readonly Scalar[],
    upwind: readonly Scalar[],
    limiter: (a: Scalar, b: Scalar, wave: number) => Scalar,
  ): Scalar[];
  /** Replaces the usual flux, (F_L + F_R - join(damping)) / 2. `limited` are limited strengths, and `ratio` is dt/dx. */
  fluxes?(damping: readonly Scalar[], limited: readonly Scalar[], ratio: Scalar): FaceFluxes;
}

/** The state after a source alone has acted on it for a time. */
export type SourceStep = (state: State, point: Point, dt: Scalar) => State;

/** A source that a case or a program gives as rates of change. It may be stiff. */
export interface UserSource {
  /** The equation without it. */
  readonly equation: Equation;
  rates(state: State, point: Point): State;
  /** The equation's `afterSource`, if it has one. */
  bounded(before: State, after: State): State;
  /** Its entry in `sources`: the midpoint rule, which holds only where it is mild. */
  readonly step: SourceStep;
}

/** What hydrostatic balance, grad p = rho g, needs to know of a gas. The velocity and the tracers never change. */
export interface Stratification {
  /** theta = p / rho. The scale height is theta / |g|. */
  temperature(state: State): Scalar;
  /** The state compressed, without heat, until its pressure is 1 + share times as high. */
  pressed(state: State, share: Scalar): State;
  /** The state so many of its own scale heights further up a column at rest, whose d theta / d phi is `lapse` if that is free. */
  lifted(state: State, heights: Scalar, lapse: Scalar): State;
}

export interface Gravity extends Stratification {
  readonly acceleration: State;
  /** Its entry in `sources`, for the schemes that do not balance it. */
  readonly step: SourceStep;
}

/** Friction on a bed, u_t = -k |u| u, in the forms that schemes take it in. */
export interface Friction {
  /** The k for a depth, at one point or between two. */
  drag(depth: Scalar, ...points: Point[]): Scalar;
  /** The one of the equation's `sources` that integrates it, where it is split from the scheme. */
  readonly alone: SourceStep;
  /** The state after a step that, with no friction on one component of the velocity, would end in `pushed`. */
  slowed(component: number, before: State, pushed: State, point: Point, dt: Scalar): State;
  /** Corrects a face's fluxes. `gap` is the distance between the centres of its cells. */
  fluxes(axis: number, sides: readonly Side[], smooth: FaceFluxes, span: { dt: Scalar; gap: Scalar }): FaceFluxes;
}

/** The pointwise algebra of U_t + div F(U) = S, in a given number of dimensions. States are conserved variables. */
export interface Equation {
  readonly name: string;
  readonly conserved: readonly string[];
  readonly primitives: readonly Primitive[];
  readonly roles: Roles;
  readonly coefficients: readonly Coefficient[];
  toConserved(primitives: State): State;
  toPrimitive(state: State): State;
  flux(axis: number, state: State, point: Point): State;
  speeds(state: State, point: Point): Speeds;
  /** What makes a state admissible. `slack` is the relative rounding error that a difference may carry. */
  constraints(state: State, slack: Scalar): readonly Constraint[];
  /** The mirror image of a state across a wall, or the reason why there can be no wall. */
  reflect(axis: number, state: State): State | string;
  /** Hydrostatic extrapolation of primitive variables to a place with other coefficients, such as another bed. */
  levelled?(primitives: State, from: State, to: State): State;
  /** The ghost state beyond a surface that bears no traction. */
  freeSurface?(axis: number, state: State): State;
  /** Set in a fluid on a fixed grid: the primitive variable, such as p or h, that a subsonic outflow holds. */
  readonly pressureVariable?: string;
  /** Set if the flux is Euler's for an ideal gas. */
  readonly idealGas?: IdealGas;
  /** Set if the flux is that of shallow water, under the gravity g. */
  readonly shallowWater?: { readonly g: number };
  /** x is mass, so waves do not drift with the velocity. The state starts with the specific volume. */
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
  /** Set for a viscous gas: its constants. */
  readonly gas?: ViscousGas;
  readonly sources?: readonly SourceStep[];
  readonly gravity?: Gravity;
  readonly userSource?: UserSource;
  /** Bounds what a case's source, on the `forced` variables, has made of a state: a sink takes only what is there. */
  afterSource?(before: State, after: State, forced: readonly string[]): State;
  readonly friction?: Friction;
  /** How fast a slope can make a cell's contents travel along the axis within a step, if `speeds` may be less. */
  runoffSpeed?(axis: number, cell: Side, width: Scalar): Scalar;
  /**
   * The term U_0 grad b(x) on the left of the equation, such as g h grad(bed), integrated between two points:
   * U_0 (b(to) - b(from)), where U_0 is the state's first variable.
   */
  nonConservativeProduct?(axis: number, state: State, from: Point, to: Point): State;
  /** First-order fluxes that keep states admissible, where Rusanov's with the non-conservative product would not. */
  firstOrderFluxes?(axis: number, left: Side, right: Side): FaceFluxes;
}

export interface EquationContext {
  readonly dimensions: number;
  readonly formula: FormulaReader;
}

export const VELOCITY_NAMES = ['u', 'v', 'w'] as const;

export function fastestAlong(axis: number, { drift, signal }: Speeds): Scalar {
  return abs(drift[axis]).plus(signal);
}
