import { range, remember } from '../../base/lists.js';
import {
  along,
  nodesUnder,
  offsetOf,
  translate,
  variesAlong,
  type Node,
  type Offset,
  type Reference,
} from '../expression/node.js';
import { rootsOf, type Kernel } from './kernel.js';

/** The cells that one invocation computes: a block, which it moves along an axis. */
export interface Shape {
  readonly block: Offset;
  readonly marchAxis: number;
  /** Cells along the march; 1 is no march. */
  readonly marchLength: number;
  /** Neighbours along x exchange values through workgroup memory. The block and the march then lie across x. */
  readonly exchanges?: boolean;
}

/** One node at one offset from the block's first cell, under a name. */
export interface Statement extends Reference {
  readonly name: string;
  readonly operands: readonly string[];
  /** If set, the value is not computed: it is the one operand, as the invocation this many cells back along x has it. */
  readonly lag?: number;
}

/** A value from an earlier iteration of the march. */
export interface Carry extends Reference {
  readonly name: string;
  readonly from: string;
}

/** Straight-line code for a kernel, in no language yet. */
export interface Schedule {
  /** Values that stay the same along the march. */
  readonly setup: readonly Statement[];
  readonly body: readonly Statement[];
  /** Assignments, in order, that hand this iteration's values to the next. */
  readonly carries: readonly Carry[];
  /** Iterations that only fill the carries. What they compute or load is otherwise unused. */
  readonly warmup: number;
  /** Invocations at the start of a run along x that compute values for their neighbours, and store nothing. */
  readonly haloThreads: number;
  /** For each cell of the block, the names of the stores' values and then the reductions'. */
  readonly cells: readonly { readonly offset: Offset; readonly results: readonly string[] }[];
}

/** A node along one line of the march. It is computed at the front, and older values are carried. */
interface Lane {
  readonly uses: { readonly position: number; readonly offset: Offset; readonly age: number; readonly lag: number }[];
  front: number;
  name?: string;
  /** The same node further along x, if this lane reads it from a neighbour. */
  source?: Reference;
}

/** A load, or one operation on loads, is cheaper to repeat than to pass through workgroup memory. */
function isWorthExchanging({ varies, operands }: Node): boolean {
  return varies === 0b111 && operands.some(({ node }) => node.kind === 'operation' && node.varies !== 0);
}

export function cellsOf([nx, ny, nz]: Offset): Offset[] {
  return range(nz).flatMap((z) => range(ny).flatMap((y) => range(nx).map((x): Offset => [x, y, z])));
}

/** Orders a kernel so that each value is computed once per line of the march, however many cells use it. */
export function schedule(kernel: Kernel, { block, marchAxis, marchLength, exchanges }: Shape): Schedule {
  const march = marchLength > 1 ? marchAxis : -1;
  const roots = rootsOf(kernel);
  const lanes = new Map<Node, Map<string, Lane>>();
  const laneOf = ({ node, offset }: Reference): Lane => {
    const key = offset.filter((_, axis) => axis !== march).join();
    const ofNode = remember(lanes, node, () => new Map<string, Lane>());
    return remember(ofNode, key, () => ({ uses: [], front: -Infinity }));
  };
  const use = (reference: Reference, age: number, lag: number): void => {
    const lane = laneOf(reference);
    const position = reference.offset[march] ?? 0;
    lane.uses.push({ position, offset: reference.offset, age, lag });
    lane.front = Math.max(lane.front, position);
  };
  const frontOf = (lane: Lane): Offset => offsetOf((axis) => (axis === march ? lane.front : lane.uses[0].offset[axis]));

  let [warmup, haloThreads] = [0, 0];
  for (const cell of cellsOf(block)) for (const root of roots) use(translate(root, cell), 0, 0);
  for (const node of nodesUnder(roots).reverse()) {
    const ofNode = [...(lanes.get(node)?.values() ?? [])];
    const isExchanged = exchanges && isWorthExchanging(node);
    // The lane furthest along x comes last, when it has heard from all that read it.
    if (isExchanged) ofNode.sort((a, b) => frontOf(a)[0] - frontOf(b)[0]);
    for (const lane of ofNode) {
      const moves = march >= 0 && variesAlong(node, march);
      const age = moves ? Math.max(...lane.uses.map((used) => used.age + lane.front - used.position)) : 0;
      warmup = Math.max(warmup, age);
      const lag = Math.max(...lane.uses.map((used) => used.lag));
      haloThreads = Math.max(haloThreads, lag);
      const front = frontOf(lane);
      const isInLine = (other: Lane): boolean => [1, 2].every((a) => a === march || frontOf(other)[a] === front[a]);
      const furthest = isExchanged ? frontOf(ofNode.findLast(isInLine) as Lane)[0] : front[0];
      if (furthest > front[0]) {
        lane.source = { node, offset: [furthest, front[1], front[2]] };
        use(lane.source, age, lag + furthest - front[0]);
      } else {
        for (const operand of node.operands) use(translate(operand, front), age, lag);
      }
    }
  }

  const setup: Statement[] = [];
  const body: Statement[] = [];
  const carries: Carry[] = [];
  const aged = (name: string, iterations: number): string => (iterations ? `${name}_ago${iterations}` : name);
  const nameOf = (reference: Reference): string => {
    const { node } = reference;
    const lane = laneOf(reference);
    if (lane.name === undefined) {
      const offset = frontOf(lane);
      const { source } = lane;
      const operands = source ? [nameOf(source)] : node.operands.map((operand) => nameOf(translate(operand, offset)));
      const lag = source && source.offset[0] - offset[0];
      const name = `v${setup.length + body.length}`;
      (march >= 0 && !variesAlong(node, march) ? setup : body).push({ node, offset, name, operands, lag });
      for (let age = lane.front - Math.min(...lane.uses.map((used) => used.position)); age > 0; age--)
        carries.push({
          ...translate({ node, offset }, along(march, -age)),
          name: aged(name, age),
          from: aged(name, age - 1),
        });
      lane.name = name;
    }
    return aged(lane.name, lane.front - (reference.offset[march] ?? 0));
  };
  const cells = cellsOf(block).map((offset) => ({ offset, results: roots.map((r) => nameOf(translate(r, offset))) }));
  return { setup, body, carries, warmup, haloThreads, cells };
}
