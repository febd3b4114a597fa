import { remember } from '../src/base/lists.js';
import { offsetOf, type Node, type Offset } from '../src/ir/expression/node.js';
import { operations, type OperationName } from '../src/ir/expression/operations.js';
import type { Schedule } from '../src/ir/kernel/schedule.js';

/** The most operations that are written inside another, as one of its operands. */
const MOST_INLINED = 4;
const BINDING: Partial<Record<OperationName, number>> = { add: 1, subtract: 1, multiply: 2, divide: 2 };

/** Letters, digits and single underscores, from any text. It needs a suffix to be no keyword. */
export function identifier(label: string): string {
  const words = label.replace(/[a-z][A-Z]/g, ([end, start]) => `${end}_${start.toLowerCase()}`).match(/[A-Za-z0-9]+/g);
  return (words ?? []).join('_').replace(/^(?![A-Za-z])/, 'n');
}

/** A place given in half cells: `ip1` is i + 1, `jmh` is j - 1/2, `ip3h` is i + 3/2, and `c` is the cell itself. */
function placeName(halves: Offset): string {
  const distance = (size: number): string => (size === 1 ? 'h' : size % 2 ? `${size}h` : `${size / 2}`);
  const parts = halves.flatMap((n, axis) => (n ? `${'ijk'[axis]}${n < 0 ? 'm' : 'p'}${distance(Math.abs(n))}` : []));
  return parts.join('_') || 'c';
}

function ownName(node: Node): string | undefined {
  const [upper, lower] = node.operands.map((operand) => operand.node);
  const isDifference = node.kind === 'operation' && node.operation === 'subtract' && upper === lower && upper.label;
  return node.label ?? ('name' in node ? node.name : isDifference ? `delta_${upper.label}` : undefined);
}

/** Constants, and unlabelled operations with one use. What is stored, carried, exchanged or hoisted keeps a name. */
function inlinedIn({ setup, body, carries, cells }: Schedule): Set<string> {
  const kept = new Set([...cells.flatMap(({ results }) => results), ...carries.map(({ from }) => from)]);
  const used = new Set<string>();
  for (const { node, operands, lag } of [...setup, ...body]) {
    operands.forEach((name, place) => {
      const { kind, varies } = node.operands[place].node;
      const isShared = kind !== 'constant' && (used.has(name) || varies !== node.varies);
      (lag || node.kind !== 'operation' || isShared ? kept : used).add(name);
    });
  }
  const sizes = new Map<string, number>();
  for (const { node, name, operands, lag } of [...setup, ...body]) {
    const size = operands.reduce((sum, operand) => sum + (sizes.get(operand) ?? 0), Number(node.kind === 'operation'));
    const isPlain = node.kind === 'constant' || (node.kind === 'operation' && !node.label && !lag);
    if (isPlain && !kept.has(name) && size <= MOST_INLINED) sizes.set(name, size);
  }
  return new Set(sizes.keys());
}

/**
 * Names each value by its label, or else by the label that it feeds, and by the middle of its stencil: `p_ip1`,
 * `for_flux_rho_iph`. One that is the same in all cells ends in `_`. No keyword or name of a frame has such a suffix,
 * so users' names are safe. Statements that are better written inside their use get no name, and are in `inlined`.
 */
export function withNames(code: Schedule): Schedule & { inlined: ReadonlySet<string> } {
  const statements = [...code.setup, ...code.body];
  const inlined = inlinedIn(code);
  const feeds = new Map<Node, string>();
  for (const { node } of [...statements].reverse())
    for (const operand of node.operands) feeds.set(operand.node, node.label ?? feeds.get(node) ?? 'result');
  const widths = new Map<Node, Offset>();
  const widthOf = (node: Node): Offset =>
    remember(widths, node, () =>
      offsetOf((axis) => Math.max(0, ...node.operands.map((part) => part.offset[axis] + widthOf(part.node)[axis]))),
    );

  const [names, counts] = [new Map<string, string>(), new Map<string, number>()];
  for (const { name, node, offset } of [...statements, ...code.carries].filter(({ name }) => !inlined.has(name))) {
    const stem = identifier(ownName(node) ?? `for_${feeds.get(node) ?? 'result'}`);
    const place = node.varies ? placeName(offsetOf((axis) => 2 * offset[axis] + widthOf(node)[axis])) : '';
    const plain = `${stem}_${place}`;
    let [unique, count] = [plain, counts.get(plain) ?? 1];
    while (counts.has(unique)) unique = `${stem}_no${++count}_${place}`;
    counts.set(unique, 1).set(plain, count);
    names.set(name, unique);
  }
  const rename = (name: string): string => names.get(name) ?? name;
  const [setup, body] = [code.setup, code.body].map((part) =>
    part.map((each) => ({ ...each, name: rename(each.name), operands: each.operands.map(rename) })),
  );
  const carries = code.carries.map((carry) => ({ ...carry, name: rename(carry.name), from: rename(carry.from) }));
  const cells = code.cells.map((cell) => ({ ...cell, results: cell.results.map(rename) }));
  return { ...code, setup, body, carries, cells, inlined };
}

/** Whether WGSL would group an operand differently, or refuse it, without brackets. */
export function needsBrackets(inner: Node, outer: Node, place: number): boolean {
  const isInfix = (node: Node): boolean =>
    node.kind === 'operation' && !/^\w+\([\w, ]+\)$/.test(operations[node.operation].wgsl('a', 'b', 'c'));
  const [within, around] = [inner, outer].map((node) => ('operation' in node && BINDING[node.operation]) || 0);
  return (
    isInfix(inner) &&
    isInfix(outer) &&
    (within === 0 || within < around || (within === around && place > 0) || outer.operands.length === 1)
  );
}
