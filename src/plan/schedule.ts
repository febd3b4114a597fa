import {
  nodesUnder,
  offsetOf,
  translate,
  variesAlong,
  yieldsCondition,
  type Node,
  type Offset,
  type Reference,
} from '../expression/node.js';
import { range, remember } from '../lists.js';
import { rootsOf, type Kernel } from './kernel.js';

/** The cells that one invocation computes: a block, which it moves along an axis. */
export interface Shape {
  readonly block: Offset;
  readonly marchAxis: number;
  /** Cells along the march; 1 is no march. */
  readonly marchLength: number;
}

/** One node at one offset from the block's first cell, under a name. */
export interface Statement extends Reference {
  readonly name: string;
  readonly operands: readonly string[];
}

export interface Carry {
  readonly name: string;
  readonly from: string;
  readonly isCondition: boolean;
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
  /** For each cell of the block, the names of the stores' values and then the reductions'. */
  readonly cells: readonly { readonly offset: Offset; readonly results: readonly string[] }[];
}

/** A node along one line of the march. It is computed at the front, and older values are carried. */
interface Lane {
  readonly uses: { readonly position: number; readonly offset: Offset; readonly age: number }[];
  front: number;
  name?: string;
}

export function cellsOf([nx, ny, nz]: Offset): Offset[] {
  return range(nz).flatMap((z) => range(ny).flatMap((y) => range(nx).map((x): Offset => [x, y, z])));
}

/** Orders a kernel so that each value is computed once per line of the march, however many cells use it. */
export function schedule(kernel: Kernel, { block, marchAxis, marchLength }: Shape): Schedule {
  const march = marchLength > 1 ? marchAxis : -1;
  const roots = rootsOf(kernel);
  const lanes = new Map<Node, Map<string, Lane>>();
  const laneOf = ({ node, offset }: Reference): Lane => {
    const key = offset.filter((_, axis) => axis !== march).join();
    const ofNode = remember(lanes, node, () => new Map<string, Lane>());
    return remember(ofNode, key, () => ({ uses: [], front: -Infinity }));
  };
  const use = (reference: Reference, age: number): void => {
    const lane = laneOf(reference);
    const position = reference.offset[march] ?? 0;
    lane.uses.push({ position, offset: reference.offset, age });
    lane.front = Math.max(lane.front, position);
  };
  const frontOf = (lane: Lane): Offset => offsetOf((axis) => (axis === march ? lane.front : lane.uses[0].offset[axis]));

  let warmup = 0;
  for (const cell of cellsOf(block)) for (const root of roots) use(translate(root, cell), 0);
  for (const node of nodesUnder(roots).reverse()) {
    for (const lane of lanes.get(node)?.values() ?? []) {
      const moves = march >= 0 && variesAlong(node, march);
      const age = moves ? Math.max(...lane.uses.map((used) => used.age + lane.front - used.position)) : 0;
      warmup = Math.max(warmup, age);
      for (const operand of node.operands) use(translate(operand, frontOf(lane)), age);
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
      const operands = node.operands.map((operand) => nameOf(translate(operand, offset)));
      const name = `${node.label ? `${identifier(node.label)}_` : 'v'}${setup.length + body.length}`;
      (march >= 0 && !variesAlong(node, march) ? setup : body).push({ node, offset, name, operands });
      for (let age = lane.front - Math.min(...lane.uses.map((used) => used.position)); age > 0; age--) {
        carries.push({ name: aged(name, age), from: aged(name, age - 1), isCondition: yieldsCondition(node) });
      }
      lane.name = name;
    }
    return aged(lane.name, lane.front - (reference.offset[march] ?? 0));
  };
  const cells = cellsOf(block).map((offset) => ({ offset, results: roots.map((r) => nameOf(translate(r, offset))) }));
  return { setup, body, carries, warmup, cells };
}

/** A name that is safe in every generated language, once it has a numeric suffix. */
export function identifier(label: string): string {
  return label.replace(/[^A-Za-z0-9]+/g, '_').replace(/^(?![A-Za-z])/, 'n');
}
