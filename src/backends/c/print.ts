import type { Code, Instruction, Opcode, Routine } from '../vector/code.js';
import type { Vectors } from '../vector/vectors.js';
import { preludeFor } from './prelude.js';

type Spelling = (operands: readonly string[], number: number, detail: Instruction['detail']) => string;

const TYPES = { i32: 'Index', vector: 'Vector' } as const;

const infix =
  (symbol: string, cast = ''): Spelling =>
  ([a, b]) =>
    `(${cast}${a} ${symbol} ${cast}${b})`;
const asVector =
  (spell: Spelling): Spelling =>
  (...given) =>
    `(Vector)${spell(...given)}`;
const named =
  (name: string): Spelling =>
  (operands) =>
    `${name}(${operands.join(', ')})`;
const at = (type: string, address: string, offset: number): string => `*(${type} *)(memory + ${address} + ${offset})`;

/** Statements end in their own semicolon. Every expression binds at least as tightly as a cast. */
const SPELLINGS: Record<Exclude<Opcode, 'call'>, Spelling> = {
  get: (_, index) => `v${index}`,
  set: ([value], index) => `v${index} = ${value};\n`,
  when: ([condition, body]) => `if (${condition}) {\n${body}}\n`,
  repeat: ([body, goesOn]) => `do {\n${body}} while (${goesOn});\n`,
  'i32.constant': (_, value) => `(${value}LL)`,
  'i32.load': ([address], offset) => `(Index)${at('unsigned', address, offset)}`,
  'i32.add': infix('+'),
  'i32.subtract': infix('-'),
  'i32.multiply': infix('*'),
  'i32.divide': ([a, b]) => `(Index)((unsigned)${a} / (unsigned)${b})`,
  'i32.remainder': ([a, b]) => `(Index)((unsigned)${a} % (unsigned)${b})`,
  'i32.less': infix('<'),
  'i32.atLeast': infix('>='),
  'i32.and': infix('&'),
  'i32.min': named('least'),
  'bits.load': ([address], offset) => at('Unaligned', address, offset),
  'bits.store': ([address, value], offset) => `${at('Unaligned', address, offset)} = ${value};\n`,
  'bits.prefetch': ([address], offset) => `__builtin_prefetch(&${at('char', address, offset)});\n`,
  'bits.zero': () => 'pattern(0)',
  'bits.not': ([a]) => `(Vector)~(Bits)${a}`,
  'bits.and': asVector(infix('&', '(Bits)')),
  'bits.andNot': asVector(infix('& ~', '(Bits)')),
  'bits.or': asVector(infix('|', '(Bits)')),
  'bits.select': named('choose'),
  'bits.anyTrue': named('anyTrue'),
  'words.splat': ([value]) => `(Vector)((Words){0} + (unsigned)${value})`,
  'words.of': (values) => `(Vector)(Words){${values.join(', ')}}`,
  'words.lane': ([vector], lane) => `(Index)(int)((Words)${vector})[${lane}]`,
  'words.laneNumbers': named('laneNumbers'),
  'words.differ': asVector(infix('!=', '(Words)')),
  'words.add': asVector(infix('+', '(Words)')),
  'words.subtract': asVector(infix('-', '(Words)')),
  'words.multiply': asVector(infix('*', '(Words)')),
  'words.maxUnsigned': named('maxUnsigned'),
  'lanes.constant': (_, __, lane) => `pattern(0x${(lane as bigint).toString(16)}ULL)`,
  'lanes.first': (_, count) => `first(${count})`,
  'lanes.loadSplat': ([address], offset) => `splat(${at('Float', address, offset)})`,
  'lanes.storeFirst': ([address, value], offset, count) =>
    `{ Vector all = ${value}; __builtin_memcpy(&${at('char', address, offset)}, &all, ${count as number} * sizeof(Float)); }\n`,
  'lanes.gather': (addresses, offset) => `(Vector){${addresses.map((each) => at('Float', each, offset)).join(', ')}}`,
  'lanes.scatter': ([value, ...addresses], offset) =>
    addresses.map((address, lane) => `${at('Float', address, offset)} = (${value})[${lane}];\n`).join(''),
  'lanes.shiftLeft': ([a], places) => `(Vector)((Bits)${a} << ${places})`,
  'lanes.shiftRight': ([a], places) => `(Vector)((Bits)${a} >> ${places})`,
  'lanes.add': infix('+'),
  'lanes.subtract': infix('-'),
  'lanes.multiply': infix('*'),
  'lanes.divide': infix('/'),
  'lanes.min': named('minimum'),
  'lanes.max': named('maximum'),
  'lanes.negate': ([a]) => `(-${a})`,
  'lanes.abs': ([a]) => `(Vector)((Bits)${a} & ~SIGN)`,
  'lanes.floor': named('roundDown'),
  'lanes.sqrt': named('root'),
  'lanes.equal': asVector(infix('==')),
  'lanes.differ': asVector(infix('!=')),
  'lanes.less': asVector(infix('<')),
  'lanes.lessOrEqual': asVector(infix('<=')),
  'lanes.toWords': named('toWords'),
  'lanes.fromWords': named('fromWords'),
};

/**
 * C for routines that each come after those they call. All take the memory's address before their own parameters.
 * Only fixed words and numbers are printed: routines hold no text.
 */
export function printC(routines: readonly Routine[], vectors: Vectors): string {
  const nameOf = (routine: Routine): string => routine.exportAs ?? `routine${routines.indexOf(routine)}`;
  const print = (code: Code): string => {
    if (!('opcode' in code)) return code.map(print).join('');
    const operands = code.operands.map(print);
    if (code.opcode !== 'call') return SPELLINGS[code.opcode](operands, code.number, code.detail);
    const called = code.detail as Routine;
    return `${nameOf(called)}(${['memory', ...operands].join(', ')})${called.result ? '' : ';\n'}`;
  };
  const functions = routines.map((routine) => {
    const { locals, body, result, exportAs } = routine;
    const variables = locals.types.map((type, index) => `${TYPES[type]} v${index}`);
    const parameters = ['char *memory', ...variables.splice(0, locals.parameters.length)];
    return [
      `${exportAs ? '' : 'static '}${result ? 'Vector' : 'void'} ${nameOf(routine)}(${parameters.join(', ')}) {`,
      variables.map((variable) => `${variable};`).join(' '),
      `${print(body)}${result ? `return ${print(result)};\n` : ''}}\n`,
    ].join('\n');
  });
  return [preludeFor(vectors), ...functions].join('\n');
}
