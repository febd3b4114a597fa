/** Far below the two seconds after which an operating system resets a GPU, and short enough to cancel promptly. */
const BATCH_SECONDS = 0.1;
const LONGEST_BATCH = 1024;
/** From one batch to the next. Each costs a wait, so it is greater where those are long. */
const [GROWTH, GROWTH_WITH_LATENCY] = [4, 8];

/** How many steps to send at once, from how long the last ones took. */
export class BatchSize {
  steps = 1;
  /** The steps that fill a batch's time, if there were no limit on their number. */
  affordable = 1;
  /** The size is still far below what the device can do. */
  isGrowing = true;

  /** `latency` is the part of any answer's time that may be mere waiting. */
  learn(steps: number, seconds: number, latency: number): void {
    // Work that ends within the wait does not lengthen it, so not all of the wait can be taken off.
    const perStep = Math.max(seconds - latency, seconds / 4) / Math.max(1, steps);
    // A batch must outlast a wait, or the one behind it could not be sent in time.
    this.affordable = Math.max(1, Math.floor((BATCH_SECONDS + 2 * latency) / perStep));
    const grown = (latency > 0 ? GROWTH_WITH_LATENCY : GROWTH) * this.steps;
    this.steps = Math.min(LONGEST_BATCH, grown, this.affordable);
    this.isGrowing = this.steps === grown;
  }
}
