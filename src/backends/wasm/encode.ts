/** As much of WebAssembly's binary format as the kernels need. */

/** Bytes, nested freely. Operands come before their instruction. */
export type Code = number | readonly Code[];

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
export const PAGE_BYTES = 2 ** 16;
export const MOST_PAGES = 2 ** 16;

export function unsigned(value: number): Code {
  return value < 128 ? value : [(value % 128) + 128, unsigned(Math.floor(value / 128))];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (let part = 0; part < code.length; part++) flatten(code[part], bytes);
  return bytes;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const text = (name: string): Code => list([...name].map((letter) => letter.charCodeAt(0)));
const sized = (code: Code): Code => list(flatten(code));

const binary =
  (opcode: number) =>
  (a: Code, b: Code): Code => [a, b, opcode];

/** Arithmetic wraps, so a constant may be a negative number or an address beyond 2^31. */
export const i32 = {
  constant: (value: number): Code => [0x41, signed(value | 0)],
  load: (address: number): Code => [i32.constant(0), 0x28, 2, unsigned(address)],
  plus: (a: Code, value: number): Code => (value ? i32.add(a, i32.constant(value)) : a),
  times: (a: Code, value: number): Code => [a, i32.constant(value), 0x6c],
  over: (a: Code, value: number): Code => [a, i32.constant(value), 0x6e],
  modulo: (a: Code, value: number): Code => [a, i32.constant(value), 0x70],
  add: binary(0x6a),
  subtract: binary(0x6b),
  multiply: binary(0x6c),
  divide: binary(0x6e),
  remainder: binary(0x70),
  less: binary(0x48),
  atLeast: binary(0x4e),
  and: binary(0x71),
  min: (a: Code, b: Code): Code => [a, b, i32.less(a, b), 0x1b],
};

export const when = (condition: Code, body: Code): Code => [condition, 0x04, 0x40, body, 0x0b];
/** The body runs at least once. */
export const repeat = (body: Code, goesOn: Code): Code => [0x03, 0x40, body, goesOn, 0x0d, 0, 0x0b];
export const call = (index: number, ...operands: Code[]): Code => [operands, 0x10, unsigned(index)];

export interface Local {
  readonly get: Code;
  set(value: Code): Code;
}

/** A function's variables. The parameters come first, and are all i32. */
export class Locals {
  readonly parameters: readonly Local[];
  readonly types: number[] = [];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => Locals.at(index));
  }

  add(type: number): Local {
    return Locals.at(this.parameters.length + this.types.push(type) - 1);
  }

  private static at(index: number): Local {
    return { get: [0x20, unsigned(index)], set: (value) => [value, 0x21, unsigned(index)] };
  }
}

/** A function that returns nothing. */
export interface Routine {
  readonly locals: Locals;
  readonly body: Code;
  readonly exportAs?: string;
}

export interface MathImport {
  readonly name: string;
  readonly arity: number;
}

/** A module that imports `env.memory` and functions of `Math`. The imports are numbered first, then the routines. */
export function encodeModule(
  imports: readonly MathImport[],
  routines: readonly Routine[],
  isShared: boolean,
): Uint8Array<ArrayBuffer> {
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const types = [
    ...imports.map(({ arity }) => [0x60, list(Array<number>(arity).fill(TYPE.f64)), list([TYPE.f64])]),
    ...routines.map(({ locals }) => [0x60, list(locals.parameters.map(() => TYPE.i32)), list([])]),
  ];
  const numbers = routines.map((_, place) => unsigned(imports.length + place));
  const memory = [text('env'), text('memory'), 2, isShared ? [3, 0, unsigned(MOST_PAGES)] : [0, 0]];
  const exported = routines.flatMap(({ exportAs }, place) => (exportAs ? [[text(exportAs), 0, numbers[place]]] : []));
  const bodies = routines.map(({ locals, body }) => sized([list(locals.types.map((type) => [1, type])), body, 0x0b]));
  return Uint8Array.from(
    flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, types),
      section(2, [...imports.map(({ name }, place) => [text('Math'), text(name), 0, unsigned(place)]), memory]),
      section(3, numbers),
      section(7, exported),
      section(10, bodies),
    ]),
  );
}
