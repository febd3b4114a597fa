import type { OperationName } from '../../ir/expression/operations.js';

/** An operation's derivative with respect to its operand at `place`. */
type Partial = (place: number, a: number, b: number, result: number) => number;

/** Where two operands tie, either may win after a disturbance, and each counts by half. */
const extremum: Partial = (place, a, b, result) =>
  Math.abs(a - b) <= 1e-9 * Math.abs(result) ? 0.5 : Number(result === (place ? b : a));

/** Operations that are not listed are piecewise constant. */
export const partials: { readonly [Name in OperationName]?: Partial } = {
  add: () => 1,
  subtract: (place) => (place ? -1 : 1),
  multiply: (place, a, b) => (place ? a : b),
  divide: (place, _, b, result) => (place ? -result : 1) / b,
  negate: () => -1,
  min: extremum,
  max: extremum,
  abs: (_, a) => Math.sign(a),
  sqrt: (_place, _a, _b, result) => 0.5 / result,
  exp: (_place, _a, _b, result) => result,
  log: (_, a) => 1 / a,
  pow: (place, a, b, result) => (place ? result * Math.log(a) : b * a ** (b - 1)),
  sin: (_, a) => Math.cos(a),
  cos: (_, a) => -Math.sin(a),
  tanh: (_place, _a, _b, result) => 1 - result ** 2,
  atan2: (place, y, x) => (place ? -y : x) / (x * x + y * y),
  select: (place, condition) => Number(place === (condition ? 1 : 2)),
};
