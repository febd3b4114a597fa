import { range } from '../../../base/lists.js';
import { parameter } from '../../../ir/expression/scalar.js';
import type { Equation } from '../../../physics/model/equation.js';
import type { SchemeContext } from '../../step/scheme.js';

/**
 * Whether the equation is a system whose waves move at its drift, and at that plus and minus its signal speed, and at
 * no other. Any function of its Jacobian is then a quadratic in it.
 */
export function hasThreeSpeeds({ equation, dimensions }: SchemeContext): boolean {
  if (isScalar(equation) || !equation.waves) return false;
  const unknowns = (count: number): ReturnType<typeof parameter>[] => range(count).map(() => parameter('unknown', 1));
  const [time] = unknowns(1);
  const point = { position: unknowns(dimensions), time, coefficients: unknowns(equation.coefficients.length) };
  const side = { state: unknowns(equation.conserved.length), point };
  return new Set(equation.waves(0, side, side).waves.map(({ speed }) => speed)).size <= 3;
}

export function isScalar({ conserved }: Equation): boolean {
  return conserved.length === 1;
}
