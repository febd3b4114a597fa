import { remember } from '../../base/lists.js';
import { ORIGIN, nodesUnder, offsetOf, type Node, type Offset, type Reference } from '../../ir/expression/node.js';
import { rootsOf, type Kernel } from '../../ir/kernel/kernel.js';
import { isMathName } from '../math/library.js';

/** A node over a tile. While the loops are at a cell, it is computed at that cell plus `front`. */
export interface Value {
  readonly node: Node;
  readonly front: Offset;
  /** How many cells more than the tile has it is needed at, along each axis. */
  readonly margin: Offset;
  readonly operands: readonly Use[];
}

/** A value at an offset from the loops' cell. */
export interface Use {
  readonly value: Value;
  readonly offset: Offset;
}

/** One loop along a row. Its values pass to each other in registers, and to later stages in row buffers. */
export interface RowStage {
  readonly margin: Offset;
  /** Its values depend on x alone, so one row serves the whole tile. */
  readonly runsOnce: boolean;
  readonly values: readonly Value[];
}

export interface Pipeline {
  /** The last one has no margin, and writes the results. */
  readonly stages: readonly RowStage[];
  /** The stores' values and then the reductions'. */
  readonly results: readonly Use[];
  /** For each value that passes to a later stage, how far behind its front it is read. */
  readonly lags: ReadonlyMap<Value, readonly Offset[]>;
  /** For each of those, the last stage that reads it. */
  readonly lastReaders: ReadonlyMap<Value, RowStage>;
}

export function isSameInEveryRow({ node }: Value): boolean {
  return node.varies === 0b001;
}

export function lagOf({ value, offset }: Use): Offset {
  return offsetOf((axis) => (axis > 0 && isSameInEveryRow(value) ? 0 : value.front[axis] - offset[axis]));
}

/** The others are leaves, or the same at every cell, and any stage can fetch them. */
export function isComputed({ node }: Value): boolean {
  return node.kind === 'operation' && node.varies !== 0;
}

interface Draft extends Value {
  front: Offset;
  margin: Offset;
  readonly operands: Use[];
}

/** The values under the roots, operands first. Unless they are shared, each offset of a node is a value of its own. */
function valuesUnder(roots: readonly Reference[], shares: boolean): { values: Value[]; results: Use[] } {
  const drafts = new Map<Node, Map<string, Draft>>();
  const use = ({ node, offset }: Reference, margin: Offset): Use => {
    const ofNode = remember(drafts, node, () => new Map<string, Draft>());
    const key = shares || node.varies === 0 ? '' : offset.join();
    const value = remember(ofNode, key, () => ({ node, front: offset, margin, operands: [] }));
    const back = offsetOf((axis) => Math.min(value.front[axis] - value.margin[axis], offset[axis] - margin[axis]));
    value.front = offsetOf((axis) => Math.max(value.front[axis], offset[axis]));
    value.margin = offsetOf((axis) => value.front[axis] - back[axis]);
    return { value, offset };
  };
  const results = roots.map((root) => use(root, ORIGIN));
  const values: Value[] = [];
  for (const node of nodesUnder(roots).reverse()) {
    for (const value of drafts.get(node)?.values() ?? []) {
      for (const operand of node.operands) {
        // Also along axes that the operand does not vary along, so that its margin never falls short of its user's.
        const offset = offsetOf((axis) => operand.offset[axis] + value.front[axis]);
        value.operands.push(use({ node: operand.node, offset }, value.margin));
      }
      values.push(value);
    }
  }
  return { values: values.reverse(), results };
}

const SLOW_OPERATIONS = ['divide', 'sqrt'];

/** Each value as late as its users allow, so that a run of values holds many short chains, not one long one. */
function byUrgency(values: readonly Value[]): Value[] {
  const chains = new Map<Value, number>();
  const chainOf = (value: Value): number => chains.get(value) ?? 0;
  for (const value of [...values].reverse()) {
    const { node, operands } = value;
    const chain = chainOf(value) + (node.kind === 'operation' && SLOW_OPERATIONS.includes(node.operation) ? 4 : 1);
    chains.set(value, chain);
    for (const operand of operands) chains.set(operand.value, Math.max(chainOf(operand.value), chain));
  }
  return [...values].sort((a, b) => chainOf(b) - chainOf(a));
}

