import * as z from 'zod/mini';
import { CaseError, quote, suggest, type Path } from '../../src/base/errors.js';
import { product } from '../../src/base/lists.js';
import { formats, type FloatArray } from '../../src/base/precision.js';
import { read } from '../../src/base/schema.js';
import type { CheckedCase } from '../../src/case/problem.js';
import { LATEST_TIME } from '../../src/case/read-timing.js';
import { describeBadStart, describeFailure } from '../../src/compile/failure.js';
import { computeInitialData } from '../../src/compile/initial-data.js';
import { fieldNames, fieldValue } from '../../src/compile/output-fields.js';
import { wholePlan } from '../../src/compile/passes.js';
import { rateMargin } from '../../src/compile/phase-limits.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { saveCase } from '../../src/io/checkpoint/saved-case.js';
import {
  paddedState,
  refusedState,
  saveState,
  savedMoment,
  withFields,
  type SavedState,
} from '../../src/io/checkpoint/state.js';
import { concatenate } from '../../src/io/formats/bytes.js';
import type { Storage } from '../../src/ir/expression/node.js';
import { evaluateInto } from '../../src/ir/interpreter/evaluate.js';
import { fieldIn, rootsOf } from '../../src/ir/kernel/kernel.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import type { Changes, Engine, Moment, Progress } from '../../src/ir/runtime/engine.js';
import { subdomainOf } from '../../src/ir/runtime/subdomain.js';
import { copyOf, filesIn } from '../../src/mesh/formulas/case-file.js';
import { refuseFileFields } from '../../src/mesh/formulas/file-field.js';
import type { Grid } from '../../src/mesh/grid/grid.js';
import type { Snapshot } from '../../src/numerics/immersed/snapshot.js';
import { gridIn } from '../../src/numerics/moving-mesh/stored-mesh.js';
import { createSpace, type Space } from '../../src/numerics/step/space.js';
import type { Body } from '../../src/physics/bodies/bodies.js';
import type { FreestreamSettings } from '../../src/physics/boundaries/freestream.js';
import type { ErrorNorms } from '../../src/post/exact/error-norms.js';
import { errorsFrom } from '../../src/post/exact/field-errors.js';
import { summed } from '../../src/post/measure/across-ranks.js';
import type { Forces, Stagnation } from '../../src/post/measure/gauges.js';
import type { Samples } from '../../src/post/measure/sampler.js';
import { totalsOf } from '../../src/post/measure/totals.js';
import type { AdapterInfo, Backend, BackendName } from '../engine/backend.js';
import { fitPlan } from '../engine/slabs.js';
import { Stepper } from '../engine/stepper.js';
import type { GpuEngine } from '../gpu/engine.js';
import { Disposables } from './disposables.js';
import type { GpuField, GpuFieldOptions } from './gpu-field.js';
import type { GpuStepper } from './gpu-stepper.js';
import { Scene } from './scene.js';
import { SharedEngine } from './shared-engine.js';

export interface RunOptions {
  /** Stops the run after the current batch of steps. The promise rejects with its reason, and the run can go on later. */
  readonly signal?: AbortSignal;
  /** Called after each batch of steps, about ten times a second. */
  readonly onProgress?: (progress: { readonly time: number; readonly steps: number }) => void;
}

export interface FieldData {
  /** Values at cell centres, x fastest, without ghost cells. */
  readonly data: Float32Array | Float64Array;
  /** (nz, ny, nx), without the absent axes. */
  readonly shape: number[];
}

/** A case on a back end. Make one with `createSimulation`. */
export class Simulation {
  private readonly shared: SharedEngine;
  /** @internal What fields and views have allocated. */
  readonly disposables = new Disposables();

  private constructor(
    /** @internal */
    readonly problem: CheckedCase,
    /** @internal */
    readonly plan: Plan,
    /** @internal */
    readonly space: Space,
    private readonly place: Backend,
    engine: Engine,
    private readonly coefficients: FloatArray,
    /** @internal */
    readonly scene: Scene,
    progress: Progress,
  ) {
    this.shared = new SharedEngine(place, engine, new Stepper(engine, plan.control, progress, scene.subdomain?.link));
  }

