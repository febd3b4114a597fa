import { formats, type FloatArray, type Precision } from '../../base/precision.js';
import { placeAfter } from '../../ir/expression/series.js';
import { INITIAL_BUFFER, type Phase, type Plan } from '../../ir/plan/plan.js';
import { sampleSeries } from '../../ir/plan/series-steps.js';
import {
  LANDING_STRETCH,
  RESIDUAL_COURANT,
  SAME_STEP,
  SLOTS,
  STALLING_STEP,
  heldRate,
  restartsAt,
} from '../../ir/plan/time-control.js';
import { FIRST_MOMENT, type Changes, type Engine, type Moment, type Progress } from '../../ir/runtime/engine.js';
import type { SlabProcessor } from './slabs.js';

/** Time control for the back ends on the CPU. */
export class CpuEngine implements Engine {
  private readonly reducers: Float64Array;
  private readonly changed = new Map<string, number>();
  private progress: Progress;
  private residuals: number[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly slabs: SlabProcessor,
    private readonly precision: Precision,
    private readonly beforeBatch?: () => Promise<unknown>,
  ) {
    this.reducers = new Float64Array(plan.reducerCount);
    this.progress = this.prepare(FIRST_MOMENT, 1);
  }

  async advance(steps: number, target?: number): Promise<Progress> {
    if (steps === 0) return this.progress;
    if (this.beforeBatch) await this.beforeBatch();
    if (['arrived', 'steady'].includes(this.progress.status)) this.progress = { ...this.progress, status: 'running' };
    this.residuals = [];
    for (let taken = 0; taken < steps && this.progress.status === 'running'; taken++) this.step(target);
    return this.progress;
  }

  async readState(): Promise<FloatArray> {
    return this.slabs.read(this.phase.current);
  }

  async readValues(indices: Uint32Array): Promise<FloatArray> {
    return this.slabs.readValues(this.phase.current, indices);
  }

  async change({ distance, table, patch, parameters = {} }: Changes): Promise<void> {
    if (distance) this.slabs.write(this.plan.distanceBuffer as number, distance);
    if (patch) this.slabs.writeValues(this.phase.current, patch);
    if (table) this.slabs.setTable(table);
    for (const [name, value] of Object.entries(parameters)) this.changed.set(name, value);
  }

  async write(state: FloatArray | undefined, moment: Moment, rateMargin?: number): Promise<Progress> {
    if (state) this.slabs.write(INITIAL_BUFFER, state);
    else this.slabs.copy(this.phase.current, INITIAL_BUFFER);
    this.progress = this.prepare(moment, rateMargin);
    this.slabs.copy(INITIAL_BUFFER, this.phase.current);
    return this.progress;
  }

  destroy(): void {
    this.slabs.destroy();
  }

  private get phase(): Phase {
    return this.plan.phases[this.progress.phase];
  }

  private prepare(moment: Moment, rateMargin: number | undefined): Progress {
    const { round } = formats[this.precision];
    const [time, ...rest] = moment.clock;
    const fault = this.runPhase(this.plan.preparation, 0, round(moment.ghostTime), [time, time]);
    return {
      ...moment,
      status: fault < Infinity ? 'failed' : 'running',
      phase: moment.phase % this.plan.phases.length,
      time,
      clock: [time, rest.reduce((a, b) => a + b, 0)],
      rate: round(rateMargin ? rateMargin * this.reducers[SLOTS.rate] : moment.rate),
      fault,
    };
  }

  private step(target: number | undefined): void {
    const { control } = this.plan;
    const { round } = formats[this.precision];
    const { time, rate, steps, phase, lastStep = 0 } = this.progress;
    // What the last addition to the clock rounded away.
    const lost = this.progress.clock[1];
    const remaining = target === undefined ? undefined : target - time - lost;
    const stable = rate > 0 ? round(round(control.courant) / rate) : (remaining ?? control.idleStep);
    const whole = control.fixedStep || Math.min(stable, round(control.longestStep));
    const stops = control.fixedStep ? [] : (control.series?.stops ?? []);
    const stop = stops[placeAfter(stops, time)] ?? Infinity;
    const update = (changes: Partial<Progress>): void => void (this.progress = { ...this.progress, ...changes });

    for (let attempt = 0, size = whole; ; attempt++) {
      const reaches = remaining !== undefined && remaining <= size * LANDING_STRETCH;
      if (!reaches && !(size > time * STALLING_STEP)) return update({ status: 'stalled' });
      const added = size + lost;
      const unstopped = reaches ? [target as number, 0] : [time + added, added - (time + added - time)];
      const isStopped = stop < unstopped[0];
      const [lands, clock] = [reaches && !isStopped, isStopped ? [stop, 0] : unstopped];
      const dt = isStopped ? stop - time - lost : reaches ? remaining : size;
      const isFresh = restartsAt(control, phase) || Math.abs(round(dt) - lastStep) > lastStep * SAME_STEP;
      const fault = this.runPhase(this.phase, round(dt), round(time), [time, clock[0]], isFresh);
      const newRate = this.reducers[SLOTS.rate];
      if (fault === Infinity && !(newRate * dt > control.largestCourant && attempt < control.retries)) {
        const residual = this.reducers[SLOTS.residual] / Math.min(newRate * dt || 1, RESIDUAL_COURANT);
        if (control.tolerance !== undefined) this.residuals.push(residual);
        return update({
          status: lands ? 'arrived' : residual < (control.tolerance ?? 0) ? 'steady' : 'running',
          residuals: this.residuals,
          steps: steps + 1,
          phase: (phase + 1) % this.plan.phases.length,
          time: clock[0],
          clock,
          ghostTime: round(round(time) + round(dt)),
          rate: control.holdsRate ? round(heldRate(rate, newRate)) : newRate,
          lastStep: round(dt),
          correctedCells: this.progress.correctedCells + this.reducers[SLOTS.corrected],
          retriedSteps: this.progress.retriedSteps + Number(attempt > 0),
        });
      }
      if (attempt >= control.retries) return update({ status: 'failed', fault });
      size = round(dt) / 2;
    }
  }

  /** Returns the first fault, or Infinity. The step's two ends are given again, not rounded. */
  private runPhase(phase: Phase, dt: number, time: number, [from, to]: number[], isFresh = false): number {
    const series = sampleSeries(this.plan.control.series?.tables ?? [], from, to);
    this.reducers.fill(0)[SLOTS.fresh] = Number(isFresh);
    this.slabs.run({ phase, reducers: this.reducers, dt, time, series, changed: this.changed });
    return this.slabs.faultIn(this.reducers);
  }
}
