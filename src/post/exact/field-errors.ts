import { CaseError } from '../../base/errors.js';
import type { FloatArray } from '../../base/precision.js';
import type { Subdomain } from '../../ir/runtime/subdomain.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { cellSizes } from '../../mesh/grid/positions.js';
import { errorNorms, joinNorms, sampleFinite, type ErrorNorms } from './error-norms.js';
import type { ExactSolution } from './solution.js';

/** The fields of one process at one time. */
interface Fields {
  readonly grid: Grid;
  readonly time: number;
  readonly solid?: FloatArray;
  readonly subdomain?: Subdomain;
  valuesOf(field: string): Promise<FloatArray>;
}

/** A solution that has no value in one rank's rows is refused on all. */
function solutionIn(exact: ExactSolution, { grid, time, solid, subdomain }: Fields): Float64Array[] {
  let [arrays, fault]: [Float64Array[], string?] = [[]];
  try {
    arrays = sampleFinite(exact, grid, time, solid, subdomain?.rows);
  } catch (error) {
    if (!subdomain || !(error instanceof CaseError)) throw error;
    fault = error.message;
  }
  const first = subdomain?.link.gather(fault).find(Boolean);
  if (first) throw new CaseError([], first);
  return arrays;
}

/** Over the fluid cells of all processes. */
export async function errorsFrom(exact: ExactSolution, fields: Fields): Promise<Record<string, ErrorNorms>> {
  const { grid, solid, subdomain } = fields;
  const weights = grid.moving ? cellSizes(grid) : undefined;
  const inFluid = (values: FloatArray): FloatArray => (solid ? values.filter((_, cell) => !solid[cell]) : values);
  const solution = solutionIn(exact, fields);
  const errors: Record<string, ErrorNorms> = {};
  for (const [place, field] of exact.fields.entries()) {
    const values = inFluid(await fields.valuesOf(field));
    const own = errorNorms(values, inFluid(solution[place]), weights);
    errors[field] = subdomain ? joinNorms(subdomain.link.gather({ ...own, cells: values.length })) : own;
  }
  return errors;
}
