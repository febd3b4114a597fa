import { remember } from '../../base/lists.js';
import { formats, type FloatArray, type Precision } from '../../base/precision.js';
import type { InitialData } from '../../compile/initial-data.js';
import type { ReductionVariable } from '../../ir/expression/node.js';
import { roundOf } from '../../ir/kernel/kernel.js';
import { EMPTY_TABLE, type Table } from '../../ir/kernel/list.js';
import {
  slabPlansOf,
  stagesIn,
  type Exchange,
  type Phase,
  type Plan,
  type Reduce,
  type Split,
  type Stage,
} from '../../ir/plan/plan.js';
import type { Transfer } from '../../ir/plan/rows.js';
import { SLOTS } from '../../ir/plan/time-control.js';
import type { Patch } from '../../ir/runtime/engine.js';
import { cross, haloExchangeOf, type HaloExchange } from '../../ir/runtime/halo-exchange.js';
import {
  copyRuns,
  firstFault,
  inwardRuns,
  outwardRuns,
  ownTransfersOf,
  runsIn,
  slabMapOf,
  splitIndices,
  splitTable,
  type SlabMap,
} from '../../ir/runtime/slab-map.js';
import { slotOf, type Processor, type ProcessorMaker, type StepContext } from './processor.js';

/** A plan's slabs, each on a processor of its own, behind arrays in the plan's layout. An uncut plan is one slab. */
export class SlabProcessor {
  private readonly map: SlabMap;
  private readonly processors: Processor[] = [];
  private readonly stages = new Map<Phase, readonly Stage[]>();
  private readonly transfers = new Map<number, Transfer[]>();
  private readonly exchanges = new Map<Stage, HaloExchange>();
  private tables: readonly Table[];

  constructor(
    private readonly plan: Plan,
    data: InitialData,
    private readonly precision: Precision,
    make: ProcessorMaker,
  ) {
    this.map = slabMapOf(plan);
    this.tables = this.map.indexMaps.map(() => EMPTY_TABLE);
    try {
      for (const [slab, own] of slabPlansOf(plan).entries()) {
        const [state, coefficients] = [data.state, data.coefficients].map((array) => this.partOf(array, slab));
        this.processors.push(make(own, { state, coefficients }));
      }
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Runs the preparation or a step. The reducers are those of all slabs. */
  run(context: Omit<StepContext, 'table'>): void {
    const isDue = (onlyIf: ReductionVariable | undefined, round = 0): boolean =>
      !onlyIf || context.reducers[slotOf(context.phase, onlyIf)] > round;
    const contexts = this.tables.map((table) => ({ ...context, table }));
    for (const stage of remember(this.stages, context.phase, () => stagesIn(this.plan, context.phase))) {
      if (stage.kind === 'exchange' && isDue(stage.onlyIf)) this.exchange(stage);
      if (stage.kind !== 'kernel') this.cross(stage, context);
      if (stage.kind !== 'kernel' || !isDue(stage.kernel.onlyIf, roundOf(stage.kernel))) continue;
      for (const { slab, kernel, phase } of stage.pieces) {
        contexts[slab].phase = phase;
        this.processors[slab].run(kernel, contexts[slab]);
      }
    }
  }

  /** After `run`: the first fault as `Progress` gives it, or Infinity. */
  faultIn(reducers: Float64Array): number {
    const own = firstFault(this.map, reducers);
    // That of another process comes after any of its own.
    return reducers[SLOTS.fault] === 0 ? own : Math.min(own, Number.MAX_VALUE);
  }

  /** It is valid until the next step. */
  read(buffer: number): FloatArray {
    const { map, plan, processors } = this;
    if (!plan.split) return processors[0].buffers[buffer];
    const array = new formats[this.precision].Array(plan.buffers[buffer] * map.plane);
    map.indexMaps.forEach((indexMap, slab) =>
      copyRuns(processors[slab].buffers[buffer], array, outwardRuns(map, indexMap, array.length)),
    );
    return array;
  }

  readValues(buffer: number, wanted: Uint32Array): Float64Array {
    const values = new Float64Array(wanted.length);
    splitIndices(this.map, wanted).forEach(({ items, indices }, slab) => {
      items.forEach((item, place) => (values[item] = this.processors[slab].buffers[buffer][indices[place]]));
    });
    return values;
  }

  writeValues(buffer: number, patch: Patch): void {
    splitIndices(this.map, patch.indices).forEach(({ items, indices }, slab) => {
      items.forEach((item, place) => (this.processors[slab].buffers[buffer][indices[place]] = patch.values[item]));
    });
  }

  write(buffer: number, array: FloatArray): void {
    const { map, processors } = this;
    map.indexMaps.forEach((indexMap, slab) =>
      copyRuns(array, processors[slab].buffers[buffer], inwardRuns(map, indexMap, array.length)),
    );
  }

  copy(from: number, to: number): void {
    if (from !== to) for (const { buffers } of this.processors) buffers[to].set(buffers[from]);
  }

  setTable(table: Table): void {
    this.tables = splitTable(this.map, table);
  }

  destroy(): void {
    for (const processor of this.processors) processor.destroy();
  }

  private partOf(array: FloatArray, slab: number): FloatArray {
    if (!this.plan.split) return array;
    const indexMap = this.map.indexMaps[slab];
    const part = new formats[this.precision].Array((array.length / this.map.plane) * indexMap.plane);
    copyRuns(array, part, inwardRuns(this.map, indexMap, array.length));
    return part;
  }

  /** Rows go straight from a slab's memory to that of another process. */
  private cross(stage: Exchange | Reduce, { phase, reducers }: Omit<StepContext, 'table'>): void {
    const { split } = this.plan;
    if (!split?.peers) return;
    const exchange = remember(this.exchanges, stage, () => haloExchangeOf(split, phase, stage));
    cross(split.peers.link, exchange, reducers, ({ slab, buffer, start, length }) =>
      this.processors[slab].buffers[buffer].subarray(start, start + length),
    );
  }

  private exchange({ buffer, components, depth }: Exchange): void {
    const split = this.plan.split as Split;
    for (const transfer of remember(this.transfers, depth, () => ownTransfersOf(split, depth))) {
      const ends = [transfer.from, transfer.to];
      const [from, to] = ends.map((slab) => this.processors[slab].buffers[buffer]);
      const [fromPlane, toPlane] = ends.map((slab) => this.map.indexMaps[slab].plane);
      copyRuns(from, to, runsIn(transfer, components, fromPlane, toPlane));
    }
  }
}
