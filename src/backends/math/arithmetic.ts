import { formats, type Precision } from '../../base/precision.js';

type Ordinary =
  | ('add' | 'subtract' | 'multiply' | 'divide' | 'negate' | 'min' | 'max' | 'abs' | 'floor')
  | ('less' | 'lessOrEqual' | 'equal' | 'and' | 'or' | 'select');

/**
 * Operations on the bits of a float, all exact. For a normal x > 0, x = mantissa(x) 2^exponent(x) with the mantissa in
 * [1, 2). `twoTo` takes the exponent of a normal number. `head` keeps the leading half of the digits, so that the
 * product of two heads is exact. `withSign(a, b)` gives a >= 0 the sign of b.
 */
export type Primitive = Ordinary | 'exponent' | 'mantissa' | 'twoTo' | 'head' | 'withSign';

/** How a back end writes a function of floats. `Value` is its name for a number or a condition. */
export interface Writer<Value> {
  readonly precision: Precision;
  constant(value: number): Value;
  apply(name: Primitive, operands: readonly Value[]): Value;
  /** The same as select(condition, rare(), usual), but it may skip the work of `rare`. */
  rarely(condition: Value, usual: Value, rare: () => Value): Value;
}

/** Bits after the point, the exponent's bias, and the digits that a head has. */
export const LAYOUTS = {
  f32: { fraction: 23, bias: 127, headDigits: 12 },
  f64: { fraction: 52, bias: 1023, headDigits: 26 },
} as const;

export type Formulas<Value> = Record<Primitive, (...operands: (Value | number)[]) => Value> &
  (typeof LAYOUTS)[Precision] & {
    readonly precision: Precision;
    readonly rarely: Writer<Value>['rarely'];
    /** NaN stays NaN. */
    clamp(value: Value, bound: number): Value;
    nearest(value: Value): Value;
    /** The sum of coefficient(k) x^k, until its terms at x = `largest` no longer count beside `beside`. */
    series(x: Value, largest: number, beside: number, coefficient: (k: number) => number): Value;
  };

const PRIMITIVES: readonly Primitive[] = [
  ...(['add', 'subtract', 'multiply', 'divide', 'negate', 'min', 'max', 'abs', 'floor'] as const),
  ...(['less', 'lessOrEqual', 'equal', 'and', 'or', 'select'] as const),
  ...(['exponent', 'mantissa', 'twoTo', 'head', 'withSign'] as const),
];

export function formulasFor<Value>(writer: Writer<Value>): Formulas<Value> {
  const { precision } = writer;
  const { round, roundoff } = formats[precision];
  const lift = (operand: Value | number): Value =>
    typeof operand === 'number' ? writer.constant(round(operand)) : operand;
  const primitives = Object.fromEntries(
    PRIMITIVES.map((name) => [name, (...operands: (Value | number)[]) => writer.apply(name, operands.map(lift))]),
  ) as Pick<Formulas<Value>, Primitive>;
  const { add, multiply, floor, min, max } = primitives;
  return {
    ...primitives,
    ...LAYOUTS[precision],
    precision,
    rarely: (...given) => writer.rarely(...given),
    clamp: (value, bound) => min(bound, max(-bound, value)),
    nearest: (value) => floor(add(value, 0.5)),
    series(x, largest, beside, coefficient) {
      let count = 2;
      while (Math.abs(coefficient(count)) * largest ** count > (beside * roundoff) / 8) count++;
      // Horner's rule in x^2 on pairs of terms, which halves the chain of operations that wait for each other.
      const square = multiply(x, x);
      const from = (k: number): Value | number => {
        if (k === count - 1) return coefficient(k);
        const pair = add(multiply(x, coefficient(k + 1)), coefficient(k));
        return k === count - 2 ? pair : add(multiply(from(k + 2), square), pair);
      };
      return from(0) as Value;
    },
  };
}

export function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}
