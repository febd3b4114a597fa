import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { listOf } from '../../base/schema.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { requireOnePerAxis } from '../../mesh/grid/per-axis.js';
import { primitiveNames } from '../../physics/model/fields.js';
import { nohState } from './noh.js';
import type { GasState } from './riemann.js';
import { solveSedov } from './sedov.js';
import { gammaOf, solutionOf, type ExactContext, type ExactSolution } from './solution.js';

const center = z.optional(listOf(number()));

/** The dimensions that the gas moves in. */
function dimensionsOf({ grid }: ExactContext, path: Path): number {
  if (grid.area) throw new CaseError(path, 'this does not hold in a duct. Give the solution by expressions.');
  return grid.geometry ? 3 : grid.cells.length;
}

/** A gas whose state depends on the distance from a point, by default the origin, and whose `u` is radial. */
function radialSolution(
  { grid, equation }: ExactContext,
  point: readonly number[] = grid.cells.map(() => 0),
  path: Path,
  stateAt: (radius: number, time: number) => GasState,
): ExactSolution {
  requireOnePerAxis(point, grid.cells.length, [...path, 'center']);
  if (grid.geometry && point[1] !== 0) throw new CaseError([...path, 'center'], 'it is off the axis. Make its y 0.');
  return solutionOf(primitiveNames(equation).slice(0, point.length + 2), (position, time) => {
    const arm = position.map((value, axis) => value - point[axis]);
    const radius = Math.hypot(...arm);
    const { rho, u, p } = stateAt(radius, time);
    return [rho, ...arm.map((part) => (radius > 0 ? (u * part) / radius : 0)), p];
  });
}

export const noh = entry({
  name: 'noh',
  summary: 'Cold gas of unit density that falls on a point at unit speed. Option: center.',
  options: { center },
  create(options, context: ExactContext, path): ExactSolution {
    const [gamma, dimensions] = [gammaOf(context, path), dimensionsOf(context, path)];
    return radialSolution(context, options.center, path, (radius, time) => nohState(radius, time, dimensions, gamma));
  },
});

export const sedov = entry({
  name: 'sedov',
  summary: 'A point blast in a cold gas at rest. Options: energy (in all of space), rho, center.',
  options: { energy: positive, rho: z._default(positive, 1), center },
  create({ energy, rho, center }, context: ExactContext, path): ExactSolution {
    const [gamma, dimensions] = [gammaOf(context, path), dimensionsOf(context, path)];
    if (gamma > 3) throw new CaseError(path, `this is known for gamma up to 3, not ${gamma}. Remove "exact".`);
    return radialSolution(context, center, path, solveSedov({ energy, rho, gamma, dimensions }));
  },
});
