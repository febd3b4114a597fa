import type { FloatArray } from '../../base/precision.js';
import type { InitialData } from '../../compile/initial-data.js';
import type { ReductionVariable } from '../../ir/expression/node.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import type { Table } from '../../ir/kernel/list.js';
import type { Phase, Plan } from '../../ir/plan/plan.js';

/** What a kernel sees of the step that it is part of. */
export interface StepContext {
  readonly phase: Phase;
  readonly reducers: Float64Array;
  readonly dt: number;
  readonly time: number;
  /** See `sampleSeries`. */
  readonly series: readonly number[];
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

export function slotOf({ reducers }: Phase, reducer: ReductionVariable): number {
  return reducers.get(reducer) as number;
}
