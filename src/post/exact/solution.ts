import { CaseError, type Path } from '../../base/errors.js';
import { scalar } from '../../ir/expression/scalar.js';
import type { Rows } from '../../ir/plan/rows.js';
import type { FormulaReader } from '../../mesh/formulas/formula.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { placesOf } from '../../mesh/grid/positions.js';
import type { Boundaries } from '../../physics/boundaries/boundary.js';
import type { Equation } from '../../physics/model/equation.js';
import { primitiveNames } from '../../physics/model/fields.js';
import type { StateFormula } from '../../physics/model/state-formula.js';
import type { ViscousGas } from '../../physics/model/viscosity-law.js';
import { positionOf, sampleOn } from './sample.js';

export interface ExactSolution {
  readonly fields: readonly string[];
  /** One array per field, at the centres of the grid's cells or of those in some rows, x fastest. */
  sample(grid: Grid, time: number, rows?: Rows): Float64Array[];
}

export interface ExactContext {
  readonly grid: Grid;
  readonly equation: Equation;
  readonly formula: FormulaReader;
  readonly initial: StateFormula;
  readonly boundaries: Boundaries;
}

/** A solution from a function that gives the fields at one place. */
export function solutionOf(
  fields: readonly string[],
  at: (position: number[], time: number) => number[],
): ExactSolution {
  return {
    fields,
    sample(grid, time, rows) {
      const { first, length } = placesOf(grid, rows);
      const arrays = fields.map(() => new Float64Array(length));
      for (let cell = 0; cell < arrays[0].length; cell++) {
        const values = at(positionOf(grid, first + cell), time);
        arrays.forEach((array, field) => (array[cell] = values[field]));
      }
      return arrays;
    },
  };
}

/** Refuses any equation but the named fluid, free of sources. */
function requirePlain(equation: Equation, name: string, path: Path): void {
  const remedy = 'Give the solution by expressions, or remove "exact".';
  if (equation.name !== name || !equation.pressureVariable) {
    throw new CaseError(path, `this solves the equation ${name}, not ${equation.name}. ${remedy}`);
  }
  if (equation.sources?.length || equation.nonConservativeProduct) {
    throw new CaseError(path, `this does not hold with gravity, a bed, rotation, friction or a source. ${remedy}`);
  }
}

export function viscousGas({ equation }: ExactContext, path: Path): ViscousGas {
  requirePlain(equation, 'navier-stokes', path);
  return equation.gas as ViscousGas;
}

/** The fluid's one constant, gamma or g: the squared signal speed at rest, with its other variables at 1. */
export function fluidConstant({ equation, grid }: ExactContext, name: 'euler' | 'shallow-water', path: Path): number {
  requirePlain(equation, name, path);
  const rest = primitiveNames(equation).map((each, place) =>
    scalar(Number(!place || each === equation.pressureVariable)),
  );
  const [[signal]] = sampleOn(
    { lower: grid.lower, upper: grid.upper, cells: grid.cells.map(() => 1) },
    equation,
    0,
    (point) => [equation.speeds(equation.toConserved(rest), point).signal],
  );
  return Number((signal ** 2).toPrecision(15));
}
