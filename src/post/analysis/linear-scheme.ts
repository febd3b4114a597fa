import { CaseError } from '../../base/errors.js';
import { range, remember } from '../../base/lists.js';
import { formats } from '../../base/precision.js';
import { computeInitialData } from '../../compile/initial-data.js';
import { lower } from '../../compile/passes.js';
import { createSpace } from '../../compile/space.js';
import type { Node, Reference, Storage } from '../../ir/expression/node.js';
import { STEP_TIME } from '../../ir/expression/scalar.js';
import { CENTRES } from '../../ir/fields/field.js';
import { fieldIn, type Kernel } from '../../ir/kernel/kernel.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { courantRate, greaterRate } from '../../numerics/step/courant.js';
import type { Problem } from '../../numerics/step/problem.js';
import { Recorder } from '../../numerics/step/recorder.js';
import { limitAt, type Scheme } from '../../numerics/step/scheme.js';
import type { Space } from '../../numerics/step/space.js';
import { VELOCITY_NAMES, fastestAlong } from '../../physics/model/equation.js';
import { primitiveNames } from '../../physics/model/fields.js';
import { sampleOn } from '../exact/sample.js';
import { withUnknownsSolved } from './elimination.js';
import { Linearizer, type Meaning } from './linearizer.js';
import { eigenvalues, multiply, type Matrix } from './matrix.js';
import { createSymbol, type FourierSymbol } from './symbol.js';

/** The uniform flow and the cells on which a scheme is linearised. */
export interface Setting {
  /** By default 1 along each axis for scalar advection, and otherwise that of the subject's state. */
  readonly velocity?: readonly number[];
  /** One over the cell widths. By default the cells are unit cubes. */
  readonly fineness?: readonly number[];
}

/** A value that an implicit step solves for. It is linearised as one more variable, after those of the state. */
interface Unknown {
  readonly storage: Storage;
  readonly component: number;
  readonly isChange: boolean;
  /** One of as many expressions that the solution makes zero. */
  readonly residual: Reference;
}

function unknownsOf(kernels: readonly Kernel[]): Unknown[] {
  return kernels
    .flatMap(({ defines }) => defines ?? [])
    .flatMap(({ storages, residual, areChanges }) =>
      storages
        .flatMap((storage) => range(storage.components).map((component) => ({ storage, component })))
        .map((value, place) => ({ ...value, isChange: areChanges, residual: residual[place] })),
    );
}

/** The name of the scalar equation's parameters. The value of each is its axis, plus one. */
const VELOCITY = 'velocity';

/**
 * A scheme's steps as the back ends run them, linearised about a uniform state. `choose` a setting and a Courant
 * number, then ask for amplification matrices.
 */
export class LinearScheme {
  readonly scheme: Scheme;
  readonly equation: string;
  readonly dimensions: number;
  readonly variables: readonly string[];
  /** What a search for the worst case may vary: any direction of a scalar's velocity, or any flow of a fluid. */
  readonly freedom: 'direction' | 'flow' | 'none';
  /** The time that each step of a cycle takes. */
  durations: number[] = [];

  private readonly space: Space;
  private readonly restState: readonly number[];
  private readonly steps: { linearizer: Linearizer; symbol: FourierSymbol; unknowns: readonly Unknown[] }[];
  private readonly conserved: Linearizer;
  private readonly rates: Linearizer;
  private readonly fluxes: Linearizer[];
  private readonly values = {
    velocity: [1, 1, 1] as readonly number[],
    fineness: [1, 1, 1] as readonly number[],
    dt: 0,
  };
  private state: readonly number[] = [];

  /** The problem is one periodic cell of uniform flow. */
  constructor(problem: Problem, freedom: LinearScheme['freedom']) {
    const space = createSpace(problem);
    const { equation, axes, grid } = space;
    const plan = lower(problem, space);
    // Refuses a state that is not admissible.
    computeInitialData(problem, space, plan.layout, 'f64');
    const atCentre = (build: Parameters<typeof sampleOn>[3]): number[] =>
      sampleOn(grid, equation, 0, build).map(([value]) => value);
    const coefficients = atCentre((point) => point.coefficients);

    this.space = space;
    this.scheme = problem.scheme;
    this.equation = equation.name;
    this.dimensions = axes.length;
    this.variables = [...equation.conserved, ...space.carried.flatMap(({ names }) => names)];
    this.restState = atCentre((point) => problem.initial.primitivesAt(point));
    this.freedom = freedom;

    const compile = (roots: readonly Reference[], kernels: Kernel[] = [], unknowns: Unknown[] = []): Linearizer =>
      new Linearizer([...roots, ...unknowns.map(({ residual }) => residual)], (leaf) => {
        const place = unknowns.findIndex(
          ({ storage, component }) => leaf.kind === 'load' && leaf.storage === storage && leaf.component === component,
        );
        return place < 0 ? this.meaningOf(leaf, kernels, coefficients) : { variable: roots.length + place };
      });
    const distinct = new Map<readonly Kernel[], LinearScheme['steps'][number]>();
    this.steps = plan.phases.slice(0, this.scheme.period ?? 1).map(({ kernels }) =>
      remember(distinct, kernels, () => {
        const stencils = kernels.filter(
          ({ role, derivative, onlyIf }) => role === 'stencil' || (derivative && !onlyIf),
        );
        const { stores } = stencils.findLast((kernel) => kernel.stores.length > 0) as Kernel;
        const unknowns = unknownsOf(stencils);
        const linearizer = compile(
          stores.map(({ value }) => value),
          stencils,
          unknowns,
        );
        const whole = createSymbol(linearizer);
        return { linearizer, unknowns, symbol: (wavenumber) => withUnknownsSolved(whole(wavenumber), stores.length) };
      }),
    );

    const given: Storage = { components: equation.conserved.length };
    const [u, point] = [fieldIn(given).values, space.pointAt(CENTRES, STEP_TIME)];
    this.conserved = compile(equation.toConserved(u));
    this.fluxes = axes.map((axis) => compile(equation.flux(axis, u, point)));
    this.rates = compile([
      ...axes.map((axis) => fastestAlong(axis, equation.speeds(u, point))),
      ...this.steps.map((_, phase) => {
        const limit = limitAt(this.scheme, phase);
        const recorder = new Recorder({ ...problem, scheme: { ...this.scheme, limit } }, space);
        return greaterRate(courantRate(space, limit, u, point), recorder.termRate(fieldIn(given), STEP_TIME)).times(
          this.scheme.limit.courant / limit.courant,
        );
      }),
    ]);
    if (!(this.choose({}, 1).durations[0] < 1e15)) {
      throw new CaseError(['initial'], 'no wave moves in this state, so it has no Courant number. Choose another.');
    }
  }

