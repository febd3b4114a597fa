import type { OperationName } from './operations.js';
import { apply, asNumber, constantOf, scalar, type Operand, type Scalar } from './scalar.js';

const unary =
  (name: OperationName) =>
  (value: Operand): Scalar =>
    apply(name, value);

const folded =
  (name: OperationName) =>
  (...values: Operand[]): Scalar =>
    values.map(asNumber).reduce((a, b) => apply(name, a, b));

export const abs = unary('abs');
export const sign = unary('sign');
export const floor = unary('floor');
export const sqrt = unary('sqrt');
export const exp = unary('exp');
export const log = unary('log');
export const sin = unary('sin');
export const cos = unary('cos');
export const tanh = unary('tanh');
export const isFinite = unary('finite');
export const min = folded('min');
export const max = folded('max');

export function atan2(y: Operand, x: Operand): Scalar {
  return apply('atan2', y, x);
}

/** Both values are computed; the condition picks one. */
export function select(condition: Operand, ifTrue: Operand, ifFalse: Operand): Scalar {
  return apply('select', condition, ifTrue, ifFalse);
}

export function selectEach(condition: Operand, ifTrue: readonly Scalar[], ifFalse: readonly Scalar[]): Scalar[] {
  return ifTrue.map((value, place) => select(condition, value, ifFalse[place]));
}

export function clamp(value: Operand, lowest: Operand, highest: Operand): Scalar {
  return min(max(value, lowest), highest);
}

export function pow(base: Operand, exponent: Operand): Scalar {
  const power = constantOf(scalar(exponent));
  if (power === 0.5) return sqrt(base);
  if (power === undefined || !Number.isInteger(power) || Math.abs(power) > 16) return apply('pow', base, exponent);
  if (power <= 0) return power === 0 ? scalar(1) : scalar(1).over(pow(base, -power));
  return pow(base, power >> 1)
    .squared()
    .times(power & 1 ? base : 1);
}

export function sum(terms: readonly Operand[]): Scalar {
  return terms.reduce<Scalar>((total, term) => total.plus(term), scalar(0));
}

export function dot(a: readonly Scalar[], b: readonly Operand[]): Scalar {
  return sum(a.map((value, index) => value.times(b[index])));
}

/** The Euclidean length. */
export function hypot(...parts: Operand[]): Scalar {
  return parts.length === 1 ? abs(parts[0]) : sqrt(dot(parts.map(scalar), parts));
}

export function mean(a: Scalar, b: Scalar): Scalar {
  return a.plus(b).times(0.5);
}

/** The value nearer to zero if the two agree in sign, and otherwise zero. */
export function minmod(a: Scalar, b: Scalar): Scalar {
  return max(min(a, b), min(max(a, b), 0));
}

export function any(conditions: readonly Scalar[]): Scalar {
  return conditions.reduce((a, b) => a.or(b), scalar(1).not());
}
