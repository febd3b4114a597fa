import type { Register } from '../expression/node.js';
import type { InitialData } from '../plan/initial-data.js';
import type { Kernel } from '../plan/kernel.js';
import type { Table } from '../plan/list.js';
import type { Phase, Plan } from '../plan/plan.js';
import type { FloatArray } from '../precision.js';

/** What a kernel sees of the step that it is part of. */
export interface StepContext {
  readonly phase: Phase;
  readonly registers: Float64Array;
  readonly dt: number;
  readonly time: number;
  readonly table: Table;
  /** The parameters that no longer have the plan's values. */
  readonly changed: ReadonlyMap<string, number>;
}

/** Holds a plan's buffers, and runs one kernel at a time to its end. */
export interface Processor {
  readonly buffers: readonly FloatArray[];
  run(kernel: Kernel, context: StepContext): void;
  destroy(): void;
}

export type ProcessorMaker = (plan: Plan, data: InitialData) => Processor;

export function slotOf({ registers }: Phase, register: Register): number {
  return registers.get(register) as number;
}
