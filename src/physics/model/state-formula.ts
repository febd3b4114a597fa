import * as z from 'zod/mini';
import type { Path } from '../../base/errors.js';
import { keys, read } from '../../base/schema.js';
import { parameter } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { expressionOrFile } from '../../mesh/formulas/file-field.js';
import type { FormulaReader, Source } from '../../mesh/formulas/formula.js';
import type { Equation, Point } from './equation.js';

/** A state that a case gives by its primitive variables. */
export interface StateFormula {
  readonly path: Path;
  readonly variesInTime: boolean;
  primitivesAt(point: Point): State;
}

export function readStateFormula(
  value: unknown,
  equation: Pick<Equation, 'primitives' | 'coefficients'>,
  formula: FormulaReader,
  path: Path,
): StateFormula {
  const shape = equation.primitives.map(({ name, fallback }) => [
    name,
    fallback === undefined ? expressionOrFile : z._default(expressionOrFile, fallback),
  ]);
  const sources = read(keys(Object.fromEntries(shape)), value, path) as Record<string, Source>;
  const names = equation.coefficients.map(({ name }) => name);
  const formulas = equation.primitives.map(({ name }) => formula(sources[name], [...path, name], names));
  return {
    path,
    variesInTime: formulas.some(({ variesInTime }) => variesInTime),
    primitivesAt(point) {
      const coefficients = Object.fromEntries(names.map((name, index) => [name, point.coefficients[index]]));
      // A plain number reaches the kernels as data, so that a new inflow speed compiles nothing.
      return equation.primitives.map(({ name }, place) => {
        const source = sources[name];
        const value = formulas[place].at(point, coefficients);
        return typeof source === 'number' ? parameter([...path, name].join('_'), source) : value;
      });
    },
  };
}
