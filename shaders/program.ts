import { enlist, product, remember } from '../src/lists.js';
import { codeKeyOf, type Kernel } from '../src/plan/kernel.js';
import type { Phase, Plan } from '../src/plan/plan.js';
import type { TimeControl } from '../src/plan/time-control.js';
import { emitWgsl, type WgslKernel } from './emit.js';
import type { GpuProfile } from './profiles.js';
import { sparseWorkgroups } from './sparse.js';
import { timeControlShader } from './time-control.js';

export interface Dispatch {
  readonly shader: number;
  readonly workgroups: readonly [number, number];
  readonly parameters: readonly number[];
  readonly parameterNames: readonly string[];
  readonly slots: readonly number[];
  readonly buffers: readonly number[];
  readonly isRepair: boolean;
  /** It runs over the rows of the table, whose two arrays are bound after its buffers. */
  readonly isSparse: boolean;
}

/** A plan as plain data for a GPU, so that it can be sent to a browser. */
export interface Program {
  readonly shaders: readonly string[];
  readonly controlShader: string;
  readonly bufferBytes: readonly number[];
  readonly distanceBuffer?: number;
  readonly registerCount: number;
  readonly preparation: readonly Dispatch[];
  readonly phases: readonly { readonly dispatches: readonly Dispatch[]; readonly current: number }[];
  readonly control: TimeControl;
}

export function bufferBytesOf({ buffers, layout }: Plan): number[] {
  return buffers.map((components) => 4 * components * layout.plane);
}

/** Adds the kernel's shader to the list. */
export function dispatchOf(kernel: Kernel, shader: WgslKernel, phase: Phase, shaders: string[]): Dispatch {
  return {
    shader: enlist(shaders, shader.code),
    workgroups: kernel.role === 'line' ? sparseWorkgroups(product(kernel.region.size)) : shader.workgroups,
    parameters: shader.parameters.map((value, place) => kernel.arguments?.[shader.parameterNames[place]] ?? value),
    parameterNames: shader.parameterNames,
    slots: shader.registers.map((register) => phase.registers.get(register) as number),
    buffers: shader.storages.map((storage) => phase.buffers.get(storage) as number),
    isRepair: kernel.role === 'repair',
    isSparse: kernel.list !== undefined,
  };
}

/** `tuned` has the kernels that take another profile than the rest. */
export function buildProgram(plan: Plan, profile: GpuProfile, tuned?: ReadonlyMap<Kernel, GpuProfile>): Program {
  const shaders: string[] = [];
  const emitted = new Map<object, WgslKernel>();
  const dispatchesOf = (phase: Phase): Dispatch[] =>
    phase.kernels.map((kernel) => {
      const shader = remember(emitted, codeKeyOf(kernel), () =>
        emitWgsl(kernel, plan.layout, tuned?.get(kernel) ?? profile),
      );
      return dispatchOf(kernel, shader, phase, shaders);
    });
  return {
    preparation: dispatchesOf(plan.preparation),
    phases: plan.phases.map((phase) => ({ dispatches: dispatchesOf(phase), current: phase.current })),
    shaders,
    controlShader: timeControlShader(plan.phases.length, plan.registerCount),
    bufferBytes: bufferBytesOf(plan),
    distanceBuffer: plan.distanceBuffer,
    registerCount: plan.registerCount,
    control: plan.control,
  };
}
