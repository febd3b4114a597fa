import { ORIGIN, offsetOf, type Offset, type Storage } from '../../ir/expression/node.js';
import { Field } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { createKernel, fieldIn, outermostRoots, storesOf, type Kernel } from '../../ir/kernel/kernel.js';
import { boxesOf } from '../../ir/kernel/reach.js';
import { isKernel, type Pass } from './ghost-fill.js';
import type { Step } from './scheme.js';

// A temporary kernel stores values that would otherwise be fused into those that read them. It also runs on the ghost
// cells that they read, so the values need no boundary rule, may stand on faces or corners, and are just as if fused.

/** The same fields, stored by a kernel of their own. They must stand at the same points. */
export function keep({ recorder }: Step, name: string, fields: readonly Field[]): Field[] {
  const values = fields.flatMap((field) => field.values);
  const storage: Storage = { components: values.length };
  const [region, stores] = [interiorOf(recorder.space.grid), storesOf(storage, values)];
  recorder.add(createKernel({ name, role: 'stencil', region, stores, margins: [ORIGIN, ORIGIN] }));
  const loads = [...fieldIn(storage).values];
  return fields.map((field) => new Field(loads.splice(0, field.values.length), field.staggering));
}

/** Gives each temporary kernel the margins that the kernels after it read. */
export function withMargins(passes: readonly Pass[]): Pass[] {
  if (!passes.some((pass) => 'margins' in pass)) return [...passes];
  const read = new Map<Storage, (readonly [Offset, Offset])[]>();
  const widened = (kernel: Kernel): Kernel => {
    const boxes = read.get(kernel.stores[0].storage) ?? [];
    const lowest = offsetOf((axis) => Math.min(0, ...boxes.map(([low]) => low[axis])));
    const highest = offsetOf((axis) => Math.max(0, ...boxes.map(([, high]) => high[axis])));
    const size = offsetOf((axis) => kernel.region.size[axis] + highest[axis] - lowest[axis]);
    return { ...kernel, region: { start: lowest, size }, margins: [lowest, highest] };
  };
  const backwards = passes.toReversed().map((pass) => {
    if (!isKernel(pass)) return pass;
    const kernel = pass.margins ? widened(pass) : pass;
    for (const [node, box] of boxesOf(outermostRoots(kernel))) {
      if (node.kind === 'load') read.set(node.storage, [...(read.get(node.storage) ?? []), box]);
    }
    return kernel;
  });
  return backwards.reverse();
}
