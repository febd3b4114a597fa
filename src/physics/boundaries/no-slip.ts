import { entry } from '../../base/catalogue.js';
import { wall } from './basic.js';
import type { Boundary, BoundaryContext } from './boundary.js';
import { readWallValues, wallOptions } from './wall-values.js';

/** Its ghost cells are those of a slip wall, so nothing crosses it. Friction and heat come through the viscous flux. */
export const noSlip = entry({
  name: 'no-slip',
  summary: 'A wall that a viscous gas sticks to. It slides with u, v, w, and is adiabatic unless T is given.',
  options: wallOptions,
  create: (options, context: BoundaryContext, path): Boundary => ({
    held: readWallValues(options, context, path),
    ...wall.create({}, context, path),
  }),
});
