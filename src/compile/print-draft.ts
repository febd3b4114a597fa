import { codeKeyOf } from '../ir/kernel/kernel.js';
import { KernelPrinter } from '../ir/printer/print-kernel.js';
import { isKernel, type Pass } from '../numerics/step/ghost-fill.js';
import type { Draft } from './draft.js';

/** Every routine, pass by pass. Kernels that share their code list it once. */
export function printDraft({ space, states, routines, order, halo, depths }: Draft): string {
  const dimensions = space.axes.length;
  const printer = new KernelPrinter(dimensions);
  const [current, next, coefficients] = [...states, space.coefficients].map((storage) => printer.storage(storage));
  const listed = new Set<object>();
  const linesOf = (pass: Pass): string[] => {
    if (!isKernel(pass)) return [`fill the ghost cells of ${printer.storage(pass.storage)}`];
    if (listed.has(codeKeyOf(pass))) return [`${printer.heading(pass)}: as above`];
    listed.add(codeKeyOf(pass));
    return [printer.heading(pass), ...printer.body(pass).map((line) => `  ${line}`)];
  };
  const titleOf = (routine: number): string => {
    const steps = order.flatMap((each, phase) => (each === routine ? [phase + 1] : []));
    return routine === 0 ? 'Before the first step' : `Step ${steps.join(', ')} of every ${order.length}`;
  };
  return [
    `${current} is the state before a step, ${next} the state after it, and ${coefficients} the coefficients and geometry.`,
    ...(depths.size ? [`Halo: ${halo.slice(0, dimensions).join(' x ')}`] : []),
    ...routines.map(({ passes }, place) => [titleOf(place), ...passes.flatMap(linesOf)].join('\n  ')),
  ].join('\n\n');
}
