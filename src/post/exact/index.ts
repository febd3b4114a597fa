import * as z from 'zod/mini';
import { choose, type Entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { expression, isMapping, keys, read } from '../../base/schema.js';
import { fieldNames } from '../../compile/output-fields.js';
import type { State } from '../../ir/fields/field.js';
import type { Source } from '../../mesh/formulas/formula.js';
import type { Point } from '../../physics/model/equation.js';
import { becker } from './becker.js';
import { couette } from './couette.js';
import { sampleFinite } from './error-norms.js';
import { noh, sedov } from './radial.js';
import { probeOf, sampleOn } from './sample.js';
import type { ExactContext, ExactSolution } from './solution.js';
import { damBreak, riemann } from './two-states.js';

export const exactSolutions: readonly Entry<ExactContext, ExactSolution>[] = [
  riemann,
  damBreak,
  noh,
  sedov,
  couette,
  becker,
];

function byExpressions(value: unknown, { grid, equation, formula }: ExactContext, path: Path): ExactSolution {
  const shape = fieldNames(equation, grid.cells.length).map((name) => [name, z.optional(expression)]);
  const sources = Object.entries(read(keys(Object.fromEntries(shape)), value, path) as Record<string, Source>);
  const given = sources.filter(([, source]) => source !== undefined);
  if (given.length === 0) throw new CaseError(path, 'no field is given. Give an expression for one, or a "name".');
  const names = equation.coefficients.map(({ name }) => name);
  const formulas = given.map(([field, source]) => formula(source, [...path, field], names));
  return {
    fields: given.map(([field]) => field),
    sample(on, time, rows) {
      const build = (point: Point): State => {
        const coefficients = Object.fromEntries(names.map((name, index) => [name, point.coefficients[index]]));
        return formulas.map((each) => each.at(point, coefficients));
      };
      return sampleOn(on, equation, time, build, rows);
    },
  };
}

/** Expressions are tried at the end time, so that a fault in them shows before the run and not after it. */
export function readExact(value: unknown, context: ExactContext, end: number | undefined): ExactSolution | undefined {
  if (value === undefined) return undefined;
  const path = ['exact'];
  if (!isMapping(value) || 'name' in value) return { ...choose(exactSolutions, value, context, path), isNamed: true };
  const solution = byExpressions(value, context, path);
  if (end !== undefined) sampleFinite(solution, probeOf(context.grid), end);
  return solution;
}