  /** Whether the step itself is linear, so that nothing was lost. */
  get isExact(): boolean {
    return this.steps.every(({ linearizer }) => linearizer.isLinear);
  }

  /** The first step's Courant number along each axis. */
  get courants(): number[] {
    return this.space.axes.map((axis) => this.rates.roots[axis].value * this.values.fineness[axis] * this.durations[0]);
  }

  /** `courant` is in the scheme's own norm. Steps with limits of their own take the same share of them. */
  choose({ velocity, fineness }: Setting, courant: number): this {
    const { values, space } = this;
    values.velocity = velocity ?? [1, 1, 1];
    values.fineness = fineness ?? [1, 1, 1];
    const names = primitiveNames(space.equation);
    const primitives = this.restState.map(
      (value, place) => velocity?.[VELOCITY_NAMES.findIndex((name) => name === names[place])] ?? value,
    );
    this.state = this.conserved.run(primitives).map(({ value }) => value);
    const rates = this.rates.run(this.state).slice(this.dimensions);
    this.durations = rates.map(({ value }) => courant / value);
    const older = this.scheme.isMultistep ? this.state : [];
    this.steps.forEach((step, phase) => {
      values.dt = this.durations[phase];
      const atRest = step.unknowns.map(({ isChange, component }) => (isChange ? 0 : this.state[component]));
      if (this.steps.indexOf(step) === phase) step.linearizer.run([...this.state, ...older, ...atRest]);
    });
    return this;
  }

  /** What a whole cycle of steps does to the wave exp(i wavenumber . index). */
  amplification(wavenumber: readonly number[]): Matrix {
    const matrices: Matrix[] = [];
    for (const step of this.steps) matrices.push(matrices[this.steps.indexOf(step)] ?? step.symbol(wavenumber));
    return matrices.reduce((earlier, later) => multiply(later, earlier));
  }

  /** The largest factor by which a wave of this wavenumber grows, per step, less one. Infinite on overflow. */
  growth(wavenumber: readonly number[]): number {
    let squared = 0;
    for (const { re, im } of eigenvalues(this.amplification(wavenumber)))
      squared = Math.max(squared, re * re + im * im);
    return squared >= 0 ? squared ** (0.5 / this.steps.length) - 1 : Infinity;
  }

  /** The equation's own angular frequency, for its fastest wave of this wavenumber. */
  frequency(wavenumber: readonly number[]): number {
    for (const flux of this.fluxes) flux.run(this.state);
    const jacobians = this.fluxes.map((flux) => createSymbol(flux)([0]));
    const along = (place: number): number =>
      jacobians.reduce((sum, { re }, axis) => sum + re[place] * wavenumber[axis] * this.values.fineness[axis], 0);
    const speeds = eigenvalues({ ...jacobians[0], re: jacobians[0].re.map((_, place) => along(place)) }).map(
      ({ re }) => re,
    );
    const [backward, forward] = [Math.min(...speeds), Math.max(...speeds)];
    return -backward > forward * (1 + 1e-9) ? backward : forward;
  }

  private meaningOf(leaf: Node, kernels: readonly Kernel[], coefficients: readonly number[]): Meaning {
    const { values } = this;
    switch (leaf.kind) {
      case 'load': {
        const { storage, component } = leaf;
        if (storage === this.space.coefficients) return () => coefficients[component];
        const exact = kernels.find(({ derivative }) => derivative?.storage === storage)?.derivative;
        if (exact) return { axis: exact.axis, of: exact.of[component] };
        const stores = kernels.flatMap((kernel) => kernel.stores);
        return (
          stores.find((each) => each.storage === storage && each.component === component)?.value ?? {
            variable: component,
          }
        );
      }
      case 'reducer':
        return kernels.flatMap(({ reductions }) => reductions).find(({ reducer }) => reducer === leaf.reducer)
          ?.value as Reference;
      case 'parameter': {
        const axis = AXIS_NAMES.findIndex((name) => leaf.name === `per_d${name}`);
        if (axis >= 0) return () => values.fineness[axis];
        return leaf.name === VELOCITY && this.freedom === 'direction'
          ? () => values.velocity[leaf.value - 1]
          : () => leaf.value;
      }
      case 'constant':
      case 'truth':
        return () => Number(leaf.value);
      case 'machine':
        return () => formats.f64[leaf.name];
      case 'clock':
        return () => (leaf.name === 'dt' ? values.dt : 0);
      default:
        return () => 0;
    }
  }
}
