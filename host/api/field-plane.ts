import { CLOCK_BYTES } from '../../shaders/control-block.js';
import { emitWgsl } from '../../shaders/emit.js';
import { gateShader } from '../../shaders/field-export.js';
import { HARDWARE, SOFTWARE } from '../../shaders/profiles.js';
import { range } from '../../src/base/lists.js';
import { pieceOf } from '../../src/compile/decomposition/piece.js';
import { fieldValue } from '../../src/compile/output-fields.js';
import type { Storage } from '../../src/ir/expression/node.js';
import { createKernel, fieldIn, storesOf } from '../../src/ir/kernel/kernel.js';
import { slabPlansOf } from '../../src/ir/plan/plan.js';
import { rowsOf } from '../../src/ir/plan/rows.js';
import { stateStorage } from '../../src/numerics/step/space.js';
import { USAGE, bind, checked, compilePipeline } from '../gpu/device.js';
import type { GpuEngine } from '../gpu/engine.js';
import type { Command } from '../gpu/resources.js';
import type { Disposables } from './disposables.js';
import type { Simulation } from './simulation.js';

/** Room for one field of one slab, in its layout. */
export interface FieldPlane {
  readonly buffer: GPUBuffer;
  /** For each slab, what computes its field from the current state. */
  readonly commands: readonly (readonly Command[])[];
}

/** Compiles the expression that `read` interprets. The buffers go to `disposables`. */
export async function createFieldPlane(
  { space, plan, adapter }: Simulation,
  { device, resources, slabs }: GpuEngine,
  name: string,
  disposables: Disposables,
): Promise<FieldPlane> {
  const [state, output]: Storage[] = [stateStorage(space), { components: 1 }];
  const stores = storesOf(output, [fieldValue(space, name, fieldIn(state))]);
  const layouts = slabPlansOf(plan).map(({ layout }) => layout);
  const whole = createKernel({ name: 'field', role: 'stencil', region: plan.layout.interior, stores });
  const cut = plan.split?.cut;
  const shaders = layouts.map((layout) => {
    const kernel = (cut && pieceOf(whole, cut, rowsOf(cut, layout))) ?? whole;
    return emitWgsl(kernel, layout, adapter?.isSoftware ? SOFTWARE : HARDWARE);
  });
  const candidates = [...new Set(plan.phases.map(({ current }) => current))];
  const gateOf = (current: number): string =>
    gateShader(range(plan.phases.length).filter((phase) => plan.phases[phase].current === current));
  const [pipelines, gates] = await Promise.all(
    [shaders.map(({ code }) => code), candidates.map(gateOf)].map((codes) =>
      Promise.all(codes.map((code) => compilePipeline(device, code))),
    ),
  );

  return checked(device, () => {
    const allocate = (size: number, usage: number): GPUBuffer => disposables.add(device.createBuffer({ size, usage }));
    if (disposables.isDestroyed) throw new Error('The simulation was destroyed. Create a new one.');
    const buffer = allocate(
      4 * Math.max(...layouts.map(({ plane }) => plane)),
      USAGE.storage | USAGE.vertex | USAGE.copySource,
    );
    const clocks = candidates.map(() => allocate(CLOCK_BYTES, USAGE.storage | USAGE.uniform));
    const commands = shaders.map(({ workgroups, storages, parameters }, slab) => {
      const args = parameters.length ? allocate(4 * parameters.length, USAGE.uniform | USAGE.copyTarget) : undefined;
      if (args) device.queue.writeBuffer(args, 0, new Float32Array(parameters));
      return candidates.flatMap((current, place): Command[] => {
        const bound = storages.map((storage) =>
          storage === output
            ? buffer
            : slabs.of(storage === state ? current : (plan.preparation.buffers.get(storage) as number))[slab],
        );
        const [gate, clock, pipeline] = [gates[place], clocks[place], pipelines[slab]];
        return [
          { pipeline: gate, bindGroup: bind(device, gate, [resources.control, clock]), workgroups: [1, 1] },
          { pipeline, bindGroup: bind(device, pipeline, [clock, args, undefined, ...bound]), workgroups },
        ];
      });
    });
    return { buffer, commands };
  });
}
