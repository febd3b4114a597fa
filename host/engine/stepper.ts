import type { Link } from '../../src/ir/plan/link.js';
import { RESIDUALS_KEPT, type TimeControl } from '../../src/ir/plan/time-control.js';
import type { Engine, Progress } from '../../src/ir/runtime/engine.js';
import { BatchSize } from './batch-size.js';

/** What an engine offers if its device can work on while an answer is on its way. */
export interface Queueing {
  /** The seconds that an answer takes when there is no work, or 0 if that is too short to matter. */
  measureLatency(): Promise<number>;
  /** Up to `steps` more steps towards the same target, behind batches that have not been answered yet. */
  follow(steps: number): Promise<Progress>;
}

interface Batch {
  readonly size: number;
  readonly target: number | undefined;
  /** The host's clock, and the steps that it knew of, when the batch was sent. */
  readonly sent: number;
  readonly known: number;
  readonly answer: Promise<Progress>;
}

/** A batch that is answered sooner than this has lost little to latency. */
const SUSPECT_SECONDS = 0.03;
const MOST_IN_FLIGHT = 8;

/** Cuts a run into batches. Where answers are slow, as in Firefox, it sends the next before the last is answered. */
export class Stepper {
  /** In a steady run, the residual of each step. */
  readonly history = { steps: [] as number[], residuals: [] as number[] };
  private readonly size = new BatchSize();
  private readonly inFlight: Batch[] = [];
  private measuredLatency?: number;
  /** A batch that came short leaves the device idle, or in need of new orders. */
  private cameWhole = true;

  constructor(
    private readonly engine: Engine & Partial<Queueing>,
    private readonly control: TimeControl,
    private latest: Progress,
    private readonly link?: Link,
  ) {}

  get progress(): Progress {
    return this.latest;
  }

  set progress(progress: Progress) {
    const { steps, residuals = [] } = progress;
    residuals.forEach((residual, place) => {
      const step = steps - residuals.length + place + 1;
      if (step <= this.latest.steps) return;
      this.history.steps.push(step);
      this.history.residuals.push(residual);
    });
    this.latest = progress;
  }

  /** The seconds that the device takes to answer, however little it was asked. 0 on most. */
  get latency(): number {
    return this.measuredLatency ?? 0;
  }

  /** The device has batches that `progress` does not count yet. Nothing else may use the engine before `drain`. */
  get isAhead(): boolean {
    return this.inFlight.length > 0;
  }

  /** Counts one batch of the at most `steps` steps that are left towards the target. */
  async advance(steps: number, target: number | undefined, maySendAhead = false): Promise<void> {
    const { engine, size, inFlight } = this;
    const wanted = Math.min(steps, this.stepsTo(target));
    const longest = Math.min(size.steps, this.control.tolerance === undefined ? Infinity : RESIDUALS_KEPT);
    if (!this.isAhead) this.send(Math.min(wanted, longest), target, (count) => engine.advance(count, target));
    const follow = maySendAhead && this.latency > 0 && this.cameWhole && !size.isGrowing && engine.follow?.bind(engine);
    while (follow && inFlight.length < MOST_IN_FLIGHT) {
      const queued = inFlight.reduce((sum, batch) => sum + batch.size, 0);
      if (queued >= Math.min(wanted, 2 * size.affordable)) break;
      this.send(Math.min(wanted - queued, longest), target, follow);
    }
    await this.receive();
  }

  async drain(): Promise<void> {
    while (this.isAhead) await this.receive();
  }

  private send(size: number, target: number | undefined, start: (steps: number) => Promise<Progress>): void {
    const [sent, known, answer] = [performance.now(), this.progress.steps, start(size)];
    // If an earlier batch rejects, nobody asks for this one.
    answer.catch(() => undefined);
    this.inFlight.push({ size, target, sent, known, answer });
  }

  private async receive(): Promise<void> {
    const { size, target, sent, known, answer } = this.inFlight.shift() as Batch;
    const progress = await answer.catch((error: unknown) => {
      this.inFlight.length = 0;
      throw error;
    });
    const seconds = Float64Array.of((performance.now() - sent) / 1000);
    this.cameWhole = progress.status === 'running' && progress.steps - this.progress.steps === size;
    this.progress = progress.status === 'arrived' && target !== undefined ? { ...progress, time: target } : progress;

    // Ranks must cut their runs alike.
    if (this.link) this.link.reduce(seconds, 'max');
    else if (this.suspectsLatency(seconds[0])) this.measuredLatency = (await this.engine.measureLatency?.()) ?? 0;
    // Slots that were skipped took no time, and say nothing of what a step costs.
    this.size.learn(progress.steps - known, seconds[0], this.latency);
  }

  /** After the first slow batch, and again whenever the run is down to single steps. */
  private suspectsLatency(seconds: number): boolean {
    if (this.latency > 0 || seconds < SUSPECT_SECONDS) return false;
    return this.measuredLatency === undefined || this.size.steps === 1;
  }

  /** An estimate, so that a batch does not end in a long tail of idle dispatches. */
  private stepsTo(target: number | undefined): number {
    if (target === undefined) return Infinity;
    const { fixedStep, courant, longestStep } = this.control;
    const dt = fixedStep || Math.min(longestStep, courant / this.progress.rate);
    return Math.ceil((target - this.progress.time) / dt) + 1 || 1;
  }
}
