import { CaseError } from '../../src/base/errors.js';
import { requireCombinable } from '../../src/case/features.js';
import type { CheckedCase } from '../../src/case/problem.js';
import { cutOf, cutPlan } from '../../src/compile/decomposition/cut.js';
import type { Plan } from '../../src/ir/plan/plan.js';
import { layoutOf, rowsOf, splitRows, type Cut, type Rows } from '../../src/ir/plan/rows.js';
import { AXIS_NAMES } from '../../src/mesh/grid/grid.js';
import type { Space } from '../../src/numerics/step/space.js';
import type { Backend } from './backend.js';

/** Kernels count rows in 32 bits with a sign, halos included. */
const MOST_ROWS = 2 ** 31 - 2 ** 16;

/** A binding into a field of the whole grid starts at a multiple of 256 bytes, and so a little before its slab. */
const SPARE_PLACES = 64;

/** The fewest slabs of these rows that fit the back end, or as many as it was asked for. */
export function slabsFor(backend: Backend, plan: Plan, cut: Cut, rows: Rows): Rows[] {
  const { axis, depth, leastRows, whole } = cut;
  const along = `along ${AXIS_NAMES[axis]}`;
  if (rowsOf(cut, whole).count > MOST_ROWS) {
    throw new CaseError(['grid', 'cells'], `there can be at most ${MOST_ROWS} ${along}. Use fewer cells.`);
  }
  const { places, limit } = backend.largestPlane(plan);
  const longest = Math.floor((places - SPARE_PLACES) / whole.strides[axis]) - 2 * depth;
  const fewest = layoutOf(cut, rows).plane <= places ? 1 : longest > 0 ? Math.ceil(rows.count / longest) : Infinity;
  const most = Math.max(1, Math.floor(rows.count / leastRows));
  if (fewest > most) {
    const cause = `even the thinnest slab ${along}, with ${depth} halo rows on each side, is beyond ${limit}`;
    throw new CaseError(['grid', 'cells'], `${cause}. Use fewer cells, or make the longest axis the last.`);
  }
  const count = backend.slabs ?? fewest;
  if (count < fewest) {
    const cause = `with ${count}, a slab is beyond ${limit}`;
    throw new CaseError(['options', 'slabs'], `${cause}. Give ${fewest} or more, or leave the choice open.`);
  }
  if (count > most) {
    const cause = `${rows.count} cells ${along} do not make ${count} slabs of at least ${leastRows}`;
    throw new CaseError(['options', 'slabs'], `${cause}. Give at most ${most}.`);
  }
  return splitRows(rows, count);
}

/** A user who did not ask for slabs has to hear why they are needed. */
function requireForcedCut(problem: CheckedCase, limit: string): void {
  try {
    requireCombinable(problem, { slabs: true });
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const remedy = `Use fewer cells, or change what rules out slabs (${error.message})`;
    throw new CaseError(['grid', 'cells'], `one slab of the whole grid is beyond ${limit}. ${remedy}`);
  }
}

/** The plan in as many slabs as the back end needs, or was asked for. */
export function inSlabs(backend: Backend, plan: Plan, space: Space, problem: CheckedCase): Plan {
  const { places, limit } = backend.largestPlane(plan);
  if (plan.layout.plane <= places) requireCombinable(problem, { slabs: true });
  else requireForcedCut(problem, limit);
  const cut = cutOf(plan, space);
  const fitted = cutPlan(plan, cut, slabsFor(backend, plan, cut, rowsOf(cut, plan.layout)));
  backend.checkFits(fitted);
  return fitted;
}
