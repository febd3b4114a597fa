import { formats } from '../../base/precision.js';
import { nodesUnder, type Node, type Reference } from '../expression/node.js';
import { operations } from '../expression/operations.js';
import { createSharer } from '../expression/share.js';

type Position = readonly number[];

function leafValue(node: Node): number {
  if (node.kind === 'machine') return formats.f64[node.name];
  if (node.kind === 'series') return node.series.values[0];
  return 'value' in node ? Number(node.value) : 0;
}

/**
 * Expressions that read no cells, as a plain function of their `index` leaves, at time 0. It generates no code. The
 * array of results is reused.
 */
export function numericFunction(roots: readonly Reference[]): (position: Position) => Float64Array {
  const shared = roots.map(createSharer());
  const nodes = nodesUnder(shared);
  const slots = new Map(nodes.map((node, slot) => [node, slot]));
  const slotOf = ({ node }: Reference): number => slots.get(node) as number;
  const values = Float64Array.from(nodes, leafValue);
  const program = nodes.flatMap((node, slot): ((position: Position) => number)[] => {
    if (node.kind === 'index') return [(position) => (values[slot] = position[node.axis])];
    if (node.kind !== 'operation') return [];
    const { evaluate } = operations[node.operation];
    const [a, b = a, c = a] = node.operands.map(slotOf);
    return [() => (values[slot] = evaluate(values[a], values[b], values[c]))];
  });
  const [outputs, results] = [shared.map(slotOf), new Float64Array(roots.length)];
  return (position) => {
    for (const instruction of program) instruction(position);
    for (let place = 0; place < outputs.length; place++) results[place] = values[outputs[place]];
    return results;
  };
}

/** The values of expressions of constants and parameters. */
export function numbersOf(roots: readonly Reference[]): number[] {
  return [...numericFunction(roots)([0, 0, 0])];
}
