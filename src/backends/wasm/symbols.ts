import { enlist } from '../../base/lists.js';
import type { Node, Storage } from '../../ir/expression/node.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import { Locals, i32, type Code, type Routine } from './encode.js';
import { ADDRESS } from './memory-map.js';
import { VECTOR_BYTES, isMathName, v128, type MathName, type Vectors } from './vectors.js';

type Operation = Extract<Node, { kind: 'operation' }>;
/** A leaf that the host writes before each run of the kernel. */
export type Input = Exclude<Node, { kind: 'operation' | 'load' | 'index' | 'truth' }>;

/** What the routines of one kernel share: its arguments, and the values that are the same at every cell. */
export class Symbols {
  readonly storages: Storage[] = [];
  readonly inputs: Input[] = [];
  private readonly uniforms = new Map<Node, Code>();
  private readonly preparation: Code[] = [];

  constructor(
    readonly kernel: Kernel,
    readonly layout: Layout,
    readonly vectors: Vectors,
    readonly imports: readonly MathName[],
  ) {}

  addressOf(storage: Storage): Code {
    return i32.load(ADDRESS.storages + 4 * enlist(this.storages, storage));
  }

  /** Only the first lanes of the result need to be right. */
  operate({ operation }: Operation, operands: readonly Code[], lanes: number): Code {
    return isMathName(operation)
      ? this.vectors.callMath(this.imports.indexOf(operation), operands, lanes)
      : this.vectors.apply(operation, operands);
  }

  /** A load is cheaper than a constant, which the engine would put together from two halves at each use. */
  uniform(node: Node): Code {
    if (node.kind === 'constant' && Object.is(node.value, 0)) return v128.zero;
    if (node.kind === 'truth') return node.value ? v128.not(v128.zero) : v128.zero;
    const known = this.uniforms.get(node);
    if (known) return known;
    const { vectors } = this;
    const operands = node.operands.map((operand) => this.uniform(operand.node));
    const value =
      node.kind === 'operation'
        ? this.operate(node, operands, vectors.lanes)
        : vectors.loadSplat(i32.constant(0), ADDRESS.inputs + vectors.bytes * enlist(this.inputs, node as Input));
    const address = ADDRESS.uniforms + VECTOR_BYTES * this.uniforms.size;
    this.preparation.push(v128.store(i32.constant(0), address, value));
    this.uniforms.set(node, v128.load(i32.constant(0), address));
    return this.uniform(node);
  }

  /** Computes the uniform values that have been asked for. */
  prepare(): Routine {
    return { locals: new Locals(0), body: this.preparation, exportAs: 'prepare' };
  }
}
