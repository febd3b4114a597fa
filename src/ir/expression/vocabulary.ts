import * as math from './functions.js';
import { apply, scalar, type Scalar } from './scalar.js';

type Binary = (a: Scalar, b: Scalar) => Scalar;

export const COMPARISON = 4;
export const PREFIX = 7;

/** Operators between two values, with their binding power. */
export const binaryOperators: ReadonlyMap<string, readonly [number, Binary]> = new Map<string, [number, Binary]>([
  ['||', [1, (a, b) => a.or(b)]],
  ['&&', [2, (a, b) => a.and(b)]],
  ['==', [3, (a, b) => apply('equal', a, b)]],
  ['!=', [3, (a, b) => apply('equal', a, b).not()]],
  ['<', [COMPARISON, (a, b) => a.below(b)]],
  ['>', [COMPARISON, (a, b) => a.above(b)]],
  ['<=', [COMPARISON, (a, b) => a.atMost(b)]],
  ['>=', [COMPARISON, (a, b) => a.atLeast(b)]],
  ['+', [5, (a, b) => a.plus(b)]],
  ['-', [5, (a, b) => a.minus(b)]],
  ['*', [6, (a, b) => a.times(b)]],
  ['/', [6, (a, b) => a.over(b)]],
  ['^', [PREFIX + 1, math.pow]],
  ['**', [PREFIX + 1, math.pow]],
]);

export interface CaseFunction {
  /** The number of arguments; `many` is two or more. */
  readonly arity: number | 'many';
  readonly call: (...values: Scalar[]) => Scalar;
}

const one = (call: (x: Scalar) => Scalar): CaseFunction => ({ arity: 1, call });
const cosineOfArcsine = (x: Scalar): Scalar => math.sqrt(scalar(1).minus(x).times(x.plus(1)));
// Some drivers give a negative number a finite logarithm. Its root is NaN, which stops the run as on the CPU.
const log = (x: Scalar): Scalar => math.select(x.below(0), math.sqrt(x), math.log(x));
const cosh = (x: Scalar): Scalar => math.mean(math.exp(x), math.exp(x.negated()));

export const caseFunctions: ReadonlyMap<string, CaseFunction> = new Map(
  Object.entries<CaseFunction>({
    abs: one(math.abs),
    sign: one(math.sign),
    sqrt: one(math.sqrt),
    exp: one(math.exp),
    log: one(log),
    log2: one((x) => log(x).over(Math.LN2)),
    log10: one((x) => log(x).over(Math.LN10)),
    sin: one(math.sin),
    cos: one(math.cos),
    tan: one((x) => math.sin(x).over(math.cos(x))),
    asin: one((x) => math.atan2(x, cosineOfArcsine(x))),
    acos: one((x) => math.atan2(cosineOfArcsine(x), x)),
    atan: one((x) => math.atan2(x, 1)),
    sinh: one((x) => math.tanh(x).times(cosh(x))),
    cosh: one(cosh),
    tanh: one(math.tanh),
    floor: one(math.floor),
    ceil: one((x) => math.floor(x.negated()).negated()),
    round: one((x) => math.floor(x.plus(0.5))),
    atan2: { arity: 2, call: math.atan2 },
    pow: { arity: 2, call: math.pow },
    mod: { arity: 2, call: (x, period) => x.minus(math.floor(x.over(period)).times(period)) },
    clamp: { arity: 3, call: math.clamp },
    min: { arity: 'many', call: math.min },
    max: { arity: 'many', call: math.max },
    hypot: { arity: 'many', call: math.hypot },
  }),
);
