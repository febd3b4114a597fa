import { CaseError, type Path } from '../../base/errors.js';
import type { Rows } from '../../ir/plan/rows.js';
import type { FormulaReader } from '../../mesh/formulas/formula.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { placesOf } from '../../mesh/grid/positions.js';
import type { Boundaries } from '../../physics/boundaries/boundary.js';
import type { Equation } from '../../physics/model/equation.js';
import type { StateFormula } from '../../physics/model/state-formula.js';
import type { ViscousGas } from '../../physics/model/viscosity-law.js';
import { positionOf } from './sample.js';

export interface ExactSolution {
  readonly fields: readonly string[];
  readonly isNamed?: boolean;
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

/** The constants of the equation that a solution is for. It refuses other equations, which have none, and sources. */
function constantsOf<Constants>(equation: Equation, name: string, path: Path, constants?: Constants): Constants {
  const remedy = 'Give the solution by expressions, or remove "exact".';
  if (!constants) throw new CaseError(path, `this solves the equation ${name}, not ${equation.name}. ${remedy}`);
  if (equation.sources?.length || equation.nonConservativeProduct) {
    throw new CaseError(path, `this does not hold with gravity, a bed, rotation, friction or a source. ${remedy}`);
  }
  return constants;
}

export function viscousGas({ equation }: ExactContext, path: Path): ViscousGas {
  return constantsOf(equation, 'navier-stokes', path, equation.gas);
}

export function gammaOf({ equation }: ExactContext, path: Path): number {
  const { ratio } = constantsOf(equation, 'euler', path, equation.diffusion ? undefined : equation.idealGas);
  return Number(ratio.toPrecision(15));
}

export function gravityOf({ equation }: ExactContext, path: Path): number {
  return Number(constantsOf(equation, 'shallow-water', path, equation.shallowWater).g.toPrecision(15));
}
