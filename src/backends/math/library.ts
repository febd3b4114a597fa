/**
 * The functions that processors have no instruction for. Each is written once, from operations that round alike
 * everywhere, so all back ends on the CPU give the same bits.
 */
import type { Node } from '../../ir/expression/node.js';
import type { OperationName } from '../../ir/expression/operations.js';
import { formulasFor, type Writer } from './arithmetic.js';
import { exp, isMildExponent, log, mildPow, pow, tanh } from './exponential.js';
import { atan2, cos, sin } from './trigonometric.js';

const FUNCTIONS = { exp, log, pow, mildPow, sin, cos, tanh, atan2 };

export type FunctionName = keyof typeof FUNCTIONS;
export type MathName = FunctionName & OperationName;

export function isMathName(name: OperationName): name is MathName {
  return name in FUNCTIONS;
}

export function functionFor(name: MathName, operands: Node['operands']): FunctionName {
  const exponent = operands.at(-1)?.node;
  return name === 'pow' && exponent?.kind === 'constant' && isMildExponent(exponent.value) ? 'mildPow' : name;
}

/** Returns the result. */
export function writeFunction<Value>(name: FunctionName, writer: Writer<Value>, [a, b]: readonly Value[]): Value {
  return FUNCTIONS[name](formulasFor(writer), a, b);
}
