/** As much of WebAssembly's binary format as the kernels need. */
import { range } from '../../base/lists.js';
import type { Code, Instruction, Opcode, Routine } from '../vector/code.js';
import { NARROW_BYTES, type Vectors } from '../vector/vectors.js';

/** Nested freely. Operands come before their instruction. */
type Bytes = number | readonly Bytes[];

const TYPE = { i32: 0x7f, vector: 0x7b } as const;
export const PAGE_BYTES = 2 ** 16;
export const MOST_PAGES = 2 ** 16;

function unsigned(value: number): Bytes {
  return value < 128 ? value : [(value % 128) + 128, unsigned(Math.floor(value / 128))];
}

function signed(value: number): Bytes {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

function flatten(nested: Bytes, bytes: number[] = []): number[] {
  if (typeof nested === 'number') bytes.push(nested);
  else for (let part = 0; part < nested.length; part++) flatten(nested[part], bytes);
  return bytes;
}

const list = (items: readonly Bytes[]): Bytes => [unsigned(items.length), items];
const text = (name: string): Bytes => list([...name].map((letter) => letter.charCodeAt(0)));
const sized = (bytes: Bytes): Bytes => list(flatten(bytes));
const simd = (opcode: number): Bytes => [0xfd, unsigned(opcode)];
const constant = (byteAt: (place: number) => number): Bytes => [simd(12), range(NARROW_BYTES).map(byteAt)];
const ZERO = constant(() => 0);

/** What follows the operands of the instructions that need nothing else. */
const PLAIN: Partial<Record<Opcode, Bytes>> = {
  'i32.add': 0x6a,
  'i32.subtract': 0x6b,
  'i32.multiply': 0x6c,
  'i32.divide': 0x6e,
  'i32.remainder': 0x70,
  'i32.less': 0x48,
  'i32.atLeast': 0x4e,
  'i32.and': 0x71,
  'bits.zero': ZERO,
  'bits.not': simd(77),
  'bits.and': simd(78),
  'bits.andNot': simd(79),
  'bits.or': simd(80),
  'bits.select': simd(82),
  'bits.anyTrue': simd(83),
  'words.splat': simd(17),
  'words.laneNumbers': constant((place) => (place % 4 ? 0 : place / 4)),
  'words.differ': simd(56),
  'words.add': simd(174),
  'words.subtract': simd(177),
  'words.multiply': simd(181),
  'words.maxUnsigned': simd(185),
};

/** Opcodes in f32 and in f64. */
const BY_PRECISION: Partial<Record<Opcode, readonly [number, number]>> = {
  'lanes.loadSplat': [9, 10],
  'lanes.equal': [65, 71],
  'lanes.differ': [66, 72],
  'lanes.less': [67, 73],
  'lanes.lessOrEqual': [69, 75],
  'lanes.gather': [86, 87],
  'lanes.scatter': [90, 91],
  'lanes.storeFirst': [90, 91],
  'lanes.floor': [104, 117],
  'lanes.shiftLeft': [171, 203],
  'lanes.shiftRight': [173, 205],
  'lanes.abs': [224, 236],
  'lanes.negate': [225, 237],
  'lanes.sqrt': [227, 239],
  'lanes.add': [228, 240],
  'lanes.subtract': [229, 241],
  'lanes.multiply': [230, 242],
  'lanes.divide': [231, 243],
  'lanes.min': [234, 246],
  'lanes.max': [235, 247],
  'lanes.toWords': [248, 252],
  'lanes.fromWords': [250, 254],
};

function encoderFor(routines: readonly Routine[], { bytes, precision }: Vectors): (code: Code) => Bytes {
  function encodeOne({ opcode, operands: given, number, detail }: Instruction): Bytes {
    const operands = given.map(encode);
    const [a, b] = operands;
    const pair = BY_PRECISION[opcode];
    const own = pair ? simd(pair[precision === 'f32' ? 0 : 1]) : (PLAIN[opcode] as Bytes);
    const at = (offset: number): Bytes => [0, unsigned(offset)];
    switch (opcode) {
      case 'get':
        return [0x20, unsigned(number)];
      case 'set':
        return [a, 0x21, unsigned(number)];
      case 'when':
        return [a, 0x04, 0x40, b, 0x0b];
      case 'repeat':
        return [0x03, 0x40, a, b, 0x0d, 0, 0x0b];
      case 'call':
        return [operands, 0x10, unsigned(routines.indexOf(detail as Routine))];
      case 'i32.constant':
        return [0x41, signed(number | 0)];
      case 'i32.load':
        return [a, 0x28, at(number)];
      case 'i32.min':
        return [a, b, a, b, PLAIN['i32.less'] as Bytes, 0x1b];
      case 'bits.load':
        return [a, simd(0), at(number)];
      case 'bits.store':
        return [a, b, simd(11), at(number)];
      case 'bits.prefetch':
        return [];
      case 'words.of':
        return [ZERO, operands.map((value, lane) => [value, simd(28), lane])];
      case 'words.lane':
        return [a, simd(27), number];
      case 'lanes.constant':
        return constant((place) => Number(((detail as bigint) >> BigInt(8 * (place % bytes))) & 255n));
      case 'lanes.first':
        return constant((place) => (place < number * bytes ? 255 : 0));
      case 'lanes.loadSplat':
        return [a, own, at(number)];
      case 'lanes.storeFirst':
        return range(detail as number).map((lane) => [a, b, own, at(number + lane * bytes), lane]);
      case 'lanes.gather':
        return operands.reduce((vector, address, lane) => [address, vector, own, at(number), lane], ZERO);
      case 'lanes.scatter':
        return operands.slice(1).map((address, lane) => [address, a, own, at(number), lane]);
      case 'lanes.shiftLeft':
      case 'lanes.shiftRight':
        return [a, 0x41, signed(number), own];
      // With the operands swapped, these are WebAssembly's pseudo-extrema, and one machine instruction each.
      case 'lanes.min':
      case 'lanes.max':
        return [b, a, own];
      default:
        return [operands, own];
    }
  }
  const encode = (code: Code): Bytes => ('opcode' in code ? encodeOne(code) : code.map(encode));
  return encode;
}

/** A module that imports `env.memory`. The vectors must be narrow. */
export function encodeModule(
  routines: readonly Routine[],
  vectors: Vectors,
  isShared: boolean,
): Uint8Array<ArrayBuffer> {
  const encode = encoderFor(routines, vectors);
  const section = (id: number, items: readonly Bytes[]): Bytes => [id, sized(list(items))];
  const types = routines.map(({ locals, result }) => [
    0x60,
    list(locals.parameters.map((_, place) => TYPE[locals.types[place]])),
    list(result ? [TYPE.vector] : []),
  ]);
  const numbers = routines.map((_, place) => unsigned(place));
  const memory = [text('env'), text('memory'), 2, isShared ? [3, 0, unsigned(MOST_PAGES)] : [0, 0]];
  const exported = routines.flatMap(({ exportAs }, place) => (exportAs ? [[text(exportAs), 0, numbers[place]]] : []));
  const bodies = routines.map(({ locals, body, result = [] }) => {
    const variables = locals.types.slice(locals.parameters.length).map((type) => [1, TYPE[type]]);
    return sized([list(variables), encode([body, result]), 0x0b]);
  });
  return Uint8Array.from(
    flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, types),
      section(2, [memory]),
      section(3, numbers),
      section(7, exported),
      section(10, bodies),
    ]),
  );
}
