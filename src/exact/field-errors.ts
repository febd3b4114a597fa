import { CaseError } from '../errors.js';
import { cellSizes } from '../grid/positions.js';
import { errorNorms, joinNorms, sampleFinite, type ErrorNorms } from './error-norms.js';
import type { ExactSolution } from './solution.js';
import type { Grid } from '../grid/grid.js';
import type { Territory } from '../plan/territory.js';
import type { FloatArray } from '../precision.js';

/** The fields of one process at one time. */
interface Fields {
  readonly grid: Grid;
  readonly time: number;
  readonly solid?: FloatArray;
  readonly territory?: Territory;
  valuesOf(field: string): Promise<FloatArray>;
}

/** A solution that has no value in one rank's rows is refused on all. */
function solutionIn(exact: ExactSolution, { grid, time, solid, territory }: Fields): Float64Array[] {
  let [arrays, fault]: [Float64Array[], string?] = [[]];
  try {
    arrays = sampleFinite(exact, grid, time, solid, territory?.rows);
  } catch (error) {
    if (!territory || !(error instanceof CaseError)) throw error;
    fault = error.message;
  }
  const first = territory?.link.gather(fault).find(Boolean);
  if (first) throw new CaseError([], first);
  return arrays;
}

/** Over the fluid cells of all processes. */
export async function errorsFrom(exact: ExactSolution, fields: Fields): Promise<Record<string, ErrorNorms>> {
  const { grid, solid, territory } = fields;
  const weights = grid.moving ? cellSizes(grid) : undefined;
  const inFluid = (values: FloatArray): FloatArray => (solid ? values.filter((_, cell) => !solid[cell]) : values);
  const solution = solutionIn(exact, fields);
  const errors: Record<string, ErrorNorms> = {};
  for (const [place, field] of exact.fields.entries()) {
    const values = inFluid(await fields.valuesOf(field));
    const own = errorNorms(values, inFluid(solution[place]), weights);
    errors[field] = territory ? joinNorms(territory.link.gather({ ...own, cells: values.length })) : own;
  }
  return errors;
}
