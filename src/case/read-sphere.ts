import { CaseError, brief } from '../base/errors.js';
import { isMapping } from '../base/schema.js';
import type { Grid } from '../mesh/grid/grid.js';
import { polesOf } from '../mesh/grid/sphere.js';
import { requireTransformable } from '../numerics/spectral/sizes.js';
import type { Boundaries } from '../physics/boundaries/boundary.js';
import { pole } from '../physics/boundaries/poles.js';
import type { CheckedCase } from './problem.js';
import { isSingledOut } from './read-sides.js';

export const WHOLE_SPHERE = { lower: [0, -90], upper: [360, 90] };
/** The paper's choice for the sphere. */
export const SPHERE_SCHEME = { name: 'leapfrog', order: 4 };

/** Differences reach three cells, and no cell may see itself across a pole. */
const FEWEST_CELLS = 4;

/** A box of longitudes and latitudes as a part of a sphere. */
export function onSphere(box: Grid, radius: number | undefined, filtersPoles: boolean): Grid {
  const { cells, lower, upper } = box;
  if (radius === undefined) throw new CaseError(['grid', 'radius'], "missing. Give the sphere's, such as 6.371e6.");
  if (lower[1] < -90 || upper[1] > 90) {
    const path = ['grid', lower[1] < -90 ? 'lower' : 'upper', 1];
    throw new CaseError(path, 'y is the latitude in degrees, and this is beyond a pole. Keep it within -90 and 90.');
  }
  if (upper[0] - lower[0] > 360 + 1e-9) {
    const cause = `x is the longitude in degrees, and the grid spans ${brief(upper[0] - lower[0])}`;
    throw new CaseError(['grid', 'upper', 0], `${cause}. Make it span at most 360.`);
  }
  if (Math.min(...cells) < FEWEST_CELLS) {
    throw new CaseError(['grid', 'cells'], `too few for a sphere. Give at least ${FEWEST_CELLS} along each axis.`);
  }
  if (filtersPoles) requireTransformable('the polar filter', cells[0], ['grid', 'cells', 0]);
  return { ...box, sphere: { radius, filtersPoles } };
}

/** How often the grid goes into a whole turn. */
function sectorsOf({ lower, upper }: Grid): number {
  return Number((360 / (upper[0] - lower[0])).toPrecision(10));
}

/** A case's `boundaries`, with a grid that goes round the sphere, or meets a pole, periodic unless they say otherwise. */
export function goingRound(given: unknown, grid: Grid): unknown {
  const isRound = grid.sphere && (sectorsOf(grid) === 1 || polesOf(grid).includes(true));
  const isByAxis = given === undefined || (isMapping(given) && !('type' in given));
  return isRound && isByAxis ? { x: 'periodic', ...given } : given;
}

function requirePeriodicRows({ grid, boundaries }: CheckedCase, what: string): void {
  if (boundaries[0][0].kind !== 'periodic') {
    throw new CaseError(['boundaries'], `${what} needs the sides along x to be periodic. Give "x: periodic".`);
  }
  if (Number.isInteger(sectorsOf(grid))) return;
  const cause = `${what} needs longitudes that go a whole number of times into 360`;
  throw new CaseError(['grid', 'upper', 0], `${cause}. Make the grid span 360, 180, 120 or 90 degrees.`);
}

function withPoles(problem: CheckedCase): Boundaries {
  const { grid, boundaries } = problem;
  if (boundaries[1][0].kind === 'periodic') {
    throw new CaseError(['boundaries'], 'latitudes cannot be periodic. Give "x: periodic"; a pole needs no boundary.');
  }
  const [south, north] = polesOf(grid).map((isPole, side) => {
    if (!isPole) return boundaries[1][side];
    requirePeriodicRows(problem, 'a pole');
    if (isSingledOut(boundaries[1][side]) && boundaries[1][side].kind !== 'mirror') {
      const remedy = 'Give "wall" in its place: the flow still crosses it.';
      throw new CaseError(['boundaries', 'y', side], `this side is a pole, which takes no boundary. ${remedy}`);
    }
    return pole(grid, sectorsOf(grid), problem.equation.roles);
  });
  return [boundaries[0], [south, north]];
}

/** Gives a sphere its poles. */
export function asSpherical(problem: CheckedCase): CheckedCase {
  const { grid } = problem;
  if (!grid.sphere) return problem;
  if (grid.sphere.filtersPoles) requirePeriodicRows(problem, 'the polar filter');
  return { ...problem, boundaries: withPoles(problem) };
}
