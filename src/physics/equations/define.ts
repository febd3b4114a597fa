import { CaseError, quote, suggest, type Path } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { Scalar, asNumber, scalar, type Operand } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { checkName } from '../../mesh/formulas/formula.js';
import type { Equation, Point } from '../model/equation.js';
import { mirroredVariables } from '../model/variables.js';
import { withRates } from '../sources/source.js';

type Values<Name extends string, Value = Scalar> = { readonly [Variable in Name]: Value };

/** Coordinates that the grid lacks are zero. */
export type Where = Values<'x' | 'y' | 'z' | 't'>;

/** U_t + div F(U) = S, in conserved variables. The functions are called once, on symbols, to record the formulas. */
export interface EquationDefinition<Name extends string> {
  readonly name: string;
  readonly variables: readonly Name[];
  flux(axis: number, state: Values<Name>, where: Where): NoInfer<Values<Name, Operand>>;
  /** A bound on the speed of every wave along the axis. Its sign is ignored. */
  speed(axis: number, state: Values<Name>, where: Where): Operand;
  source?(state: Values<Name>, where: Where): NoInfer<Partial<Values<Name, Operand>>>;
  /** Variables that must stay above zero. The guard keeps them so. */
  readonly positive?: readonly NoInfer<Name>[];
  /** For each axis, the variables that change sign across a wall. Without it there can be no wall. */
  readonly mirror?: readonly (readonly NoInfer<Name>[])[];
}

const MOST_VARIABLES = 32;

function checkNames({ variables, positive = [], mirror = [] }: EquationDefinition<string>, path: Path): void {
  if (!Array.isArray(variables) || variables.length < 1 || variables.length > MOST_VARIABLES) {
    throw new CaseError([...path, 'variables'], `expected a list of names. Give from 1 to ${MOST_VARIABLES}.`);
  }
  variables.forEach((name, place) =>
    checkName(name, ['type', ...variables.slice(0, place)], [...path, 'variables', place]),
  );
  for (const [key, names] of Object.entries({ positive, mirror: mirror.flat() })) {
    const stranger = names.find((name) => !variables.includes(name));
    if (stranger === undefined) continue;
    throw new CaseError([...path, key], `unknown variable ${quote(stranger)}. ${suggest(stranger, variables)}`);
  }
}

export function equationFrom(definition: EquationDefinition<string>, dimensions: number): Equation {
  const path = ['equation'];
  checkNames(definition, path);
  const { variables, positive = [], mirror = [], source } = definition;
  const inputs = (state: State, { position, time }: Point): [Values<string>, Where] => {
    const [x, y = scalar(0), z = scalar(0)] = position;
    return [Object.fromEntries(variables.map((name, index) => [name, state[index]])), { x, y, z, t: time }];
  };
  const checked = (value: unknown, ...key: string[]): Scalar => {
    if (value instanceof Scalar || Number.isFinite(value)) return asNumber(value as Operand);
    const remedy = 'Return a number or a Scalar, and use its methods (plus, times, ...) in place of operators.';
    throw new CaseError([...path, ...key], `the definition gave ${quote(value)}. ${remedy}`);
  };
  const rates = (state: State, point: Point): State => {
    const given = source?.(...inputs(state, point));
    return variables.map((name) => checked(given?.[name] ?? 0, 'source', name));
  };
  const equation: Equation = {
    name: definition.name,
    ...mirroredVariables(variables, mirror.slice(0, dimensions)),
    flux(axis, state, point) {
      const given = definition.flux(axis, ...inputs(state, point));
      return variables.map((name) => checked(given?.[name], 'flux', name));
    },
    speeds: (state, point) => ({
      drift: range(dimensions).map((axis) => checked(definition.speed(axis, ...inputs(state, point)), 'speed')),
      signal: scalar(0),
    }),
    constraints: (state) =>
      positive.map((variable) => ({
        variable,
        requirement: 'positive',
        holds: state[variables.indexOf(variable)].above(0),
      })),
  };
  return source ? withRates(equation, rates, variables) : equation;
}

/** An equation from `defineEquation`, to be given as a case's `equation`. */
export class UserEquation {
  /** @internal */
  constructor(private readonly definition: EquationDefinition<string>) {}

  /** @internal */
  create(dimensions: number): Equation {
    return equationFrom(this.definition, dimensions);
  }
}

/**
 * Defines a conservation law, which then compiles like a built-in one.
 *
 * ```ts
 * const traffic = defineEquation({
 *   name: 'traffic',
 *   variables: ['cars'],
 *   flux: (axis, { cars }) => ({ cars: cars.minus(cars.squared()) }),
 *   speed: (axis, { cars }) => cars.times(2).minus(1),
 * });
 * ```
 */
export function defineEquation<const Name extends string>(definition: EquationDefinition<Name>): UserEquation {
  checkNames(definition as EquationDefinition<string>, ['equation']);
  return new UserEquation(definition as EquationDefinition<string>);
}
