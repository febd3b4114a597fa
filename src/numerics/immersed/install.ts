import type { Precision } from '../../base/precision.js';
import type { Changes } from '../../ir/runtime/engine.js';
import { ghostCellsOf } from '../../mesh/immersed/images.js';
import type { Lattice } from '../../mesh/immersed/lattice.js';
import { placeBodies, type Placement } from '../../mesh/immersed/placement.js';
import type { Bodies } from '../../physics/bodies/bodies.js';
import { tableOf } from './ghost-pass.js';

export { refill } from './uncover.js';

/** Where bodies lie on the grid, and what an engine needs to know of that. */
export function install(
  bodies: Bodies,
  lattice: Lattice,
  precision: Precision,
): { placement: Placement; changes: Changes } {
  const placement = placeBodies(bodies.shapes, lattice, precision, ['bodies']);
  return {
    placement,
    changes: { distance: placement.distance, table: tableOf(ghostCellsOf(placement), placement, bodies.gravity) },
  };
}
