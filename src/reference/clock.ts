import type { Register } from '../expression/node.js';
import type { Engine, Progress } from '../plan/engine.js';
import type { Kernel } from '../plan/kernel.js';
import type { Phase, Plan } from '../plan/plan.js';
import { LANDING_STRETCH, SLOTS, STALLING_STEP } from '../plan/time-control.js';
import { formats, type FloatArray, type Precision } from '../precision.js';

/** What a kernel sees of the step that it is part of. */
export interface StepContext {
  readonly phase: Phase;
  readonly registers: Float64Array;
  readonly dt: number;
  readonly time: number;
}

/** Holds a plan's buffers, and runs one kernel at a time to its end. */
export interface Processor {
  readonly buffers: readonly FloatArray[];
  run(kernel: Kernel, context: StepContext): void;
  destroy(): void;
}

export function slotOf({ registers }: Phase, register: Register): number {
  return registers.get(register) as number;
}

/** Time control for the back ends on the CPU. */
export class CpuEngine implements Engine {
  private readonly registers: Float64Array;
  private progress: Progress;
  /** What the last addition to the clock rounded away. */
  private clockError = 0;

  constructor(
    private readonly plan: Plan,
    private readonly processor: Processor,
    private readonly precision: Precision,
  ) {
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
    return this.processor.buffers[this.phase.current];
  }

  destroy(): void {
    this.processor.destroy();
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
    const context = { phase, registers: this.registers.fill(0), dt, time };
    for (const kernel of phase.kernels) {
      if (!kernel.onlyIf || this.registers[slotOf(phase, kernel.onlyIf)] !== 0) this.processor.run(kernel, context);
    }
  }
}
