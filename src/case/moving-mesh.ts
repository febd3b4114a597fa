import { CaseError, type Path } from '../base/errors.js';
import { isMapping } from '../base/schema.js';
import { AXIS_NAMES } from '../mesh/grid/grid.js';
import { normalOf } from '../numerics/moving-mesh/sides.js';
import type { CheckedCase } from './problem.js';

/** Walls that meet at less than this angle, in radians, leave their corner no definite motion. */
const LEAST_ANGLE = 1e-3;

function requireSides({ grid, boundaries }: CheckedCase): void {
  const rails = boundaries.map((sides, axis) =>
    sides.flatMap(({ kind, onMesh }, side) => {
      const refusal = (text: string): CaseError =>
        new CaseError(['boundaries'], `the ${side ? 'upper' : 'lower'} side along ${AXIS_NAMES[axis]} ${text}`);
      if (!onMesh && kind !== 'periodic') {
        throw refusal('has no form for a moving mesh. Use wall, symmetry, piston, pressure, outflow or periodic.');
      }
      if (!onMesh?.velocity) return [];
      const normal = normalOf(grid, axis, side);
      if (normal) return [normal];
      throw refusal('is curved, and the nodes of a moving mesh slide along straight walls only. Use "pressure" there.');
    }),
  );
  if (rails[0].some((a) => rails[1]?.some((b) => Math.abs(a[0] * b[1] - a[1] * b[0]) < LEAST_ANGLE))) {
    throw new CaseError(['boundaries'], 'two walls or pistons meet in a straight line. Make one of them "pressure".');
  }
}

/** Refuses what a moving mesh cannot do. */
export function requireMovable(problem: CheckedCase): CheckedCase {
  const { grid, equation, case: given } = problem;
  const refusals: [isRefused: unknown, path: Path, cause: string, remedy: string][] = [
    [grid.cells.length > 2, ['grid', 'cells'], 'has one or two dimensions', 'Use fewer axes'],
    [grid.geometry, ['grid', 'geometry'], 'is plane', 'Remove "geometry"'],
    [grid.area, ['grid', 'area'], 'is plane', 'Remove "area"'],
    [!equation.idealGas || equation.diffusion, ['equation'], `solves euler, not ${equation.name}`, 'Use euler'],
    [
      isMapping(given.equation) && given.equation.source,
      ['equation', 'source'],
      'takes no source but gravity',
      'Remove it',
    ],
    [problem.bodies, ['bodies'], 'takes none', 'Make a side of it the body'],
    [problem.freestream, ['freestream'], 'has no stream through its sides', 'Give "initial"'],
    [problem.dissipation.length, ['dissipation'], 'takes none', 'Use the scheme hybrid or lwlf5'],
    [problem.time.steady, ['time', 'steady'], 'has no steady state', 'Give "end" alone'],
  ];
  for (const [isRefused, path, cause, remedy] of refusals) {
    if (isRefused) throw new CaseError(path, `a moving mesh ${cause}. ${remedy}, or remove grid.moving.`);
  }
  requireSides(problem);
  return problem;
}
