import * as z from 'zod/mini';
import type { Path } from '../../base/errors.js';
import { keys, read } from '../../base/schema.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { expressionOrFile } from '../../mesh/formulas/file-field.js';
import type { FormulaReader, Source } from '../../mesh/formulas/formula.js';
import type { Equation, Point, SourceStep } from '../model/equation.js';
import { pointFields } from '../model/fields.js';
import { filePlanes } from '../model/file-planes.js';

/** Integrates U_t = S(U) to second order. */
export function midpointRule(source: (state: State, point: Point) => State): SourceStep {
  return (state, point, dt) => {
    const advanced = (rates: State, time: Scalar): State =>
      state.map((value, index) => value.plus(rates[index].times(time)));
    return advanced(source(advanced(source(state, point), dt.times(0.5)), point), dt);
  };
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
  const step = midpointRule((state, point) => {
    const scope = Object.fromEntries([...fields].map(([name, field]) => [name, field(state, point)]));
    return rates.map((rate) => rate?.at(point, scope) ?? scalar(0));
  });
  const forced = equation.conserved.filter((name) => given.has(name));
  const bounded: SourceStep = (state, point, dt) => {
    const after = step(state, point, dt);
    return equation.afterSource?.(state, after, forced) ?? after;
  };
  const { coefficients } = planes;
  return { ...equation, coefficients, sources: [...(equation.sources ?? []), bounded], hasUserSource: true };
}
