import type { Path } from '../../base/errors.js';
import type { Storage } from '../../ir/expression/node.js';
import type { Operand, Scalar } from '../../ir/expression/scalar.js';
import type { Field, Staggering, State } from '../../ir/fields/field.js';
import type { Kernel, Reduction } from '../../ir/kernel/kernel.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Metric } from '../../mesh/metrics/metric.js';
import type { Ghost } from '../../physics/boundaries/boundary.js';
import type { Equation, Point, Side } from '../../physics/model/equation.js';
import type { StateFormula } from '../../physics/model/state-formula.js';
import type { Advice } from './advice.js';
import type { Carrier, Posting } from './carried.js';
import type { Integrator } from './integrator.js';
import type { Problem } from './problem.js';
import type { Recorder } from './recorder.js';
import type { Scope } from './scope.js';
import type { Space } from './space.js';
import type { StartUp } from './start-up.js';

/** @internal A source that acts within an update of one axis, so that it can balance the fluxes. */
export interface InnerSource {
  /** The new state, from the one that the fluxes alone leave. A repaired cell has first-order fluxes on both faces. */
  act(update: ConservativeUpdate, state: Field, isRepaired: Scalar): Field;
  /** The states that those fluxes are taken from, given the cells beside a face in its frame. */
  safeSides(sides: readonly Side[]): readonly Side[];
}

/** A change of state by the differences of face fluxes, which conserves by construction. */
export interface ConservativeUpdate {
  readonly kind: 'conservative';
  /** The step that it advances. */
  readonly step: Step;
  /** One per axis of the step, on that axis's faces. */
  readonly fluxes: readonly Field[];
  /** @internal With a non-conservative product, `fluxes` are the left fluxes and these the right ones. */
  readonly rightFluxes?: readonly Field[];
  /** @internal */
  readonly source?: InnerSource;
  /** The intermediate states that the fluxes came from. */
  readonly predictors: readonly Field[];
}

/** @internal */
export type FaceTransfer = Pick<ConservativeUpdate, 'step' | 'fluxes' | 'rightFluxes'>;

export interface DirectUpdate {
  readonly kind: 'direct';
  readonly state: Field;
  /** @internal For the guard: the state again, with the cells that have a mark above zero kept admissible. */
  safer?(marks: Field): Field;
  /** @internal For the balance, in a filter: the face fluxes whose differences the state has taken. */
  readonly transfer?: FaceTransfer;
}

/** @internal Kernels that finish an update in the cells that its own kernel leaves undone. Most steps skip them. */
export interface Completion {
  /** What the update's own kernel reduces: what it would observe, in the cells that are done, and the call for these. */
  reductions(observed: readonly Reduction<Scalar>[]): Reduction<Scalar>[];
  passes(name: string, storage: Storage, observe: (state: State) => Reduction<Scalar>[], posting: Posting): Kernel[];
}

export type Update = (ConservativeUpdate | DirectUpdate) & {
  /** @internal True in the cells where the scheme's iteration has not converged, which fails the step. */
  readonly unsettled?: Scalar;
  /** @internal In the last update of a step, which must not be guarded: the new values of the scheme's `carried`. */
  readonly carried?: Field;
  /** @internal What takes its place in a step that cannot use the carried planes. */
  readonly startUp?: StartUp;
  /** @internal In an update that is not guarded. */
  readonly completion?: Completion;
};

/** @internal A ghost cell's state from data that hold on the side itself. `width` is that of the cells. */
export type Closure = (ghost: Ghost, given: StateFormula, width: Scalar) => State;

/** An advance along one axis alone. */
export interface Sweep {
  readonly axis: number;
  readonly dt: Scalar;
}

/** What a scheme or a filter works with. Its members can be destructured. */
export interface Step {
  /** The state to advance, at cell centres, with its ghost cells filled. */
  readonly u: Field;
  readonly dt: Scalar;
  /** The axes to advance along: all of the grid's, or one in a sweep. */
  readonly axes: readonly number[];
  /** The number of steps taken, modulo the scheme's `period`. */
  readonly phase: number;
  /** @internal */
  readonly equation: Equation;
  /** @internal For a scheme with passes of its own, such as line kernels. */
  readonly recorder: Recorder;
  /** @internal */
  readonly metric: Metric;
  /** @internal The state that the update is added to. In a duct or round an axis, `u` has spread for half a step. */
  readonly start: Field;
  /** @internal The state before the first sweep. */
  readonly origin: Field;
  /** @internal Whether dt over the cell width is the same everywhere, and the grid Cartesian. */
  readonly isEven: boolean;
  /** @internal The velocity across the axis's faces with which the waves drift. */
  drift(axis: number, states: Field): Field;
  /** @internal */
  pointAt(staggering: Staggering): Point;
  /** dt over the cell width. Where that varies, it stands on the axis's faces and takes the narrower cell. */
  ratio(axis: number): Scalar;
  /** The equation's flux, wherever the states stand. */
  flux(axis: number, states: Field): Field;
  /** The flux's Jacobian at the states, times the vectors. */
  jacobian(axis: number, states: Field, vectors: Field): Field;
  /** The fastest wave speed along the axis. */
  speed(axis: number, states: Field): Field;
  /** The divergence of one flux per axis of the step, times a factor. */
  divergence(fluxes: readonly Field[], factor?: Operand): Field;
  /** Names an intermediate state. */
  stage(name: string, states: Field): Field;
  /** The largest value on the grid of a non-negative field of one variable. It costs a pass over the grid. */
  maximum(field: Field): Scalar;
  /** The update u - dt div(fluxes). The case's viscosities are added to the fluxes. */
  conservative(fluxes: readonly Field[]): ConservativeUpdate;
  /** An update that gives the new state itself. */
  direct(state: Field): Update;
  /**
   * Ends a pass: stores the updated state and fills its ghost cells. All else is fused into one kernel.
   * `progress` tells prescribed boundaries how far the state has come: a fraction of the step, or the sweeps so far.
   */
  commit(name: string, update: Update, progress: number | readonly Sweep[]): Field;
  /** The same step from another state, along other axes or for another time. */
  with(changes: Partial<Pick<Step, 'u' | 'dt' | 'axes' | 'phase'>>): Step;
}

