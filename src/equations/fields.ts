import type { Scalar } from '../expression/scalar.js';
import type { Space } from '../plan/space.js';
import type { Field } from '../operators/field.js';
import type { Equation } from './equation.js';

export function primitiveNames(equation: Equation): string[] {
  return equation.primitives.map(({ name }) => name);
}

/** Every field that can be read: primitive variables first. */
export function fieldNames(equation: Equation): string[] {
  return [...new Set([...primitiveNames(equation), ...equation.conserved])];
}

export function fieldValue({ equation }: Space, name: string, u: Field): Scalar {
  const primitive = primitiveNames(equation).indexOf(name);
  return primitive >= 0 ? equation.toPrimitive(u.values)[primitive] : u.values[equation.conserved.indexOf(name)];
}
