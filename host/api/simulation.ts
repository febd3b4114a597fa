import * as z from 'zod/mini';
import { CaseError, quote, suggest, type Path } from '../../src/base/errors.js';
import { read } from '../../src/base/schema.js';
import type { CheckedCase } from '../../src/case/problem.js';
import { LATEST_TIME } from '../../src/case/read-timing.js';
import { fieldNames } from '../../src/compile/output-fields.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import type { SavedState } from '../../src/io/checkpoint/state.js';
import { concatenate } from '../../src/io/formats/bytes.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import type { Progress } from '../../src/ir/runtime/engine.js';
import { copyOf } from '../../src/mesh/formulas/case-file.js';
import type { Grid } from '../../src/mesh/grid/grid.js';
import type { Flows } from '../../src/numerics/step/carried.js';
import type { Space } from '../../src/numerics/step/space.js';
import type { Body } from '../../src/physics/bodies/bodies.js';
import type { FreestreamSettings } from '../../src/physics/boundaries/freestream.js';
import type { ErrorNorms } from '../../src/post/exact/error-norms.js';
import type { Forces, Stagnation } from '../../src/post/measure/gauges.js';
import type { Samples } from '../../src/post/measure/sampler.js';
import type { AdapterInfo, Backend, BackendName } from '../engine/backend.js';
import { GpuEngine } from '../gpu/engine.js';
import { Disposables } from './disposables.js';
import type { GpuField, GpuFieldOptions } from './gpu-field.js';
import type { GpuStepper } from './gpu-stepper.js';
import { errorsIn, fieldOf, flowsIn, totalsIn } from './readings.js';
import { Solver, type RunOptions } from './solver.js';

export interface FieldData {
  /** Values at cell centres, x fastest, without ghost cells. */
  readonly data: Float32Array | Float64Array;
  /** (nz, ny, nx), without the absent axes. */
  readonly shape: number[];
}

/** A case on a back end. Make one with `createSimulation`. */
export class Simulation {
  /** @internal What fields and views have allocated. */
  readonly disposables = new Disposables();
  /** @internal */
  readonly solver: Solver;

  private constructor(solver: Solver) {
    this.solver = solver;
  }

  /** @internal Takes over the back end. */
  static async start(problem: CheckedCase, backend: Backend): Promise<Simulation> {
    return new Simulation(await Solver.start(problem, backend));
  }

  get time(): number {
    return this.progress.time;
  }
  get steps(): number {
    return this.progress.steps;
  }
  get backend(): BackendName {
    return this.solver.backend.name;
  }
  get precision(): 'f32' | 'f64' {
    return this.solver.backend.precision;
  }
  /** How many slabs the grid is cut into. */
  get slabs(): number {
    return this.plan.split?.slabs.length ?? 1;
  }
  /** Undefined on the CPU. */
  get adapter(): AdapterInfo | undefined {
    return this.solver.backend.adapter;
  }
  /** Of a moving mesh, the grid that it starts as. `readGrid` gives it as it is now. */
  get grid(): Grid {
    return structuredClone(this.problem.grid);
  }
  /** The names that `read` takes. */
  get fields(): string[] {
    const ofState = fieldNames(this.space.equation, this.space.axes.length, Boolean(this.solver.scene.bodies));
    return [...ofState, ...this.space.carried.flatMap(({ fields }) => [...(fields?.keys() ?? [])])];
  }
  /** As the case or the last `setBodies` gave them. */
  get bodies(): Body[] {
    return copyOf([...(this.solver.scene.bodies?.given ?? [])]);
  }
  get freestream(): FreestreamSettings | undefined {
    return structuredClone(this.solver.scene.freestream?.settings);
  }
  /** Doubts about the result so far, each with its remedy. docs/doubts.md lists them. */
  get warnings(): string[] {
    return this.solver.watch.warnings;
  }
  /** Cell updates that took first-order fluxes, and steps that were taken again at a smaller size. */
  get guard(): { correctedCells: number; retriedSteps: number } {
    const { correctedCells, retriedSteps } = this.progress;
    return { correctedCells, retriedSteps };
  }
  /** With `time.steady`: the last step's residual, and whether that is below the tolerance. */
  get steady(): { converged: boolean; residual: number } | undefined {
    const residual = this.solver.shared.stepper.history.residuals.at(-1);
    return residual === undefined ? undefined : { converged: this.progress.status === 'steady', residual };
  }
  /** With `time.steady`: the steps that this simulation has taken, and the residual of each. */
  get residualHistory(): { steps: number[]; residuals: number[] } {
    return structuredClone(this.solver.shared.stepper.history);
  }
  /** The device that it runs on, if that is in this thread. */
  get device(): GPUDevice | undefined {
    return this.solver.shared.gpuEngine?.device;
  }
  /** @internal */
  get problem(): CheckedCase {
    return this.solver.problem;
  }
  /** @internal */
  get plan(): Plan {
    return this.solver.plan;
  }
  /** @internal */
  get space(): Space {
    return this.solver.space;
  }
  /** @internal */
  get progress(): Progress {
    return this.solver.progress;
  }
  /** @internal */
  get gpuEngine(): GpuEngine | undefined {
    return this.solver.shared.gpuEngine;
  }

  /** @internal */
  advance(steps: number, target: number | undefined, options: RunOptions): Promise<void> {
    return this.solver.advance(steps, target, options);
  }

  /** Steps to exactly this time, by default the case's end. Rejects with a `RunError` if the run cannot go on. */
  async runUntil(time: number | undefined = this.problem.time.end, options: RunOptions = {}): Promise<void> {
    return this.solver.advance(Infinity, read(z.number().check(z.lte(LATEST_TIME)), time, ['runUntil']), options);
  }