  /** @internal Takes over the back end. */
  static async start(problem: CheckedCase, backend: Backend): Promise<Simulation> {
    try {
      const space = createSpace(problem);
      const whole = await wholePlan(problem, space);
      if (filesIn(problem.case).length > 0)
        refuseFileFields(whole.phases.flatMap(({ kernels }) => kernels.flatMap(rootsOf)));
      const plan = backend.share?.(whole, space, problem) ?? fitPlan(backend, whole, space, problem);
      const scene = new Scene(problem, space, whole.layout, backend.precision, subdomainOf(plan));
      const walls = await scene.placeBodies();
      const data = computeInitialData(problem, space, plan.layout, backend.precision, walls?.distance, plan.split?.cut);
      const engine = await backend.start(plan, data);
      const simulation = new Simulation(
        problem,
        plan,
        space,
        backend,
        engine,
        data.coefficients,
        scene,
        await engine.advance(0),
      );
      if (walls) await simulation.applyChanges(walls);
      if (simulation.progress.status !== 'failed') return simulation;
      engine.destroy();
      throw describeBadStart(space, whole.layout, simulation.progress);
    } catch (error) {
      backend.close();
      throw error;
    }
  }

  get time(): number {
    return this.progress.time;
  }
  get steps(): number {
    return this.progress.steps;
  }
  get backend(): BackendName {
    return this.place.name;
  }
  get precision(): 'f32' | 'f64' {
    return this.place.precision;
  }
  /** How many slabs the grid is cut into. */
  get slabs(): number {
    return this.plan.split?.slabs.length ?? 1;
  }
  /** Undefined on the CPU. */
  get adapter(): AdapterInfo | undefined {
    return this.place.adapter;
  }
  /** Of a moving mesh, the grid that it starts as. `readGrid` gives it as it is now. */
  get grid(): Grid {
    return structuredClone(this.problem.grid);
  }
  /** The names that `read` takes. */
  get fields(): string[] {
    return fieldNames(this.space.equation, this.space.axes.length, Boolean(this.scene.bodies));
  }
  /** As the case or the last `setBodies` gave them. */
  get bodies(): Body[] {
    return copyOf([...(this.scene.bodies?.given ?? [])]);
  }
  get freestream(): FreestreamSettings | undefined {
    return structuredClone(this.scene.freestream?.settings);
  }
  /** What the grid could not hold of the bodies as they are now. */
  get warnings(): string[] {
    return [...(this.scene.placement?.warnings ?? [])];
  }
  /** Cell updates that took first-order fluxes, and steps that were taken again at a smaller size. */
  get guard(): { correctedCells: number; retriedSteps: number } {
    const { correctedCells, retriedSteps } = this.progress;
    return { correctedCells, retriedSteps };
  }
  /** With `time.steady`: the last step's residual, and whether that is below the tolerance. */
  get steady(): { converged: boolean; residual: number } | undefined {
    const residual = this.shared.stepper.history.residuals.at(-1);
    return residual === undefined ? undefined : { converged: this.progress.status === 'steady', residual };
  }
  /** With `time.steady`: the steps that this simulation has taken, and the residual of each. */
  get residualHistory(): { steps: number[]; residuals: number[] } {
    return structuredClone(this.shared.stepper.history);
  }
  /** The device that it runs on, if that is in this thread. */
  get device(): GPUDevice | undefined {
    return this.gpuEngine?.device;
  }
  /** @internal */
  get gpuEngine(): GpuEngine | undefined {
    return this.shared.gpuEngine;
  }
  /** @internal */
  get progress(): Progress {
    return this.shared.stepper.progress;
  }

  /** Steps to exactly this time, by default the case's end. Rejects with a `RunError` if the run cannot go on. */
  async runUntil(time: number | undefined = this.problem.time.end, options: RunOptions = {}): Promise<void> {
    return this.advance(Infinity, read(z.number().check(z.lte(LATEST_TIME)), time, ['runUntil']), options);
  }

  /** Takes this many steps, whatever the case's end. Like `runUntil`, it stops early at a steady state. */
  async step(count = 1, options: RunOptions = {}): Promise<void> {
    return this.advance(read(z.int().check(z.gte(0)), count, ['step']), undefined, options);
  }

  /** @internal Stops at the target or after the steps, whichever comes first. */
  advance(steps: number, target: number | undefined, { signal, onProgress }: RunOptions): Promise<void> {
    return this.shared.run(async () => {
      await this.shared.sync();
      if (target !== undefined && target < this.time) {
        throw new CaseError(['runUntil'], `${target} is in the past. Give a time from ${this.time} on.`);
      }
      const last = this.steps + steps;
      for (let yielded = performance.now(); this.steps < last && this.time !== target;) {
        signal?.throwIfAborted();
        await this.shared.call(() => this.shared.advance(last - this.steps, target));
        await this.requireSuccess();
        onProgress?.({ time: this.time, steps: this.steps });
        if (this.progress.status === 'steady') return;
        // A CPU back end never waits, so without this no timer, signal or click would get through.
        if (!this.adapter && performance.now() - yielded > 50) {
          await new Promise((resolve) => setTimeout(resolve));
          yielded = performance.now();
        }
      }
    });
  }

