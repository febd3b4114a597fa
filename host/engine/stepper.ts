import type { Link } from '../../src/ir/plan/link.js';
import { RESIDUALS_KEPT, type TimeControl } from '../../src/ir/plan/time-control.js';
import type { Engine, Progress } from '../../src/ir/runtime/engine.js';

/** Far below the two seconds after which an operating system resets a GPU, and short enough to cancel promptly. */
const BATCH_SECONDS = 0.1;
const LONGEST_BATCH = 1024;

/** Cuts a run into batches, sized from how long the last one took. */
export class Stepper {
  private batchSize = 1;
  /** In a steady run, the residual of each step. */
  readonly history = { steps: [] as number[], residuals: [] as number[] };

  constructor(
    private readonly engine: Engine,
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

  /** Takes one batch of at most `steps` steps towards the target. */
  async advance(steps: number, target: number | undefined): Promise<void> {
    const size = Math.min(
      steps,
      this.control.tolerance === undefined ? Infinity : RESIDUALS_KEPT,
      this.batchSize,
      this.stepsTo(target),
    );
    const [began, before] = [performance.now(), this.progress.steps];
    const progress = await this.engine.advance(size, target);
    this.progress = progress.status === 'arrived' && target !== undefined ? { ...progress, time: target } : progress;

    // Slots that were skipped took no time, and say nothing of what a step costs.
    const seconds = Float64Array.of((performance.now() - began) / 1000);
    // Ranks must cut their runs alike.
    this.link?.reduce(seconds, 'max');
    const perStep = seconds[0] / Math.max(1, progress.steps - before);
    this.batchSize = Math.max(1, Math.min(LONGEST_BATCH, 4 * this.batchSize, Math.floor(BATCH_SECONDS / perStep)));
  }

  /** An estimate, so that a batch does not end in a long tail of idle dispatches. */
  private stepsTo(target: number | undefined): number {
    if (target === undefined) return Infinity;
    const { fixedStep, courant, longestStep } = this.control;
    const dt = fixedStep || Math.min(longestStep, courant / this.progress.rate);
    return Math.ceil((target - this.progress.time) / dt) + 1 || 1;
  }
}
