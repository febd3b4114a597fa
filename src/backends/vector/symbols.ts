import { enlist, remember } from '../../base/lists.js';
import type { Node, Storage } from '../../ir/expression/node.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import { functionFor, isMathName, type FunctionName } from '../math/library.js';
import { Locals, bits, call, i32, type Code, type Routine } from './code.js';
import { emitFunction } from './emit-function.js';
import { ADDRESS, HEADER_BYTES } from './memory-map.js';
import type { Vectors } from './vectors.js';

type Operation = Extract<Node, { kind: 'operation' }>;
/** A leaf that the host writes before each run of the kernel. */
export type Input = Exclude<Node, { kind: 'operation' | 'load' | 'index' | 'truth' }>;

/**
 * Routines and what their arguments stand for. Once those are in place, one thread calls `prepare()`, and then any
 * threads call `tile(scratch, n)` for each n below `tiles`. The code holds no parameter's value and no address.
 */
export interface VectorKernel {
  /** Each comes after those that it calls. */
  readonly routines: readonly Routine[];
  readonly vectors: Vectors;
  readonly tiles: number;
  readonly storages: readonly Storage[];
  readonly inputs: readonly Input[];
}

/** What the routines of one kernel share: its arguments, its functions, and the values that are the same at every cell. */
export class Symbols {
  private readonly storages: Storage[] = [];
  private readonly inputs: Input[] = [];
  private readonly uniforms = new Map<Node | bigint, Code>();
  private readonly functions = new Map<FunctionName, Routine>();
  private readonly preparation: Code[] = [];

  constructor(
    readonly kernel: Kernel,
    readonly layout: Layout,
    readonly vectors: Vectors,
  ) {}

  addressOf(storage: Storage): Code {
    return i32.load(i32.constant(0), ADDRESS.storages + 4 * enlist(this.storages, storage));
  }

  operate(node: Operation, operands: readonly Code[]): Code {
    const { vectors } = this;
    if (!isMathName(node.operation)) return vectors.apply(node.operation, operands);
    const name = functionFor(node.operation, node.operands);
    const pattern = (lane: bigint): Code => remember(this.uniforms, lane, () => this.prepared(vectors.pattern(lane)));
    const routine = remember(this.functions, name, () => emitFunction(name, operands.length, vectors, pattern));
    return call(routine, ...operands);
  }

  uniform(node: Node): Code {
    if (node.kind === 'constant' && Object.is(node.value, 0)) return bits.zero;
    if (node.kind === 'truth') return node.value ? bits.not(bits.zero) : bits.zero;
    return remember(this.uniforms, node, () => {
      const { vectors } = this;
      const operands = node.operands.map((operand) => this.uniform(operand.node));
      return this.prepared(
        node.kind === 'operation'
          ? this.operate(node, operands)
          : vectors.loadSplat(i32.constant(0), ADDRESS.inputs + vectors.bytes * enlist(this.inputs, node as Input)),
      );
    });
  }

  /** Adds what these routines have asked for. */
  finish(routines: readonly Routine[], tiles: number): VectorKernel {
    const { vectors, storages, inputs } = this;
    const prepare: Routine = { locals: new Locals(0), body: this.preparation, exportAs: 'prepare' };
    return { routines: [...this.functions.values(), ...routines, prepare], vectors, tiles, storages, inputs };
  }

  /** A load is cheaper than a constant, which WebAssembly would put together from two halves at each use. */
  private prepared(value: Code): Code {
    const address = ADDRESS.uniforms + this.vectors.width * this.preparation.length;
    if (address >= HEADER_BYTES) throw new Error(`The kernel "${this.kernel.name}" has too many constants.`);
    this.preparation.push(bits.store(i32.constant(0), address, value));
    return bits.load(i32.constant(0), address);
  }
}
