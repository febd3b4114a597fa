import { max } from '../../ir/expression/functions.js';
import { nodesUnder, type ReductionVariable, type Storage } from '../../ir/expression/node.js';
import { STEP_END, STEP_SIZE, STEP_TIME, leaf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { combineOver } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Reduction } from '../../ir/kernel/kernel.js';
import { reachOf } from '../../ir/kernel/reach.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import { faultCode } from '../../physics/model/admissibility.js';
import type { Point } from '../../physics/model/equation.js';
import { postingInto } from './carried.js';
import { wholeStateRule } from './closure.js';
import { courantRate, greaterRate } from './courant.js';
import { isKernel, type Pass } from './ghost-fill.js';
import { guardedPasses, isGuarded } from './guard.js';
import type { Problem } from './problem.js';
import type { Sweep, Update } from './scheme.js';
import { stateStorage, type Space } from './space.js';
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
    /** Each cell then has a step of its own, and the clock counts Courant numbers. */
    private readonly hasLocalSteps = false,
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
    return leaf({ kind: 'reducer', reducer }, `largest_${field.values[0].node.label ?? 'value'}`);
  }

  /** Adds passes that are no update of the state. */
  add(...passes: Pass[]): void {
    this.reduceWaiting();
    this.passes.push(...passes);
  }

  /** Stores an intermediate state. */
  commit(name: string, update: Update, progress: number | readonly Sweep[]): Field {
    const storage = stateStorage({ ...this.space, carried: [] });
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
    const time = STEP_END;
    const rateOf = (u: Field): Scalar => (this.hasLocalSteps ? scalar(0) : this.termRate(u, time));
    const stored = rateOf(fieldIn(storage));
    // A rate that reads the neighbours, as a varying viscosity does, is known only once they are stored.
    const isApart = reachOf([stored]).get(storage)?.some(Boolean);
    this.store(name, update, storage, (state) => {
      const least = isApart ? undefined : rateOf(new Field(state, CENTRES));
      return this.observe(state, this.space.pointAt(CENTRES, time), least);
    });
    // What flows in bounds the step too: a gas at rest says nothing of the stream that is about to hit it.
    this.passes.push({
      storage,
      time,
      rule: wholeStateRule(this.space, this.problem.scheme),
      observe: (boundary, { point }, state) => (boundary.bringsFlow ? this.observe(state, point) : []),
    });
    for (const { wall } of this.space.terms) this.useWall(wall);
    if (!isApart) return;
    const reductions = [{ reducer: controlReducers.rate, value: stored }];
    this.add(
      createKernel({ name: 'limit of the terms', role: 'stencil', region: interiorOf(this.space.grid), reductions }),
    );
  }

  /** Gives the bodies another rule in the ghost cells of the state that was stored last. */
  useWall(wall: WallRule | undefined): void {
    const fill = this.passes.at(-1);
    if (wall && fill && !isKernel(fill)) this.passes.splice(-1, 1, { ...fill, wall });
  }

  /** The Courant rate of the terms that have one, or 0. */
  termRate(u: Field, time: Scalar): Scalar {
    const rates = this.space.terms.flatMap(({ rate }) => rate?.(this.problem, this.space, u, time) ?? []);
    return rates.reduce((greatest, rate) => greaterRate(rate, greatest), scalar(0));
  }

  private observe(state: State, point: Point, least = scalar(0)): Reduction<Scalar>[] {
    const rate = this.hasLocalSteps ? scalar(1) : courantRate(this.space, this.problem.scheme.limit, state, point);
    return [
      { reducer: controlReducers.rate, value: greaterRate(rate, least).labelled('courant_rate') },
      { reducer: controlReducers.fault, value: faultCode(this.space.equation, state).labelled('fault') },
    ];
  }

  private store(name: string, update: Update, storage: Storage, observe: (state: State) => Reduction<Scalar>[]): void {
    this.reduceWaiting();
    const region = interiorOf(this.space.grid);
    const faults = unsettledFaults(this.space, update);
    const posting = postingInto(storage, this.space.carried);
    if ((update.kind === 'conservative' || update.safer) && isGuarded(this.problem)) {
      if (faults.length > 0) this.passes.push(createKernel({ name, role: 'stencil', region, reductions: faults }));
      this.passes.push(...guardedPasses(this.space, name, update, storage, observe, posting));
      return;
    }
    const state = updatedState(this.space, update);
    const { carried, startUp, completion } = update;
    const stores = posting.amend(update, storesOf(storage, [...state, ...(carried?.values ?? [])]));
    const observed = startUp ? unlessFresh(observe(state)) : observe(state);
    const reductions = [...(completion?.reductions(observed) ?? observed), ...faults];
    this.passes.push(createKernel({ name, role: 'stencil', region, stores, reductions }));
    if (completion) this.passes.push(...completion.passes(name, storage, observe, posting));
    if (startUp) this.passes.push(...freshPasses(this.space, name, startUp, storage, observe));
  }

  private reduceWaiting(): void {
    if (this.waiting.length === 0) return;
    const region = interiorOf(this.space.grid);
    this.passes.push(createKernel({ name: 'maxima', role: 'stencil', region, reductions: this.waiting }));
    this.waiting = [];
  }
}