  /** A copy of one field of the last good state. */
  async read(field: string): Promise<FieldData> {
    this.requireField(field, ['read']);
    return this.shared.call(async () => ({
      data: await this.valuesOf(field),
      shape: this.space.axes.map((axis) => this.plan.layout.interior.size[axis]).reverse(),
    }));
  }

  /** The grid of the last good state. A moving mesh has its `edges` in 1D and its `nodes` in 2D, and the box round them. */
  readGrid(): Promise<Grid> {
    return this.shared.call(async () => (this.space.mesh ? this.currentGrid() : this.grid));
  }

  /** A field as a buffer, and optionally a texture, that the device computes from its own state. */
  async gpuField(field: string, options: GpuFieldOptions = {}): Promise<GpuField> {
    this.requireField(field, ['gpuField']);
    const engine = this.shared.requireGpu();
    const { createGpuField } = await import('./gpu-field.js');
    return createGpuField(this, engine, field, options);
  }

  /** Compiles what it takes to encode steps into the app's own command encoder. */
  async gpuStepper(): Promise<GpuStepper> {
    const engine = this.shared.requireGpu();
    return this.shared.call(async () => (await import('./gpu-stepper.js')).createGpuStepper(this, engine));
  }

  /** @internal */
  yieldTurn(): boolean {
    return this.shared.yieldTurn();
  }

  /** @internal */
  async sync(): Promise<void> {
    await this.shared.sync();
    await this.requireSuccess();
  }

  /** @internal */
  requireField(field: string, path: Path): void {
    if (this.fields.includes(field)) return;
    throw new CaseError(path, `unknown field ${quote(field)}. ${suggest(String(field), this.fields)}`);
  }

  /** The integral of each conserved variable over the fluid. */
  totals(): Promise<Record<string, number>> {
    return this.shared.call(async () => {
      const [grid, { equation }] = [await this.currentGrid(), this.space];
      const solid = this.scene.bodies && (await this.valuesOf('solid'));
      const snapshot = await this.shared.state();
      const totals = summed(this.scene.subdomain, totalsOf(grid, this.plan.layout, snapshot, solid));
      return Object.fromEntries(equation.conserved.map((name, place) => [name, totals[place]]));
    });
  }

  /** How far the last good state is from the case's `exact` solution, for each field that the solution gives. */
  async errors(): Promise<Record<string, ErrorNorms>> {
    const { exact } = this.problem;
    if (!exact) throw new CaseError(['exact'], 'missing. Errors need the solution, by name or by expressions.');
    return this.shared.call(async () => {
      const solid = this.scene.bodies && (await this.valuesOf('solid'));
      const [grid, { subdomain }] = [await this.currentGrid(), this.scene];
      return errorsFrom(exact, { grid, time: this.time, solid, subdomain, valuesOf: (field) => this.valuesOf(field) });
    });
  }

  /**
   * Replaces primitive fields by arrays like those of `read`; the others keep their values. It is served between the
   * batches of a run, unless it also sets the time. Values that are not admissible change nothing.
   */
  async write(fields: Readonly<Record<string, ArrayLike<number>>>, options: { time?: number } = {}): Promise<void> {
    const time = read(z.optional(z.number().check(z.gte(0), z.lte(LATEST_TIME))), options.time, ['write', 'time']);
    const task = async (): Promise<void> => {
      const { space, precision, progress } = this;
      const { layout } = this.plan;
      const before = (await this.shared.state()).slice();
      const state = withFields(space, before, fields, { layout, precision, time: this.time });
      const moment = time === undefined ? progress : { ...progress, clock: [time], ghostTime: time };
      const outcome = await this.replaceState(state, moment, false);
      if (outcome.status !== 'failed') return;
      await this.replaceState(before, progress, true);
      throw refusedState(space, layout, outcome, ['write'], 'Give finite values, and no negative density or pressure.');
    };
    return time === undefined ? this.shared.call(task) : this.shared.run(() => this.shared.call(task));
  }

  /**
   * Replaces all bodies, between the batches of a run. Cells that this lays bare take the state of the nearest fluid.
   * The case must have the key `bodies`, if only with an empty list.
   */
  setBodies(bodies: readonly Body[]): Promise<void> {
    return this.shared.call(() => this.scene.setBodies(bodies, this.source, (changes) => this.applyChanges(changes)));
  }

  /** Changes what comes in at the `freestream` boundaries. Keys that are left out keep their values. */
  setFreestream(changes: Partial<FreestreamSettings>): Promise<void> {
    return this.shared.call(() => this.scene.setFreestream(changes, (each) => this.applyChanges(each)));
  }

