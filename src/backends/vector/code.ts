/** A small language of loops over vectors. Kernels are lowered to it once; wasm/ encodes it, and c/ prints it. */

/** Addresses count bytes from the start of one memory. `offset` is added to them, and is never negative. */
export type Opcode =
  | `i32.${'constant' | 'load' | 'add' | 'subtract' | 'multiply' | 'divide' | 'remainder' | 'less' | 'atLeast'}`
  | `i32.${'and' | 'min'}`
  | `bits.${'load' | 'store' | 'prefetch' | 'zero' | 'not' | 'and' | 'andNot' | 'or' | 'select' | 'anyTrue'}`
  | `words.${'splat' | 'of' | 'lane' | 'laneNumbers' | 'differ' | 'add' | 'subtract' | 'multiply' | 'maxUnsigned'}`
  | `lanes.${'constant' | 'first' | 'loadSplat' | 'storeFirst' | 'gather' | 'scatter' | 'shiftLeft' | 'shiftRight'}`
  | `lanes.${Arithmetic}`
  | ('get' | 'set' | 'when' | 'repeat' | 'call');

/** `min` is a < b ? a : b, and `max` is a > b ? a : b. */
export type Arithmetic =
  | ('add' | 'subtract' | 'multiply' | 'divide' | 'min' | 'max' | 'negate' | 'abs' | 'floor' | 'sqrt')
  | ('equal' | 'differ' | 'less' | 'lessOrEqual' | 'toWords' | 'fromWords');

export interface Instruction {
  readonly opcode: Opcode;
  readonly operands: readonly Code[];
  /** A constant, an offset, a lane, a shift or a variable's number. */
  readonly number: number;
  /** How many lanes are stored, the bits of a constant lane, or the routine that is called. */
  readonly detail?: number | bigint | Routine;
}

/** An expression or a statement, or statements nested freely. */
export type Code = Instruction | readonly Code[];

export function instruction(opcode: Opcode, operands: Code[], number = 0, detail?: Instruction['detail']): Code {
  return { opcode, operands, number, detail };
}

const of =
  (opcode: Opcode) =>
  (a: Code, b: Code): Code =>
    instruction(opcode, [a, b]);

/** Indices and addresses. An address may be beyond 2^31. Division is of the low 32 bits, without a sign. */
export const i32 = {
  constant: (value: number): Code => instruction('i32.constant', [], value),
  load: (address: Code, offset: number): Code => instruction('i32.load', [address], offset),
  plus: (a: Code, value: number): Code => (value ? i32.add(a, i32.constant(value)) : a),
  times: (a: Code, value: number): Code => i32.multiply(a, i32.constant(value)),
  over: (a: Code, value: number): Code => i32.divide(a, i32.constant(value)),
  modulo: (a: Code, value: number): Code => i32.remainder(a, i32.constant(value)),
  add: of('i32.add'),
  subtract: of('i32.subtract'),
  multiply: of('i32.multiply'),
  divide: of('i32.divide'),
  remainder: of('i32.remainder'),
  less: of('i32.less'),
  atLeast: of('i32.atLeast'),
  and: of('i32.and'),
  min: of('i32.min'),
};

/** Whole vectors, whatever they hold. */
export const bits = {
  load: (address: Code, offset: number): Code => instruction('bits.load', [address], offset),
  store: (address: Code, offset: number, value: Code): Code => instruction('bits.store', [address, value], offset),
  /** A hint that this place will be used soon. It need not exist. */
  prefetch: (address: Code, offset: number): Code => instruction('bits.prefetch', [address], offset),
  zero: instruction('bits.zero', []),
  not: (a: Code): Code => instruction('bits.not', [a]),
  and: of('bits.and'),
  andNot: of('bits.andNot'),
  or: of('bits.or'),
  select: (ifSet: Code, ifClear: Code, mask: Code): Code => instruction('bits.select', [ifSet, ifClear, mask]),
  anyTrue: (a: Code): Code => instruction('bits.anyTrue', [a]),
};

/** Vectors of 32-bit integers. In f64, only the lower half of them converts to and from floats. */
export const words = {
  splat: (value: Code): Code => instruction('words.splat', [value]),
  of: (values: Code[]): Code => instruction('words.of', values),
  lane: (vector: Code, lane: number): Code => instruction('words.lane', [vector], lane),
  /** value, value + 1, ... */
  from: (value: Code): Code => words.add(words.splat(value), instruction('words.laneNumbers', [])),
  differ: of('words.differ'),
  add: of('words.add'),
  subtract: of('words.subtract'),
  multiply: of('words.multiply'),
  maxUnsigned: of('words.maxUnsigned'),
};

export const when = (condition: Code, body: Code): Code => instruction('when', [condition, body]);
/** The body runs at least once. */
export const repeat = (body: Code, goesOn: Code): Code => instruction('repeat', [body, goesOn]);
export const call = (routine: Routine, ...operands: Code[]): Code => instruction('call', operands, 0, routine);

export type Type = 'i32' | 'vector';

export interface Local {
  readonly get: Code;
  set(value: Code): Code;
}

/** A routine's variables. The parameters come first. */
export class Locals {
  readonly types: Type[] = [];
  readonly parameters: readonly Local[];

  constructor(parameterCount: number, type: Type = 'i32') {
    this.parameters = Array.from({ length: parameterCount }, () => this.add(type));
  }

  add(type: Type): Local {
    const index = this.types.push(type) - 1;
    return { get: instruction('get', [], index), set: (value) => instruction('set', [value], index) };
  }
}

export interface Routine {
  readonly locals: Locals;
  readonly body: Code;
  /** A vector. */
  readonly result?: Code;
  readonly exportAs?: 'prepare' | 'tile';
}
