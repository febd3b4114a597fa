import { choose, type Entry } from '../../base/catalogue.js';
import { isMapping } from '../../base/schema.js';
import type { Equation, EquationContext } from '../model/equation.js';
import { withUserSource } from '../sources/source.js';
import { acoustics } from './acoustics.js';
import { advection } from './advection.js';
import { burgers } from './burgers.js';
import { custom } from './custom.js';
import { UserEquation } from './define.js';
import { elasticity } from './elasticity.js';
import { euler } from './euler.js';
import { isentropicEuler } from './isentropic-euler.js';
import { lagrangianEuler } from './lagrangian-euler.js';
import { navierStokes } from './navier-stokes.js';
import { shallowWater } from './shallow-water.js';

export const equations: readonly Entry<EquationContext, Equation>[] = [
  euler,
  navierStokes,
  lagrangianEuler,
  isentropicEuler,
  shallowWater,
  acoustics,
  elasticity,
  advection,
  burgers,
  custom,
];

/** Every named equation takes the option `source`. */
export function readEquation(value: unknown, context: EquationContext): Equation {
  const path = ['equation'];
  if (value instanceof UserEquation) return value.create(context.dimensions);
  if (!isMapping(value)) return choose(equations, value, context, path);
  const { source, ...rest } = value;
  const equation = choose(equations, rest, context, path);
  return source === undefined ? equation : withUserSource(equation, source, context.formula, [...path, 'source']);
}
