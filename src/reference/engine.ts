import { remember } from '../lists.js';
import type { Engine, Progress } from '../plan/engine.js';
import type { InitialData } from '../plan/initial-data.js';
import type { Kernel } from '../plan/kernel.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Phase, type Plan } from '../plan/plan.js';
import { LANDING_STRETCH, SLOTS, STALLING_STEP } from '../plan/time-control.js';
import { formats, type FloatArray, type Precision } from '../precision.js';
import { emitJs, type JsKernel } from './emit.js';

type Compiled = (
  arrays: FloatArray[],
  registers: Float64Array,
  slots: number[],
  parameters: readonly number[],
  dt: number,
  time: number,
) => void;

/** Runs a plan in plain JavaScript, on one thread. */
export class ReferenceEngine implements Engine {
  private buffers: FloatArray[];
  private readonly registers: Float64Array;
  private readonly emitted = new Map<Kernel, JsKernel & { run: Compiled }>();
  private readonly compiled = new Map<string, Compiled>();
  private progress: Progress;
  /** What the last addition to the clock rounded away. */
  private clockError = 0;

  constructor(
    private readonly plan: Plan,
    data: InitialData,
    private readonly precision: Precision,
  ) {
    const given = { [INITIAL_BUFFER]: data.state, [COEFFICIENT_BUFFER]: data.coefficients } as Record<
      number,
      FloatArray
    >;
    this.buffers = plan.buffers.map(
      (size, index) => given[index] ?? new formats[precision].Array(size * plan.layout.plane),
    );
    this.registers = new Float64Array(plan.registerCount);
    this.runPhase(plan.preparation, 0, 0);
    const [rate, fault] = [this.registers[SLOTS.rate], this.registers[SLOTS.fault]];
    const status = fault ? 'failed' : 'running';
    this.progress = { status, steps: 0, time: 0, rate, fault: 0xffffffff - fault, correctedCells: 0, retriedSteps: 0 };
  }

  async advance(steps: number, target?: number): Promise<Progress> {
    if (this.progress.status === 'arrived') this.progress = { ...this.progress, status: 'running' };
    for (let taken = 0; taken < steps && this.progress.status === 'running'; taken++) this.step(target);
    return this.progress;
  }

  async readState(): Promise<FloatArray> {
    return this.buffers[this.phase.current];
  }

  destroy(): void {
    this.buffers = [];
  }

  private get phase(): Phase {
    return this.plan.phases[this.progress.steps % this.plan.phases.length];
  }

  private step(target: number | undefined): void {
    const { control } = this.plan;
    const { round } = formats[this.precision];
    const { time, rate, steps } = this.progress;
    const remaining = target === undefined ? undefined : target - time + this.clockError;
    const stable = rate > 0 ? round(round(control.courant) / rate) : (remaining ?? control.idleStep);
    const whole = control.fixedStep || Math.min(stable, round(control.longestStep));
    const update = (changes: Partial<Progress>): void => void (this.progress = { ...this.progress, ...changes });

    for (let attempt = 0, size = whole; ; attempt++) {
      const lands = remaining !== undefined && remaining <= size * LANDING_STRETCH;
      if (!lands && !(size > time * STALLING_STEP)) return update({ status: 'stalled' });
      const dt = lands ? remaining : size;
      this.runPhase(this.phase, round(dt), round(time));
      const [newRate, fault] = [this.registers[SLOTS.rate], this.registers[SLOTS.fault]];
      if (fault === 0 && !(newRate * dt > control.largestCourant && attempt < control.retries)) {
        const added = dt - this.clockError;
        this.clockError = lands ? 0 : time + added - time - added;
        return update({
          status: lands ? 'arrived' : 'running',
          steps: steps + 1,
          time: lands ? target : time + added,
          rate: newRate,
          correctedCells: this.progress.correctedCells + this.registers[SLOTS.corrected],
          retriedSteps: this.progress.retriedSteps + Number(attempt > 0),
        });
      }
      if (attempt >= control.retries) return update({ status: 'failed', fault: 0xffffffff - fault });
      size = round(dt) / 2;
    }
  }

  private runPhase(phase: Phase, dt: number, time: number): void {
    this.registers.fill(0);
    for (const kernel of phase.kernels) {
      if (kernel.onlyIf && this.registers[phase.registers.get(kernel.onlyIf) as number] === 0) continue;
      const { run, storages, registers, parameters } = this.compile(kernel);
      const arrays = storages.map((storage) => this.buffers[phase.buffers.get(storage) as number]);
      const slots = registers.map((register) => phase.registers.get(register) as number);
      run(arrays, this.registers, slots, parameters, dt, time);
    }
  }

  private compile(kernel: Kernel): JsKernel & { run: Compiled } {
    return remember(this.emitted, kernel, () => {
      const code = emitJs(kernel, this.plan.layout, this.precision);
      const create = (): Compiled =>
        new Function('arrays', 'registers', 'slots', 'parameters', 'dt', 'time', code.source) as Compiled;
      return { ...code, run: remember(this.compiled, code.source, create) };
    });
  }
}
