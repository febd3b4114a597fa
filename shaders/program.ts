import { enlist, product, remember } from '../src/base/lists.js';
import { codeKeyOf, type Kernel } from '../src/ir/kernel/kernel.js';
import { bufferBytesOf } from '../src/ir/plan/cost.js';
import {
  slabPlansOf,
  stagesIn,
  type Exchange,
  type Phase,
  type Piece,
  type Plan,
  type Split,
  type Stage,
} from '../src/ir/plan/plan.js';
import { isStartUp, type TimeControl } from '../src/ir/plan/time-control.js';
import { haloExchangeOf, type HaloExchange } from '../src/ir/runtime/halo-exchange.js';
import { bufferIn, ownTransfersOf, slabMapOf, type SlabMap } from '../src/ir/runtime/slab-map.js';
import { emitWgsl, type WgslKernel } from './emit.js';
import { ALWAYS, HALO_SHADER } from './halo-copy.js';
import type { GpuProfile } from './profiles.js';
import { sparseWorkgroups } from './sparse.js';
import { timeControlShader } from './time-control.js';

export interface Dispatch {
  readonly shader: number;
  readonly workgroups: readonly [number, number];
  readonly parameters: readonly number[];
  readonly parameterNames: readonly string[];
  /** The whole numbers that follow the parameters: the slots of reducers, and for a copy its places too. */
  readonly slots: readonly number[];
  /** Counted over all slabs. */
  readonly buffers: readonly number[];
  readonly isRepair: boolean;
  /** It runs over the rows of the table, whose two arrays are bound after its buffers. */
  readonly isSparse: boolean;
  /** Whose table that is, if not the first slab's. */
  readonly slab?: number;
}

/** Where the device waits for other processes. */
export interface Stop extends HaloExchange {
  /** How many dispatches of its phase come before it. */
  readonly after: number;
  readonly isRepair: boolean;
  readonly endsStep: boolean;
}

/** A plan as plain data for a GPU, so that it can be sent to a browser. */
export interface Program {
  readonly shaders: readonly string[];
  readonly controlShader: string;
  readonly map: SlabMap;
  /** Those of the first slab, then those of the next. */
  readonly bufferBytes: readonly number[];
  readonly distanceBuffer?: number;
  readonly reducerCount: number;
  readonly preparation: readonly Dispatch[];
  readonly phases: readonly { readonly dispatches: readonly Dispatch[]; readonly current: number }[];
  /** Only if other processes have some of the slabs. */
  readonly stops?: { readonly preparation: readonly Stop[]; readonly phases: readonly (readonly Stop[])[] };
  readonly control: TimeControl;
}

/** Adds the kernel's shader to the list. */
export function dispatchOf(kernel: Kernel, shader: WgslKernel, phase: Phase, shaders: string[]): Dispatch {
  return {
    shader: enlist(shaders, shader.code),
    workgroups: kernel.role === 'line' ? sparseWorkgroups(product(kernel.region.size)) : shader.workgroups,
    parameters: shader.parameters.map((value, place) => kernel.arguments?.[shader.parameterNames[place]] ?? value),
    parameterNames: shader.parameterNames,
    slots: shader.reducers.map((reducer) => phase.reducers.get(reducer) as number),
    buffers: shader.storages.map((storage) => phase.buffers.get(storage) as number),
    isRepair: kernel.role === 'repair' || isStartUp(kernel),
    isSparse: kernel.list !== undefined,
  };
}

function haloDispatches(split: Split, map: SlabMap, phase: Phase, exchange: Exchange, shaders: string[]): Dispatch[] {
  const { buffer, components, depth, onlyIf, isRepair } = exchange;
  const condition = onlyIf ? (phase.reducers.get(onlyIf) as number) : ALWAYS;
  return ownTransfersOf(split, depth).map(({ from, to, source, target, length }) => ({
    shader: enlist(shaders, HALO_SHADER),
    workgroups: sparseWorkgroups(length),
    parameters: [],
    parameterNames: [],
    slots: [source, target, length, components, map.indexMaps[from].plane, map.indexMaps[to].plane, condition],
    buffers: [from, to].map((slab) => bufferIn(map, slab, buffer)),
    isRepair,
    isSparse: false,
  }));
}

/** `tuned` has the kernels that take another profile than the rest. */
export function buildProgram(plan: Plan, profile: GpuProfile, tuned?: ReadonlyMap<Kernel, GpuProfile>): Program {
  const shaders: string[] = [];
  const emitted = new Map<object, WgslKernel>();
  const map = slabMapOf(plan);
  const inSlab = ({ slab, kernel, phase }: Piece): Dispatch => {
    const { layout } = slabPlansOf(plan)[slab];
    const shader = remember(emitted, codeKeyOf(kernel), () => emitWgsl(kernel, layout, tuned?.get(kernel) ?? profile));
    const dispatch = dispatchOf(kernel, shader, phase, shaders);
    return { ...dispatch, slab, buffers: dispatch.buffers.map((buffer) => bufferIn(map, slab, buffer)) };
  };
  const split = plan.split as Split;
  const inStage = (phase: Phase, stage: Stage): Dispatch[] => {
    if (stage.kind === 'kernel') return stage.pieces.map(inSlab);
    return stage.kind === 'exchange' ? haloDispatches(split, map, phase, stage, shaders) : [];
  };
  const dispatchesOf = (phase: Phase): Dispatch[] => stagesIn(plan, phase).flatMap((stage) => inStage(phase, stage));
  const stopsOf = (phase: Phase): Stop[] => {
    let after = 0;
    return stagesIn(plan, phase).flatMap((stage, place, { length }) => {
      after += inStage(phase, stage).length;
      if (stage.kind === 'kernel') return [];
      return [
        { ...haloExchangeOf(split, phase, stage), after, isRepair: stage.isRepair, endsStep: place === length - 1 },
      ];
    });
  };
  return {
    preparation: dispatchesOf(plan.preparation),
    phases: plan.phases.map((phase) => ({ dispatches: dispatchesOf(phase), current: phase.current })),
    stops: plan.split?.peers && { preparation: stopsOf(plan.preparation), phases: plan.phases.map(stopsOf) },
    shaders,
    controlShader: timeControlShader(
      plan.phases.length,
      plan.reducerCount,
      plan.split?.faultSlots,
      plan.control.series,
    ),
    map,
    bufferBytes: bufferBytesOf(plan),
    distanceBuffer: plan.distanceBuffer,
    reducerCount: plan.reducerCount,
    control: plan.control,
  };
}
