import { range } from '../../base/lists.js';
import { formats, type Precision } from '../../base/precision.js';
import type { OperationName } from '../../ir/expression/operations.js';
import { call, unsigned, type Code } from './encode.js';

export const VECTOR_BYTES = 16;

const simd = (opcode: number, ...operands: Code[]): Code => [operands, 0xfd, unsigned(opcode)];

function constant(values: ArrayBufferView): Code {
  return [simd(12), [...new Uint8Array(values.buffer)]];
}

/** Instructions that do not depend on the precision. `words` are four 32-bit integers. */
export const v128 = {
  load: (address: Code, offset: number): Code => [simd(0, address), 0, unsigned(offset)],
  store: (address: Code, offset: number, value: Code): Code => [simd(11, address, value), 0, unsigned(offset)],
  zero: constant(new Int32Array(4)),
  not: (a: Code): Code => simd(77, a),
  and: (a: Code, b: Code): Code => simd(78, a, b),
  andNot: (a: Code, b: Code): Code => simd(79, a, b),
  or: (a: Code, b: Code): Code => simd(80, a, b),
  anyTrue: (a: Code): Code => simd(83, a),
};

export const words = {
  splat: (value: Code): Code => simd(17, value),
  of: (values: readonly Code[]): Code =>
    values.reduce((vector: Code, value, lane) => [simd(28, vector, value), lane], v128.zero),
  lane: (vector: Code, lane: number): Code => [simd(27, vector), lane],
  /** value, value + 1, ... */
  from: (value: Code): Code => words.add(words.splat(value), constant(Int32Array.of(0, 1, 2, 3))),
  differ: (a: Code, b: Code): Code => simd(56, a, b),
  add: (a: Code, b: Code): Code => simd(174, a, b),
  subtract: (a: Code, b: Code): Code => simd(177, a, b),
  multiply: (a: Code, b: Code): Code => simd(181, a, b),
  maxUnsigned: (a: Code, b: Code): Code => simd(185, a, b),
};

/** Each instruction's opcode in f32 and in f64. */
const OPCODES = {
  loadSplat: [9, 10],
  extractLane: [31, 33],
  replaceLane: [32, 34],
  equal: [65, 71],
  differ: [66, 72],
  less: [67, 73],
  lessOrEqual: [69, 75],
  loadLane: [86, 87],
  storeLane: [90, 91],
  floor: [104, 117],
  abs: [224, 236],
  negate: [225, 237],
  sqrt: [227, 239],
  add: [228, 240],
  subtract: [229, 241],
  multiply: [230, 242],
  divide: [231, 243],
  pseudoMin: [234, 246],
  pseudoMax: [235, 247],
  toWords: [248, 252],
  fromWords: [250, 254],
} as const;

/** WebAssembly has no instruction for these. They go to `Math` lane by lane, which gives the reference's results. */
export const MATH_ARITIES = { exp: 1, log: 1, pow: 2, sin: 1, cos: 1, tanh: 1, atan2: 2 } as const;
export type MathName = keyof typeof MATH_ARITIES;

export function isMathName(name: OperationName): name is MathName {
  return name in MATH_ARITIES;
}

const [PROMOTE, DEMOTE] = [0xbb, 0xb6];

/** Vectors of floats in one precision. A condition is a lane of all ones or all zeros. */
export class Vectors {
  readonly bytes: number;
  readonly lanes: number;

  constructor(readonly precision: Precision) {
    this.bytes = formats[precision].Array.BYTES_PER_ELEMENT;
    this.lanes = VECTOR_BYTES / this.bytes;
  }

  instruction(name: keyof typeof OPCODES, ...operands: Code[]): Code {
    return simd(OPCODES[name][this.precision === 'f32' ? 0 : 1], ...operands);
  }

  constant(value: number): Code {
    return constant(new formats[this.precision].Array(this.lanes).fill(value));
  }

  /** True in the first lanes. */
  mask(lanes: number): Code {
    return constant(new Uint8Array(VECTOR_BYTES).fill(255, 0, lanes * this.bytes));
  }

  loadSplat(address: Code, offset: number): Code {
    return [this.instruction('loadSplat', address), 0, unsigned(offset)];
  }

  /** Stores the first lanes, and does not touch the memory after them. */
  store(address: Code, offset: number, value: Code, lanes: number): Code {
    if (lanes === this.lanes) return v128.store(address, offset, value);
    return range(lanes).map((lane) => [
      this.instruction('storeLane', address, value),
      [0, unsigned(offset + lane * this.bytes), lane],
    ]);
  }

  /** Calls an imported function on the first lanes. */
  callMath(index: number, operands: readonly Code[], lanes: number): Code {
    const [widen, narrow] = this.precision === 'f32' ? [PROMOTE, DEMOTE] : [[], []];
    return range(lanes).reduce((vector: Code, lane) => {
      const result = call(index, ...operands.map((operand) => [this.instruction('extractLane', operand), lane, widen]));
      return [this.instruction('replaceLane', vector, result, narrow), lane];
    }, operands[0]);
  }

  /** The code of an operand may appear more than once. */
  apply(name: Exclude<OperationName, MathName>, [a, b, c]: readonly Code[]): Code {
    switch (name) {
      case 'add':
      case 'subtract':
      case 'multiply':
      case 'divide':
      case 'less':
      case 'lessOrEqual':
      case 'equal':
        return this.instruction(name, a, b);
      case 'negate':
      case 'abs':
      case 'floor':
      case 'sqrt':
        return this.instruction(name, a);
      // With the operands swapped these are a < b ? a : b and a > b ? a : b, and one machine instruction each.
      case 'min':
        return this.instruction('pseudoMin', b, a);
      case 'max':
        return this.instruction('pseudoMax', b, a);
      case 'sign': {
        const unit = v128.or(v128.and(a, this.constant(-0)), this.constant(1));
        return this.apply('select', [this.instruction('less', v128.zero, this.instruction('abs', a)), unit, a]);
      }
      case 'and':
      case 'or':
        return v128[name](a, b);
      case 'not':
        return v128.not(a);
      case 'finite':
        return this.instruction('equal', this.instruction('subtract', a, a), v128.zero);
      case 'select':
        return c === v128.zero ? v128.and(b, a) : b === v128.zero ? v128.andNot(c, a) : simd(82, b, c, a);
    }
  }
}
