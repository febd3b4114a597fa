import { max } from '../../ir/expression/functions.js';
import { nodesUnder, type ReductionVariable, type Storage } from '../../ir/expression/node.js';
import { STEP_SIZE, STEP_TIME, constantOf, leaf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { combineOver } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Reduction } from '../../ir/kernel/kernel.js';
import { reachOf } from '../../ir/kernel/reach.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { faultCode } from '../../physics/model/admissibility.js';
import type { Point } from '../../physics/model/equation.js';
import { diffusesExplicitly, diffusiveCourantRate } from '../viscous/limit.js';
import { wholeStateRule } from './closure.js';
import { courantRate } from './courant.js';
import type { Pass } from './ghost-fill.js';
import { guardedPasses, isGuarded } from './guard.js';
import type { Problem } from './problem.js';
import type { Sweep, Update } from './scheme.js';
import type { Space } from './space.js';
import { splitRule } from './split-boundary.js';
import { freshPasses, unlessFresh } from './start-up.js';
import { unsettledFaults, updatedState } from './update.js';

/** Collects the passes of one step as the scheme and the filters ask for them. */
export class Recorder {
  readonly passes: Pass[] = [];
  private waiting: Reduction<Scalar>[] = [];

  constructor(
    readonly problem: Problem,
    readonly space: Space,
  ) {}

  /** Maxima wait here, so that all that can share a pass do. */
  maximum(field: Field): Scalar {
    const faceAxes = this.space.axes.filter((axis) => field.staggering[axis]);
    const [value] = combineOver(faceAxes, field, max).values;
    const needsWaiting = nodesUnder([value]).some(
      (node) => node.kind === 'reducer' && this.waiting.some(({ reducer }) => reducer === node.reducer),
    );
    if (needsWaiting) this.reduceWaiting();
    const reducer: ReductionVariable = { kind: 'maximum' };
    this.waiting.push({ reducer, value });
    return leaf({ kind: 'reducer', reducer });
  }

  /** Adds passes that are no update of the state. */
  add(...passes: Pass[]): void {
    this.reduceWaiting();
    this.passes.push(...passes);
  }

  /** Stores an intermediate state. */
  commit(name: string, update: Update, progress: number | readonly Sweep[]): Field {
    const storage = { components: this.space.equation.conserved.length };
    this.store(name, update, storage, () => []);
    this.passes.push(
      typeof progress === 'number'
        ? {
            storage,
            time: STEP_TIME.plus(STEP_SIZE.times(progress)),
            rule: wholeStateRule(this.space, this.problem.scheme),
          }
        : { storage, time: STEP_TIME, rule: splitRule(this.space, this.problem.scheme, progress) },
    );
    return fieldIn(storage);
  }

  /** Stores the step's result, checks it, and finds its Courant rate in the same pass. */
  finish(name: string, update: Update, storage: Storage): void {
    const time = STEP_TIME.plus(STEP_SIZE);
    const viscousRate = this.diffusiveRate(fieldIn(storage), time);
    // A viscosity that varies is known on the faces only once the neighbours are stored.
    const isApart = reachOf([viscousRate]).get(storage)?.some(Boolean);
    this.store(name, update, storage, (state) => {
      const least = isApart ? undefined : this.diffusiveRate(new Field(state, CENTRES), time);
      return this.observe(state, this.space.pointAt(CENTRES, time), least);
    });
    // What flows in bounds the step too: a gas at rest says nothing of the stream that is about to hit it.
    this.passes.push({
      storage,
      time,
      rule: wholeStateRule(this.space, this.problem.scheme),
      observe: (boundary, { point }, state) => (boundary.bringsFlow ? this.observe(state, point) : []),
    });
    if (this.space.equation.diffusion) this.keepForViscousFlux();
    if (!isApart) return;
    const reductions = [{ reducer: controlReducers.rate, value: viscousRate }];
    this.add(
      createKernel({ name: 'diffusive limit', role: 'stencil', region: interiorOf(this.space.grid), reductions }),
    );
  }

  /** The state just stored is for the viscous flux, so its ghost cells in bodies are those of no-slip walls. */
  keepForViscousFlux(): void {
    const fill = this.passes.at(-1);
    if (fill && 'rule' in fill) this.passes.splice(-1, 1, { ...fill, traits: { ...fill.traits, isViscous: true } });
  }

  private diffusiveRate(u: Field, time: Scalar): Scalar {
    const { problem, space } = this;
    const binds = diffusesExplicitly(problem) && !problem.time.steady?.local;
    return binds ? diffusiveCourantRate(space, problem, u, time) : scalar(0);
  }

  private observe(state: State, point: Point, least = scalar(0)): Reduction<Scalar>[] {
    const { time, scheme } = this.problem;
    // Local steps hold each cell's own rate, and leave the clock to count Courant numbers.
    const rate = time.steady?.local ? scalar(1) : courantRate(this.space, scheme.limit, state, point);
    return [
      { reducer: controlReducers.rate, value: constantOf(least) === 0 ? rate : max(rate, least) },
      { reducer: controlReducers.fault, value: faultCode(this.space.equation, state) },
    ];
  }

  private store(name: string, update: Update, storage: Storage, observe: (state: State) => Reduction<Scalar>[]): void {
    this.reduceWaiting();
    const region = interiorOf(this.space.grid);
    const faults = unsettledFaults(this.space, update);
    if ((update.kind === 'conservative' || update.safer) && isGuarded(this.problem)) {
      if (faults.length > 0) this.passes.push(createKernel({ name, role: 'stencil', region, reductions: faults }));
      this.passes.push(...guardedPasses(this.space, name, update, storage, observe));
      return;
    }
    const state = updatedState(this.space, update);
    const { carried, startUp } = update;
    const stores = storesOf(storage, [...state, ...(carried?.values ?? [])]);
    const reductions = [...(startUp ? unlessFresh(observe(state)) : observe(state)), ...faults];
    this.passes.push(createKernel({ name, role: 'stencil', region, stores, reductions }));
    if (startUp) this.passes.push(...freshPasses(this.space, name, startUp, storage, observe));
  }

  private reduceWaiting(): void {
    if (this.waiting.length === 0) return;
    const region = interiorOf(this.space.grid);
    this.passes.push(createKernel({ name: 'maxima', role: 'stencil', region, reductions: this.waiting }));
    this.waiting = [];
  }
}
