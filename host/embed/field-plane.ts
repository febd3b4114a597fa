import { emitWgsl } from '../../shaders/emit.js';
import { gateShader } from '../../shaders/field-export.js';
import { HARDWARE, SOFTWARE } from '../../shaders/profiles.js';
import { fieldValue } from '../../src/equations/fields.js';
import type { Storage } from '../../src/expression/node.js';
import { range } from '../../src/lists.js';
import { createKernel, fieldIn, storesOf } from '../../src/plan/kernel.js';
import { USAGE, bind, checked, compilePipeline } from '../gpu/device.js';
import type { GpuEngine } from '../gpu/engine.js';
import type { Command } from '../gpu/resources.js';
import type { Simulation } from '../simulation.js';
import type { Holdings } from './holdings.js';

/** One field in the plan's layout, and the commands that compute it from the current state. */
export interface FieldPlane {
  readonly buffer: GPUBuffer;
  readonly commands: readonly Command[];
}

const CLOCK_BYTES = 16;

/** Compiles the expression that `read` interprets. The buffers go to `holdings`. */
export async function createFieldPlane(
  { space, plan, adapter }: Simulation,
  { device, resources }: GpuEngine,
  name: string,
  holdings: Holdings,
): Promise<FieldPlane> {
  const [state, output]: Storage[] = [{ components: space.equation.conserved.length }, { components: 1 }];
  const stores = storesOf(output, [fieldValue(space, name, fieldIn(state))]);
  const kernel = createKernel({ name: 'field', role: 'stencil', region: plan.layout.interior, stores });
  const { code, workgroups, storages, parameters } = emitWgsl(
    kernel,
    plan.layout,
    adapter?.isSoftware ? SOFTWARE : HARDWARE,
  );
  const candidates = [...new Set(plan.phases.map(({ current }) => current))];
  const gateOf = (current: number): string =>
    gateShader(range(plan.phases.length).filter((phase) => plan.phases[phase].current === current));
  const [pipeline, ...gates] = await Promise.all(
    [code, ...candidates.map(gateOf)].map((each) => compilePipeline(device, each)),
  );

  return checked(device, () => {
    const allocate = (size: number, usage: number): GPUBuffer => holdings.add(device.createBuffer({ size, usage }));
    if (holdings.isDestroyed) throw new Error('The simulation was destroyed. Create a new one.');
    const buffer = allocate(4 * plan.layout.plane, USAGE.storage | USAGE.copySource);
    const args = parameters.length ? allocate(4 * parameters.length, USAGE.uniform | USAGE.copyTarget) : undefined;
    if (args) device.queue.writeBuffer(args, 0, new Float32Array(parameters));
    const commands = candidates.flatMap((current, place): Command[] => {
      const clock = allocate(CLOCK_BYTES, USAGE.storage | USAGE.uniform);
      const bound = storages.map((storage) =>
        storage === output
          ? buffer
          : resources.storage(storage === state ? current : (plan.preparation.buffers.get(storage) as number)),
      );
      const gate = gates[place];
      return [
        { pipeline: gate, bindGroup: bind(device, gate, [resources.control, clock]), workgroups: [1, 1] },
        { pipeline, bindGroup: bind(device, pipeline, [clock, args, undefined, ...bound]), workgroups },
      ];
    });
    return { buffer, commands };
  });
}
