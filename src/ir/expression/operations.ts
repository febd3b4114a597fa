type Spelling = (...operands: string[]) => string;

/** One scalar operation: what it means, and how each back end spells it. */
export interface Operation {
  /** Conditions are 0 and 1 here. */
  readonly evaluate: (a: number, b: number, c: number) => number;
  readonly js: Spelling;
  readonly wgsl: Spelling;
  /** How many leading operands are conditions. */
  readonly conditions?: number;
  readonly yieldsCondition?: boolean;
  readonly commutes?: boolean;
  /** The result needs no rounding. */
  readonly exact?: boolean;
}

function infix(symbol: string, evaluate: Operation['evaluate'], traits: Partial<Operation> = {}): Operation {
  const spell: Spelling = (a, b) => `${a} ${symbol} ${b}`;
  return { evaluate, js: spell, wgsl: spell, ...traits };
}

function call(name: string): Spelling {
  return (...operands) => `${name}(${operands.join(', ')})`;
}

type MathName = {
  [Name in keyof Math]: Math[Name] extends (a: number, b: number) => number ? Name : never;
}[keyof Math];

/** Names with `precise_` are in shaders/math-library.ts. */
function library(name: MathName, wgslName: string = name, traits: Partial<Operation> = {}): Operation {
  return { evaluate: Math[name], js: call(`Math.${name}`), wgsl: call(wgslName), ...traits };
}

function extremum(name: 'min' | 'max', symbol: string, evaluate: Operation['evaluate']): Operation {
  // Math.min and Math.max are several times slower, for their care of NaN and -0.
  return { evaluate, js: (a, b) => `${a} ${symbol} ${b} ? ${a} : ${b}`, wgsl: call(name), exact: true };
}

const test = { yieldsCondition: true, exact: true };
const logic = { ...test, conditions: 2, commutes: true };

const table = {
  add: infix('+', (a, b) => a + b, { commutes: true }),
  subtract: infix('-', (a, b) => a - b),
  multiply: infix('*', (a, b) => a * b, { commutes: true }),
  divide: infix('/', (a, b) => a / b),
  negate: { evaluate: (a) => -a, js: (a) => `-${a}`, wgsl: (a) => `-${a}`, exact: true },
  min: extremum('min', '<', (a, b) => (a < b ? a : b)),
  max: extremum('max', '>', (a, b) => (a > b ? a : b)),
  abs: library('abs', 'abs', { exact: true }),
  sign: library('sign', 'sign', { exact: true }),
  floor: library('floor', 'floor', { exact: true }),
  sqrt: library('sqrt'),
  exp: library('exp'),
  log: library('log'),
  pow: library('pow', 'precise_pow'),
  sin: library('sin', 'precise_sin'),
  cos: library('cos', 'precise_cos'),
  tanh: library('tanh', 'precise_tanh'),
  atan2: library('atan2', 'precise_atan2'),
  less: infix('<', (a, b) => Number(a < b), test),
  lessOrEqual: infix('<=', (a, b) => Number(a <= b), test),
  equal: infix('==', (a, b) => Number(a === b), { ...test, commutes: true }),
  // WGSL's && and || branch; & and | do not.
  and: infix('&&', (a, b) => a * b, { ...logic, wgsl: (a, b) => `${a} & ${b}` }),
  or: infix('||', (a, b) => Math.max(a, b), { ...logic, wgsl: (a, b) => `${a} | ${b}` }),
  not: { ...test, conditions: 1, evaluate: (a) => 1 - a, js: (a) => `!${a}`, wgsl: (a) => `!${a}` },
  finite: {
    ...test,
    evaluate: (a) => Number(Number.isFinite(a)),
    js: (a) => `${a} - ${a} === 0`,
    // A shader compiler may assume that no float is NaN. It cannot see through a mask that comes as data.
    wgsl: (a) => `(bitcast<u32>(${a}) & clock.exponent_bits) != clock.exponent_bits`,
  },
  select: {
    conditions: 1,
    exact: true,
    evaluate: (condition, a, b) => (condition ? a : b),
    js: (condition, a, b) => `${condition} ? ${a} : ${b}`,
    wgsl: (condition, a, b) => `select(${b}, ${a}, ${condition})`,
  },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof table;
export const operations: Readonly<Record<OperationName, Operation>> = table;
