import { BackendError } from '../../src/base/backend-error.js';
import type { FloatArray } from '../../src/base/precision.js';
import { Queue } from '../../src/base/queue.js';
import type { Engine, Moment, Progress } from '../../src/ir/runtime/engine.js';
import type { Backend } from '../engine/backend.js';
import type { Stepper } from '../engine/stepper.js';
import { GpuEngine } from '../gpu/engine.js';

/** Lets runs, reads and an app's own command encoder take turns on one engine. */
export class SharedEngine {
  /** Runs wait for each other in one queue. The other holds single calls on the engine, so reads fit between batches. */
  private readonly runs = new Queue();
  private readonly calls = new Queue();
  private snapshot?: FloatArray;
  private isDestroyed = false;
  /** Calls and runs that are waiting or under way. */
  private jobs = 0;
  /** An app has encoded steps that the stepper's progress does not count yet. */
  private isBehind = false;
  /**
   * Whether a call has come between the batches of this run, and has just taken in those that were in flight. A caller
   * who reads as the run reports wants the state that was reported, so no more batches are then sent ahead.
   */
  private interruption: 'none' | 'drained' | 'past' = 'none';

  constructor(
    private readonly backend: Backend,
    readonly engine: Engine,
    readonly stepper: Stepper,
    /** Throws if a state must not be given out. */
    private readonly check: (state: FloatArray, progress: Progress) => void,
  ) {}

  get gpuEngine(): GpuEngine | undefined {
    return this.engine instanceof GpuEngine ? this.engine : undefined;
  }

  /** A task that makes many calls, and that no other such task may interleave with. */
  run<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.enqueue(this.runs, () => {
      this.interruption = 'none';
      // What goes wrong with the batches still in flight goes wrong with the next call too, which reports it.
      return task().finally(
        () => this.stepper.isAhead && this.calls.add(() => this.stepper.drain()).catch(() => false),
      );
    });
  }

  /** A task that has the engine to itself. Only inside one may `state` and `write` be used. */
  call<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.enqueue(this.calls, async () => {
      await this.catchUp();
      if (this.stepper.isAhead) this.interruption = 'drained';
      else if (this.interruption === 'none') this.interruption = 'past';
      await this.stepper.drain();
      return task();
    });
  }

  /** A run's own call, for which it has stopped anyway. It goes on sending batches ahead afterwards. */
  inspect<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.enqueue(this.calls, async () => {
      await this.catchUp();
      await this.stepper.drain();
      return task();
    });
  }

  /** Brings the progress up to date. It is no job, so that an app can go on encoding while it waits. */
  sync(): Promise<void> {
    return this.calls.add(() => this.catchUp());
  }

  /** Whether an app may encode steps now. If so, it is taken to do that. */
  yieldTurn(): boolean {
    this.requireAlive();
    return this.jobs === 0 && (this.isBehind = true);
  }

  /** The last good state, read back once however many fields are asked of it. */
  async state(): Promise<FloatArray> {
    if (this.snapshot) return this.snapshot;
    const state = await this.engine.readState();
    this.check(state, this.stepper.progress);
    return (this.snapshot = state);
  }

  /** One batch of a run. It takes its own turn among the calls. */
  advance(steps: number, target: number | undefined): Promise<void> {
    return this.enqueue(this.calls, async () => {
      await this.catchUp();
      if (this.interruption === 'drained') {
        // Those batches may have ended the run, which has to see them first.
        this.interruption = 'past';
        return;
      }
      this.snapshot = undefined;
      await this.stepper.advance(steps, target, this.interruption === 'none');
    });
  }

  async write(state: FloatArray | undefined, moment: Moment, rateMargin: number | undefined): Promise<Progress> {
    this.snapshot = undefined;
    return (this.stepper.progress = await this.engine.write(state, moment, rateMargin));
  }

  requireGpu(): GpuEngine {
    this.requireAlive();
    if (this.gpuEngine) return this.gpuEngine;
    const { name } = this.backend;
    throw new BackendError(`The back end "${name}" has no device in this thread. Use the back end "gpu".`);
  }

  /** Frees the engine and closes the back end, once the call under way has ended. */
  destroy(): void {
    if (this.isDestroyed) return;
    this.isDestroyed = true;
    this.snapshot = undefined;
    void this.calls.add(async () => {
      this.engine.destroy();
      this.backend.close();
    });
  }

  private enqueue<Result>(queue: Queue, task: () => Promise<Result>): Promise<Result> {
    this.jobs++;
    return queue.add(task).finally(() => this.jobs--);
  }

  private async catchUp(): Promise<void> {
    this.requireAlive();
    if (!this.isBehind) return;
    this.isBehind = false;
    this.snapshot = undefined;
    this.stepper.progress = await this.requireGpu().catchUp();
  }

  private requireAlive(): void {
    if (this.isDestroyed) throw new Error('The simulation was destroyed. Create a new one.');
  }
}
