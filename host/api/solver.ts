import { CaseError } from '../../src/base/errors.js';
import type { FloatArray } from '../../src/base/precision.js';
import type { CheckedCase } from '../../src/case/problem.js';
import { describeBadStart, describeFailure } from '../../src/compile/failure.js';
import { computeInitialData } from '../../src/compile/initial-data.js';
import { wholePlan } from '../../src/compile/passes.js';
import { rateMargin } from '../../src/compile/phase-limits.js';
import { createSpace } from '../../src/compile/space.js';
import { rootsOf } from '../../src/ir/kernel/kernel.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import type { Changes, Moment, Progress } from '../../src/ir/runtime/engine.js';
import { subdomainOf } from '../../src/ir/runtime/subdomain.js';
import { filesIn } from '../../src/mesh/formulas/case-file.js';
import { refuseFileFields } from '../../src/mesh/formulas/file-field.js';
import type { Grid } from '../../src/mesh/grid/grid.js';
import type { Snapshot } from '../../src/numerics/immersed/snapshot.js';
import { movingGeometry, type Space } from '../../src/numerics/step/space.js';
import type { Backend } from '../engine/backend.js';
import { fitPlan } from '../engine/fit-plan.js';
import { Stepper } from '../engine/stepper.js';
import { requireFiniteState, requireFiniteValues } from './finite-check.js';
import { Scene } from './scene.js';
import { SharedEngine } from './shared-engine.js';
import { Watch } from './watch.js';

export interface RunOptions {
  /** Stops the run after the current batch of steps. The promise rejects with its reason, and the run can go on later. */
  readonly signal?: AbortSignal;
  /** Called after each batch of steps, about ten times a second. */
  readonly onProgress?: (progress: { readonly time: number; readonly steps: number }) => void;
}

/** A compiled case on its engine: it steps, and gives and takes whole states. */
export class Solver {
  readonly watch = new Watch(this);

  private constructor(
    readonly problem: CheckedCase,
    readonly space: Space,
    readonly plan: Plan,
    readonly backend: Backend,
    readonly shared: SharedEngine,
    readonly scene: Scene,
    readonly coefficients: FloatArray,
  ) {}

  /** Takes over the back end. */
  static async start(problem: CheckedCase, backend: Backend): Promise<Solver> {
    try {
      const space = createSpace(problem);
      const whole = await wholePlan(problem, space);
      if (filesIn(problem.case).length > 0 || problem.grid.edges)
        refuseFileFields(whole.phases.flatMap(({ kernels }) => kernels.flatMap(rootsOf)));
      const plan = backend.share?.(whole, space, problem) ?? (await fitPlan(backend, whole, space, problem));
      const scene = new Scene(problem, space, whole.layout, backend.precision, subdomainOf(plan));
      const walls = await scene.placeBodies();
      const data = computeInitialData(problem, space, plan.layout, backend.precision, walls?.distance, plan.split?.cut);
      const engine = await backend.start(plan, data);
      const stepper = new Stepper(engine, plan.control, await engine.advance(0), scene.subdomain?.link);
      const shared = new SharedEngine(backend, engine, stepper, (state, progress) =>
        requireFiniteState(state, plan.layout, space.equation.conserved, progress),
      );
      const solver = new Solver(problem, space, plan, backend, shared, scene, data.coefficients);
      if (walls) await solver.apply(walls);
      if (solver.progress.status === 'failed') {
        engine.destroy();
        throw describeBadStart(space, whole.layout, solver.progress);
      }
      await solver.watch.start(data.state);
      return solver;
    } catch (error) {
      backend.close();
      throw error;
    }
  }

  get progress(): Progress {
    return this.shared.stepper.progress;
  }

  get snapshot(): Snapshot {
    const { space, coefficients, scene, readValues } = this;
    return { space, lattice: scene.lattice, coefficients, time: this.progress.time, readValues };
  }

  /** Stops at the target or after the steps, whichever comes first. */
  advance(steps: number, target: number | undefined, { signal, onProgress }: RunOptions): Promise<void> {
    return this.shared.run(async () => {
      await this.shared.sync();
      if (target !== undefined && target < this.progress.time) {
        throw new CaseError(['runUntil'], `${target} is in the past. Give a time from ${this.progress.time} on.`);
      }
      const last = this.progress.steps + steps;
      for (let yielded = performance.now(); this.progress.steps < last && this.progress.time !== target;) {
        signal?.throwIfAborted();
        const pause = this.watch.nextPause;
        await this.shared.advance(Math.min(last, pause) - this.progress.steps, target);
        await this.requireSuccess();
        const { steps: taken, time, status } = this.progress;
        const stops = taken === last || time === target || status === 'steady';
        if (taken === pause || stops) await this.shared.inspect(() => this.watch.look(taken === pause));
        onProgress?.({ time, steps: taken });
        if (status === 'steady') return;
        // A CPU back end never waits, so without this no timer, signal or click would get through.
        if (!this.backend.adapter && performance.now() - yielded > 50) {
          await new Promise((resolve) => setTimeout(resolve));
          yielded = performance.now();
        }
      }
    });
  }

  /** Counts the steps that an app has encoded. */
  async sync(): Promise<void> {
    await this.shared.sync();
    await this.requireSuccess();
  }

  private async requireSuccess(): Promise<void> {
    const { progress } = this;
    if (progress.status !== 'failed' && progress.status !== 'stalled') return;
    const grid = await this.shared.call(() => this.grid());
    throw describeFailure({ ...this.space, grid }, this.scene.layout, progress);
  }

  // The rest need the engine to themselves: see `SharedEngine.call`.

  /** The grid of the last good state. */
  async grid(): Promise<Grid> {
    return movingGeometry(this.space)?.gridIn(this.plan.layout, await this.shared.state()) ?? this.space.grid;
  }

  readonly readValues = async (indices: Uint32Array): Promise<FloatArray> => {
    const values = await this.shared.engine.readValues(indices);
    requireFiniteValues(values, this.progress);
    return values;
  };

  readonly apply = async (changes: Changes): Promise<void> => {
    await this.shared.engine.change(changes);
    await this.replaceState(undefined, this.progress, false);
  };

  replaceState(state: FloatArray | undefined, moment: Moment, keepsRate: boolean): Promise<Progress> {
    this.watch.forgetReadings();
    const margin = keepsRate ? undefined : rateMargin(this.problem.scheme, moment.phase, this.space.axes.length);
    // Older time levels belong to the state and the dynamics that made them.
    return this.shared.write(state, keepsRate ? moment : { ...moment, lastStep: 0 }, margin);
  }
}
