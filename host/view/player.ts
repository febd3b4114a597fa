import { CaseError } from '../../src/base/errors.js';
import { Queue } from '../../src/base/queue.js';
import type { Simulation } from '../api/simulation.js';

export interface PlayerOptions {
  /** Called after each advance, to draw. The next waits for it. */
  readonly onFrame: () => Promise<void> | void;
  /** The seconds that a run to the case's end lasts, if the device is fast enough. Default 8. */
  readonly duration?: number;
  /** True goes on past the case's end. */
  readonly endless?: boolean;
}

/** The least time that a frame may spend on steps, in milliseconds; and the most, however slow drawing is. */
const [LEAST_BUDGET, MOST_BUDGET] = [20, 150];
/** A device that is slow to answer takes some frames to reach its pace. So much of the time lost is made up. */
const CATCH_UP_SECONDS = 2;
/** Fewer steps per second than this do not look like motion. */
const SLOWEST = 20;
/** The end of a steady run is only a bound. Most converge in about this many steps. */
const STEADY_STEPS = 2000;

/** The next frame that someone can see. */
async function nextFrame(signal: AbortSignal): Promise<void> {
  const until = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      const done = (): void => resolve(signal.removeEventListener('abort', done));
      signal.addEventListener('abort', done);
      start(done);
    });
  await until((done) => (globalThis.requestAnimationFrame ?? setTimeout)(done));
  while (globalThis.document?.hidden && !signal.aborted) {
    await until((done) => document.addEventListener('visibilitychange', done, { once: true }));
  }
}

/**
 * Runs simulations at a pace that can be watched, in frames short enough to keep a page responsive. It waits while the
 * page is hidden. The others follow the first in whole steps, and land on its time whenever it stops.
 */
export class Player {
  /** Multiplies the pace. Infinity runs as fast as the device can. */
  speed = 1;
  private readonly turns = new Queue();
  private playing?: AbortController;
  /** The steps that fit in a frame. */
  private affordable = 1;

  constructor(
    private readonly simulations: readonly Simulation[],
    private readonly options: PlayerOptions,
  ) {
    if (simulations.length === 0) throw new CaseError(['player'], 'nothing to play. Give at least one simulation.');
  }

  get isPlaying(): boolean {
    return this.playing !== undefined;
  }

  /** Whether the first simulation has reached its case's end, or a steady state. */
  get isAtEnd(): boolean {
    const [{ time, steps, problem, steady }] = this.simulations;
    return (
      steady?.converged === true || time >= (problem.time.end ?? Infinity) || steps >= (problem.time.steps ?? Infinity)
    );
  }

  /** Resolves at a pause or at the case's end, from which another call goes on. Rejects if a run or a frame fails. */
  play(): Promise<void> {
    if (this.playing) return this.turns.add(async () => undefined);
    const playing = (this.playing = new AbortController());
    return this.turns
      .add(() => this.run(playing.signal))
      .finally(() => {
        if (this.playing === playing) this.playing = undefined;
      });
  }

  /** Resolves when the last frame is done. */
  pause(): Promise<void> {
    this.playing?.abort();
    this.playing = undefined;
    return this.turns.add(async () => undefined);
  }

  /** Pauses, and takes one step. */
  step(): Promise<void> {
    void this.pause();
    return this.turns.add(async () => {
      await this.simulations[0].step();
      await this.land();
    });
  }

  private async run(signal: AbortSignal): Promise<void> {
    const [lead, ...others] = this.simulations;
    const stops = !this.options.endless && !this.isAtEnd;
    const { end, steps: lastStep = Infinity } = stops ? lead.problem.time : {};
    let [owed, last, drawing] = [1, performance.now(), 0];
    while (!(stops && this.isAtEnd)) {
      await nextFrame(signal);
      if (signal.aborted) break;
      const began = performance.now();
      const pace = this.stepsPerSecond();
      const mostOwed = Math.max(this.affordable, this.waiting() > 0 ? CATCH_UP_SECONDS * pace : 0);
      owed = Math.min(mostOwed, owed + (pace * (began - last + 1e-3)) / 1000);
      last = began;
      const steps = Math.min(Math.floor(owed), this.affordable, lastStep - lead.steps);
      if (steps < 1) continue;
      owed -= steps;
      await lead.advance(steps, end, {});
      for (const other of others) await this.keepUp(other, lead.time);

      const [stepped, waiting] = [performance.now(), this.waiting()];
      // Time spent waiting for answers is no cost of the steps, and work that ends within a wait is free.
      const budget = Math.min(MOST_BUDGET, Math.max(LEAST_BUDGET, 2 * drawing)) + 2 * waiting;
      const fits = (steps * budget) / Math.max(1, stepped - began);
      this.affordable = Math.max(1, Math.min((waiting > 0 ? 4 : 2) * this.affordable, Math.ceil(fits)));
      await this.options.onFrame();
      drawing = performance.now() - stepped;
    }
    await this.land();
  }

  /** The milliseconds that a frame's steps take however few they are. */
  private waiting(): number {
    return 1000 * this.simulations.reduce((sum, { solver }) => sum + solver.shared.stepper.latency, 0);
  }

  private stepsPerSecond(): number {
    const [lead] = this.simulations;
    const { end = 0, steps, steady } = lead.problem.time;
    const total = Math.min(steps ?? end / stepSizeOf(lead), steady ? STEADY_STEPS : Infinity);
    return this.speed * Math.max(SLOWEST, total / (this.options.duration ?? 8) || 0);
  }

  /** A step cut short in each frame would change the results, and most of all those of a dissipative scheme. */
  private async keepUp(simulation: Simulation, time: number): Promise<void> {
    const steps = Math.floor((time - simulation.time) / stepSizeOf(simulation));
    if (steps > 0) await simulation.advance(steps, time, {});
  }

  private async land(): Promise<void> {
    const [lead, ...others] = this.simulations;
    for (const other of others) if (other.time < lead.time) await other.runUntil(lead.time);
    await this.options.onFrame();
  }
}

function stepSizeOf({ plan, progress }: Simulation): number {
  const { fixedStep, courant, longestStep, idleStep } = plan.control;
  return fixedStep || Math.min(longestStep, progress.rate > 0 ? courant / progress.rate : idleStep);
}
