import { remember } from '../../base/lists.js';
import { formats, type FloatArray, type Precision } from '../../base/precision.js';
import type { InitialData } from '../../compile/initial-data.js';
import { codeKeyOf, type Kernel } from '../../ir/kernel/kernel.js';
import type { Table } from '../../ir/kernel/list.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Plan } from '../../ir/plan/plan.js';
import { CpuEngine } from './clock.js';
import { emitJs, type JsKernel } from './emit.js';
import { scalarFunction } from './functions.js';
import { slotOf, type Processor, type StepContext } from './processor.js';
import { SlabProcessor } from './slabs.js';

type Compiled = (
  arrays: FloatArray[],
  reducers: Float64Array,
  slots: number[],
  parameters: readonly number[],
  dt: number,
  time: number,
  table: Table,
  series: readonly number[],
) => void;

export class JsProcessor implements Processor {
  buffers: FloatArray[];
  private readonly emitted = new Map<object, JsKernel & { run: Compiled }>();
  private readonly compiled = new Map<string, Compiled>();

  constructor(
    private readonly plan: Plan,
    data: InitialData,
    private readonly precision: Precision,
  ) {
    const given: Record<number, FloatArray> = { [INITIAL_BUFFER]: data.state, [COEFFICIENT_BUFFER]: data.coefficients };
    this.buffers = plan.buffers.map(
      (size, index) => given[index] ?? new formats[precision].Array(size * plan.layout.plane),
    );
  }

  run(kernel: Kernel, { phase, reducers: values, dt, time, table, series, changed }: StepContext): void {
    const { run, storages, reducers, parameters } = this.compile(kernel);
    const arrays = storages.map((storage) => this.buffers[phase.buffers.get(storage) as number]);
    const slots = reducers.map((reducer) => slotOf(phase, reducer));
    const given = parameters.map(({ name, value }) => kernel.arguments?.[name] ?? changed.get(name) ?? value);
    run(arrays, values, slots, given, dt, time, table, series);
  }

  destroy(): void {
    this.buffers = [];
  }

  private compile(kernel: Kernel): JsKernel & { run: Compiled } {
    return remember(this.emitted, codeKeyOf(kernel), () => {
      const code = emitJs(kernel, this.plan.layout, this.precision);
      const create = (): Compiled => {
        const functions = Object.fromEntries(
          code.functions.map((name) => [name, scalarFunction(name, this.precision)]),
        );
        const source = `return (arrays, reducers, slots, parameters, dt, time, table, series) => {${code.source}};`;
        return (new Function('functions', source) as (given: object) => Compiled)(functions);
      };
      return { ...code, run: remember(this.compiled, code.source, create) };
    });
  }
}

/** Runs a plan in plain JavaScript, on one thread. */
export class ReferenceEngine extends CpuEngine {
  constructor(plan: Plan, data: InitialData, precision: Precision) {
    super(
      plan,
      new SlabProcessor(plan, data, precision, (slab, own) => new JsProcessor(slab, own, precision)),
      precision,
    );
  }
}