/** A scheme is stable while the norm of the Courant numbers along the axes is at most `courant`. */
export interface Limit {
  readonly norm: 'maximum' | 'euclidean' | 'sum';
  readonly courant: number;
}

export interface Scheme {
  readonly name: string;
  /** In space and time together, on smooth flow. */
  readonly order: number;
  /** @internal The order on nonlinear equations, if `order` holds on linear ones only. */
  readonly nonlinearOrder?: number;
  /** @internal The order as dt falls faster than the cell width, if that is higher. */
  readonly spaceOrder?: number;
  readonly limit: Limit;
  /** @internal No step is too long for stability. `limit` is then only what `time.cfl` is a multiple of. */
  readonly hasNoLimit?: boolean;
  /** @internal */
  readonly scope?: Scope;
  /** @internal The schemes that the case names inside it. */
  readonly parts?: readonly Scheme[];
  /** @internal The key that names it, and the dimensions that it runs in: one, inside a split. */
  readonly place?: { readonly path: Path; readonly dimensions: number };
  /** @internal It is implicit along whole lines of the grid. */
  readonly solvesLines?: boolean;
  /** @internal Every axis must be periodic. */
  readonly needsPeriodic?: boolean;
  /** The number of steps after which the scheme repeats itself. Default 1. */
  readonly period?: number;
  /** @internal In a steady run: the scheme's own period, whose steps are then the parts of one. */
  readonly cycle?: number;
  /** The limit of each phase, if they differ. Each step is then as long as its own limit allows. */
  limitAt?(phase: number): Limit;
  /** @internal Phases with the same key take the same step, which is then compiled once. */
  phaseKey?(phase: number): string;
  /** The update does not conserve, so shocks may move at the wrong speed. */
  readonly nonConservative?: boolean;
  /** Which waves grow at every step size, if some do. Within the limit, none then grows by over 1% a step. */
  readonly weakInstability?: string;
  /** Why the limit is below the one that linear analysis finds, if it is. */
  readonly margin?: string;
  /** @internal The scheme flips the shortest wave, which an added flux would amplify: viscosities get their own pass. */
  readonly viscosityApart?: boolean;
  /** @internal It smooths by a fixed amount in each step, however short. At the diffusive limit that never fades. */
  readonly smoothsEachStep?: boolean;
  /** @internal It does not damp the shortest waves, so multigrid's corrections would make them grow. */
  readonly keepsShortWaves?: boolean;
  /** @internal The scheme balances the equation's jumps against its fluxes. Otherwise they act as a source. */
  readonly carriesProducts?: boolean;
  /** @internal Each sweep applies the gravity along its axis, by `faceWaves`. Otherwise gravity is split from the scheme. */
  readonly balancesGravity?: boolean;
  /** @internal Each sweep solves for the friction of a bed, by `faceWaves`. Otherwise friction is split from the scheme. */
  readonly takesFriction?: boolean;
  /** @internal The scheme advances the equation's viscous terms itself, and the diffusive limit does not bind it. */
  readonly treatsDiffusion?: boolean;
  /** @internal In 1D, for the prescribed sides whose data depend on time and not on the place. */
  readonly closure?: Closure;
  /** @internal Planes that go from step to step beside the conserved variables. */
  readonly carries?: Carrier;
  /** @internal It steps from an older time level as well as from the last, over twice the step. */
  readonly isMultistep?: boolean;
  /** @internal What puts a whole step together. By default the terms and filters are split from `step`. */
  readonly integrator?: (problem: Problem, space: Space) => Integrator | Promise<Integrator>;
  /** @internal */
  readonly advice?: Partial<Advice>;
  step(step: Step): Update;
}

export function limitAt(scheme: Pick<Scheme, 'limit' | 'limitAt'>, phase: number): Limit {
  return scheme.limitAt?.(phase) ?? scheme.limit;
}

/** @internal */
export function phaseKey(scheme: Pick<Scheme, 'phaseKey'>, phase: number): string {
  return scheme.phaseKey?.(phase) ?? String(phase);
}

export interface SchemeContext {
  readonly dimensions: number;
  readonly equation: Equation;
  readonly grid: Grid;
  /** A stream meets bodies or curved sides, so shocks may come to stand still on the grid. */
  readonly hasStandingShocks: boolean;
}