  /** The force on the bodies. Like the next three, it reads only the cells that it needs. */
  forces(): Promise<Forces> {
    return this.shared.call(async () => (await this.scene.gauges()).forces(this.source, this.scene.freestream));
  }

  /** Columns of values at points on the bodies, about one to a cell: position, normal, primitives, `mach` and `cp`. */
  surface(): Promise<Samples> {
    return this.shared.call(async () => (await this.scene.gauges()).surface(this.source, this.scene.freestream));
  }

  /** Undefined if the flow is nowhere brought below the speed of sound, as on a sharp wedge. */
  stagnation(): Promise<Stagnation | undefined> {
    return this.shared.call(async () => (await this.scene.gauges()).stagnation(this.source, this.scene.freestream));
  }

  /** Columns of the fields that take no differences, interpolated to these points. */
  probe(points: readonly (readonly number[])[]): Promise<Samples> {
    return this.shared.call(() => this.scene.probe(this.source, points));
  }

  /** The case, its files and the last good state, for `resumeSimulation`. It is served between the batches of a run. */
  async checkpoint(): Promise<Uint8Array> {
    const saved = await this.save();
    const { encodeCheckpoint } = await import('../../src/io/checkpoint/format.js');
    return concatenate(encodeCheckpoint({ ...saved, notes: {} }));
  }

  /** @internal */
  save(): Promise<Omit<Checkpoint, 'notes'>> {
    return this.shared.call(async () => {
      const snapshot = await this.shared.state();
      const { problem, scene } = this;
      const moved = scene.bodies !== problem.bodies && { bodies: this.bodies };
      const turned = scene.freestream !== problem.freestream && { freestream: this.freestream };
      return {
        ...saveCase({ ...problem.case, ...moved, ...turned }),
        ...saveState(this.space, this.plan.layout, snapshot, this.progress),
      };
    });
  }

  /** @internal The saved rate holds only if the state was saved from the same equation, scheme and boundaries. */
  restoreState(saved: SavedState, keepsRate: boolean): Promise<void> {
    return this.shared.call(async () => {
      const { space, plan, precision } = this;
      const outcome = await this.replaceState(
        paddedState(space, plan.layout, precision, saved),
        savedMoment(space, saved),
        keepsRate,
      );
      if (outcome.status !== 'failed') return;
      throw refusedState(space, this.scene.layout, outcome, [], "Resume with the checkpoint's own case and precision.");
    });
  }

  /** Frees the buffers, and the device or browser if the simulation opened it. A run in progress rejects. */
  destroy(): void {
    this.disposables.destroy();
    this.shared.destroy();
  }

  private get source(): Snapshot {
    const { space, coefficients, time } = this;
    const { engine } = this.shared;
    const { lattice } = this.scene;
    return { space, lattice, coefficients, time, readValues: (indices) => engine.readValues(indices) };
  }

  private async applyChanges(changes: Changes): Promise<void> {
    await this.shared.engine.change(changes);
    await this.replaceState(undefined, this.progress, false);
  }

  private async replaceState(state: FloatArray | undefined, moment: Moment, keepsRate: boolean): Promise<Progress> {
    const margin = keepsRate ? undefined : rateMargin(this.problem.scheme, moment.phase, this.space.axes.length);
    // Older time levels belong to the state and the dynamics that made them.
    return this.shared.write(state, keepsRate ? moment : { ...moment, lastStep: 0 }, margin);
  }

  private async valuesOf(field: string): Promise<FloatArray> {
    const { space, precision, time } = this;
    const state: Storage = { components: space.equation.conserved.length };
    const snapshot = await this.shared.state();
    const arrays = new Map([[state, snapshot]]).set(space.coefficients, this.coefficients);
    if (space.immersion) arrays.set(space.immersion.distance, this.scene.placement?.distance as FloatArray);
    const data = new formats[precision].Array(product(this.plan.layout.interior.size));
    const environment = { layout: this.plan.layout, arrays, time, precision };
    return evaluateInto(data, fieldValue(space, field, fieldIn(state)), environment);
  }

  private async currentGrid(): Promise<Grid> {
    const { mesh, grid } = this.space;
    return mesh ? gridIn(mesh, this.plan.layout, await this.shared.state()) : grid;
  }

  private async requireSuccess(): Promise<void> {
    const { space, progress } = this;
    if (progress.status !== 'failed' && progress.status !== 'stalled') return;
    const grid = space.mesh ? await this.readGrid() : space.grid;
    throw describeFailure({ ...space, grid }, this.scene.layout, progress);
  }
}