  /** Takes this many steps, whatever the case's end. Like `runUntil`, it stops early at a steady state. */
  async step(count = 1, options: RunOptions = {}): Promise<void> {
    return this.solver.advance(read(z.int().check(z.gte(0)), count, ['step']), undefined, options);
  }

  /** A copy of one field of the last good state. */
  async read(field: string): Promise<FieldData> {
    this.requireField(field, ['read']);
    const shape = this.plan.layout.interior.size.slice(0, this.problem.grid.cells.length).reverse();
    return { data: await this.call((solver) => fieldOf(solver, field)), shape };
  }

  /** The grid of the last good state. A moving mesh has its `edges` in 1D and its `nodes` in 2D, and the box round them. */
  readGrid(): Promise<Grid> {
    return this.call(async (solver) => structuredClone(await solver.grid()));
  }

  /** A field as a buffer, and optionally a texture, that the device computes from its own state. */
  async gpuField(field: string, options: GpuFieldOptions = {}): Promise<GpuField> {
    this.requireField(field, ['gpuField']);
    const engine = this.solver.shared.requireGpu();
    const { createGpuField } = await import('./gpu-field.js');
    return createGpuField(this, engine, field, options);
  }

  /** Compiles what it takes to encode steps into the app's own command encoder. */
  async gpuStepper(): Promise<GpuStepper> {
    const engine = this.solver.shared.requireGpu();
    return this.call(async () => (await import('./gpu-stepper.js')).createGpuStepper(this, engine));
  }

  /** @internal */
  requireField(field: string, path: Path): void {
    if (this.fields.includes(field)) return;
    throw new CaseError(path, `unknown field ${quote(field)}. ${suggest(String(field), this.fields)}`);
  }

  /** The integral of each conserved variable over the fluid. */
  totals(): Promise<Record<string, number>> {
    return this.call(totalsIn);
  }

  /** @internal */
  flows(): Promise<Flows[]> {
    return this.call(flowsIn);
  }

  /** How far the last good state is from the case's `exact` solution, for each field that the solution gives. */
  errors(): Promise<Record<string, ErrorNorms>> {
    return this.call(errorsIn);
  }

  /**
   * Replaces primitive fields by arrays like those of `read`; the others keep their values. It is served between the
   * batches of a run, unless it also sets the time. Values that are not admissible change nothing.
   */
  async write(fields: Readonly<Record<string, ArrayLike<number>>>, options: { time?: number } = {}): Promise<void> {
    const time = read(z.optional(z.number().check(z.gte(0), z.lte(LATEST_TIME))), options.time, ['write', 'time']);
    const task = (): Promise<void> =>
      this.call(async (solver) => (await import('./states.js')).writeFields(solver, fields, time));
    return time === undefined ? task() : this.solver.shared.run(task);
  }

  /**
   * Replaces all bodies, between the batches of a run. Cells that this lays bare take the state of the nearest fluid.
   * The case must have the key `bodies`, if only with an empty list.
   */
  setBodies(bodies: readonly Body[]): Promise<void> {
    return this.call(({ scene, snapshot, apply }) => scene.setBodies(bodies, snapshot, apply));
  }

  /** Changes what comes in at the `freestream` boundaries. Keys that are left out keep their values. */
  setFreestream(changes: Partial<FreestreamSettings>): Promise<void> {
    return this.call(({ scene, apply }) => scene.setFreestream(changes, apply));
  }

  /** The force on the bodies. Like the next three, it reads only the cells that it needs. */
  forces(): Promise<Forces> {
    return this.call(async ({ scene, snapshot }) => (await scene.gauges()).forces(snapshot, scene.freestream));
  }

  /** Columns of values at points on the bodies, about one to a cell: position, normal, primitives, `mach` and `cp`. */
  surface(): Promise<Samples> {
    return this.call(async ({ scene, snapshot }) => (await scene.gauges()).surface(snapshot, scene.freestream));
  }

  /** Undefined if the flow is nowhere brought below the speed of sound, as on a sharp wedge. */
  stagnation(): Promise<Stagnation | undefined> {
    return this.call(async ({ scene, snapshot }) => (await scene.gauges()).stagnation(snapshot, scene.freestream));
  }

  /** Columns of the fields that take no differences, interpolated to these points. */
  probe(points: readonly (readonly number[])[]): Promise<Samples> {
    return this.call(({ scene, snapshot }) => scene.probe(snapshot, points));
  }

  /** The case, its files and the last good state, for `resumeSimulation`. It is served between the batches of a run. */
  async checkpoint(): Promise<Uint8Array> {
    const saved = await this.save();
    const { encodeCheckpoint } = await import('../../src/io/checkpoint/format.js');
    return concatenate(encodeCheckpoint({ ...saved, notes: {} }));
  }

  /** @internal */
  save(): Promise<Omit<Checkpoint, 'notes'>> {
    return this.call(async (solver) => (await import('./states.js')).save(solver));
  }

  /** @internal */
  restoreState(saved: SavedState, keepsRate: boolean): Promise<void> {
    return this.call(async (solver) => (await import('./states.js')).restore(solver, saved, keepsRate));
  }

  /** Frees the buffers, and the device or browser if the simulation opened it. A run in progress rejects. */
  destroy(): void {
    this.disposables.destroy();
    this.solver.shared.destroy();
  }

  private call<Result>(task: (solver: Solver) => Promise<Result>): Promise<Result> {
    return this.solver.shared.call(() => task(this.solver));
  }
}