/** Cuts values into short loops, where the fewest loads and stores result. */
function shortLoops(values: readonly Value[], longest: number): (readonly Value[])[] {
  if (values.length <= longest) return [values];
  const order = byUrgency(values);
  const lastUse = new Map(order.flatMap(({ operands }, place) => operands.map(({ value }) => [value, place] as const)));
  // The cheapest way to cut the first n values, and where its last loop starts.
  const best = [{ cost: 0, start: 0 }];
  for (let end = 1; end <= order.length; end++) {
    const loads = new Set<Value>();
    best.push({ cost: Infinity, start: 0 });
    for (let start = end - 1, stores = 0; start >= Math.max(0, end - longest); start--) {
      loads.delete(order[start]);
      for (const { value } of order[start].operands) if (value.node.varies) loads.add(value);
      if ((lastUse.get(order[start]) ?? 0) >= end) stores++;
      const cost = best[start].cost + loads.size + stores + 3;
      if (cost < best[end].cost) best[end] = { cost, start };
    }
  }
  const loops: Value[][] = [];
  for (let end = order.length; end > 0; end = best[end].start) loops.unshift(order.slice(best[end].start, end));
  return loops;
}

/** A function's long chain gets a loop of its own, where iterations overlap and no register must outlast the call. */
function aroundCalls(values: readonly Value[]): (readonly Value[])[] {
  const isCall = ({ node }: Value): boolean => node.kind === 'operation' && isMathName(node.operation);
  if (!values.some(isCall)) return [values];
  const parts: Value[][] = [];
  for (const value of byUrgency(values)) {
    const last = parts.at(-1);
    if (last && isCall(last[0]) === isCall(value)) last.push(value);
    else parts.push([value]);
  }
  return parts;
}

/**
 * Cuts a kernel into stages, so that each value is computed once per cell, whichever neighbours use it. An operand's
 * margin is at least its user's, and if the two are equal it is used at its front. So the values of one margin form a
 * stage, and wider margins go first.
 */
export function pipelineOf(kernel: Kernel, longestLoop: number): Pipeline {
  // A boundary reads across the whole grid, which no row buffer spans.
  const { values, results } = valuesUnder(rootsOf(kernel), kernel.role !== 'boundary');
  const groups = new Map([[`false ${ORIGIN}`, { margin: ORIGIN, runsOnce: false, values: [] as Value[] }]]);
  for (const value of values.filter(isComputed)) {
    const runsOnce = isSameInEveryRow(value);
    const margin: Offset = runsOnce ? [value.margin[0], 0, 0] : value.margin;
    remember(groups, `${runsOnce} ${margin}`, () => ({ margin, runsOnce, values: [] })).values.push(value);
  }
  const breadth = ({ margin: [x, y, z] }: RowStage): number => x + y + z;
  const stages = [...groups.values()]
    .sort((a, b) => Number(b.runsOnce) - Number(a.runsOnce) || breadth(b) - breadth(a))
    .flatMap((group) =>
      aroundCalls(group.values)
        .flatMap((part) => shortLoops(part, longestLoop))
        .map((part): RowStage => ({ ...group, values: part })),
    );

  const lags = new Map<Value, Offset[]>();
  const lastReaders = new Map<Value, RowStage>();
  for (const stage of stages) {
    const own = new Set(stage.values);
    const uses = [...stage.values.flatMap(({ operands }) => operands), ...(stage === stages.at(-1) ? results : [])];
    for (const use of uses) {
      if (!isComputed(use.value) || own.has(use.value)) continue;
      remember(lags, use.value, () => []).push(lagOf(use));
      lastReaders.set(use.value, stage);
    }
  }
  return { stages, results, lags, lastReaders };
}
