import * as z from 'zod/mini';
import type { Path } from '../../base/errors.js';
import { keys, read } from '../../base/schema.js';
import { asNumber, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { expressionOrFile } from '../../mesh/formulas/file-field.js';
import type { FormulaReader, Source } from '../../mesh/formulas/formula.js';
import type { Equation, Point, SourceStep, UserSource } from '../model/equation.js';
import { pointFields } from '../model/fields.js';
import { filePlanes } from '../model/file-planes.js';

export function advanced(state: State, rates: State, time: Scalar): State {
  return state.map((value, variable) => value.plus(rates[variable].times(time)));
}

/** Integrates U_t = S(U) to second order. */
export function midpointRule(source: (state: State, point: Point) => State): SourceStep {
  return (state, point, dt) => advanced(state, source(advanced(state, source(state, point), dt.times(0.5)), point), dt);
}

/** The equation with one more source, which has these rates. It acts on the `forced` variables. */
export function withRates(equation: Equation, rates: UserSource['rates'], forced: readonly string[]): Equation {
  const bounded: UserSource['bounded'] = (before, after) => equation.afterSource?.(before, after, forced) ?? after;
  const step: SourceStep = (state, point, dt) => bounded(state, midpointRule(rates)(state, point, dt));
  const userSource = { equation, rates, bounded, step };
  return { ...equation, sources: [...(equation.sources ?? []), step], userSource };
}

/** Adds a case's source: for some conserved variables, their rates of change as expressions of the fields. */
export function withUserSource(equation: Equation, value: unknown, formula: FormulaReader, path: Path): Equation {
  const shape = Object.fromEntries(equation.conserved.map((name) => [name, z.optional(expressionOrFile)]));
  const given = new Map(Object.entries(read(keys(shape), value, path) as Record<string, Source>));
  const fields = pointFields(equation);
  const planes = filePlanes(formula, equation.coefficients);
  const rates = equation.conserved.map((name) => {
    const source = given.get(name);
    return source === undefined ? undefined : planes.read(source, [...path, name], [...fields.keys()]);
  });
  const ratesAt: UserSource['rates'] = (state, point) => {
    const scope = Object.fromEntries([...fields].map(([name, field]) => [name, field(state, point)]));
    return rates.map((rate) => asNumber(rate?.at(point, scope) ?? 0));
  };
  const forced = equation.conserved.filter((name) => given.has(name));
  return withRates({ ...equation, coefficients: planes.coefficients }, ratesAt, forced);
}
