import { remember } from '../../base/lists.js';
import { formats, type FloatArray, type Precision } from '../../base/precision.js';
import { translate, variesAlong, type Node, type Offset, type Reference, type Storage } from '../expression/node.js';
import { operations, type OperationName } from '../expression/operations.js';
import { valueAt } from '../expression/series.js';
import { createSharer } from '../expression/share.js';
import { displacement, type Layout, type Region } from '../fields/layout.js';

/** What the leaves of an expression stand for. */
export interface Environment {
  readonly layout: Layout;
  readonly arrays: ReadonlyMap<Storage, FloatArray>;
  readonly time: number;
  /** The precision of the run; the arithmetic here is always f64. */
  readonly precision: Precision;
}

const RUN_LENGTH = 1024;
type Instruction = (cell: Offset, count: number) => void;

type Loop = (out: Float64Array, count: number, a: Float64Array, b: Float64Array, c: Float64Array) => void;

/** The commonest operations get loops of their own, as a call through `evaluate` is not inlined. */
const LOOPS: Partial<Record<OperationName, Loop>> = {
  add(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  subtract(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  multiply(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  divide(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  less(out, count, a, b) {
    for (let i = 0; i < count; i++) out[i] = Number(a[i] < b[i]);
  },
  finite(out, count, a) {
    for (let i = 0; i < count; i++) out[i] = Number(a[i] - a[i] === 0);
  },
  select(out, count, a, b, c) {
    for (let i = 0; i < count; i++) out[i] = a[i] ? b[i] : c[i];
  },
};

function compute(
  { node, offset }: Reference,
  out: Float64Array,
  inputs: Float64Array[],
  env: Environment,
): Instruction {
  const [a, b = a, c = a] = inputs;
  switch (node.kind) {
    case 'operation': {
      const { evaluate } = operations[node.operation];
      const loop = LOOPS[node.operation];
      if (loop) return (_, count) => loop(out, count, a, b, c);
      return (_, count) => {
        for (let i = 0; i < count; i++) out[i] = evaluate(a[i], b[i], c[i]);
      };
    }
    case 'load': {
      const { file } = node.storage;
      if (file) {
        return (_, count) => {
          for (let i = 0; i < count; i++) out[i] = file.lookUp(inputs.map((row) => row[i]));
        };
      }
      const array = env.arrays.get(node.storage) as FloatArray;
      const base = env.layout.origin + displacement(env.layout, node.component, offset);
      return (cell, count) => {
        const start = base + displacement(env.layout, 0, cell);
        out.set(array.subarray(start, start + count));
      };
    }
    case 'index':
      return (cell, count) => {
        const first = env.layout.corner[node.axis] + cell[node.axis] + offset[node.axis];
        for (let i = 0; i < count; i++) out[i] = first + (node.axis === 0 ? i : 0);
      };
    case 'machine':
      return () => out.fill(formats[env.precision][node.name]);
    case 'clock':
      return () => out.fill(node.name === 'time' ? env.time : 0);
    case 'series':
      return () => out.fill(valueAt(node.series, env.time));
    case 'reducer':
      throw new Error('A reducer has a value only during a step.');
    default:
      return () => out.fill(Number(node.value));
  }
}

/**
 * Interprets expressions over a region, a run of cells along x at a time. It generates no code, so initial data and
 * output work on pages that forbid `eval`. The visitor's arrays are reused.
 */
export function evaluateRuns(
  roots: readonly Reference[],
  { start, size }: Region,
  environment: Environment,
  visit: (values: readonly Float64Array[], firstCell: Offset, count: number) => void,
): void {
  const longest = Math.min(RUN_LENGTH, size[0]);
  const rows = new Map<Node, Map<string, Float64Array>>();
  const program: Instruction[] = [];
  const rowOf = (reference: Reference): Float64Array => {
    const { node, offset } = reference;
    const ofNode = remember(rows, node, () => new Map<string, Float64Array>());
    return remember(ofNode, offset.join(), () => {
      const inputs = node.operands.map((operand) => rowOf(translate(operand, offset)));
      const row = new Float64Array(longest);
      const instruction = compute(reference, row, inputs, environment);
      const sameInEveryRun = !variesAlong(node, 1) && !variesAlong(node, 2) && (!node.varies || size[0] === longest);
      if (sameInEveryRun) instruction(start, longest);
      else program.push(instruction);
      return row;
    });
  };
  const results = roots.map(createSharer()).map(rowOf);

  for (let z = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x += longest) {
        const cell: Offset = [start[0] + x, start[1] + y, start[2] + z];
        const count = Math.min(longest, size[0] - x);
        for (const instruction of program) instruction(cell, count);
        visit(results, cell, count);
      }
    }
  }
}

/** Fills an array with an expression's values at the interior cells, x fastest. */
export function evaluateInto<Target extends FloatArray>(target: Target, root: Reference, env: Environment): Target {
  let filled = 0;
  evaluateRuns([root], env.layout.interior, env, ([values], _, count) => {
    target.set(values.subarray(0, count), filled);
    filled += count;
  });
  return target;
}
