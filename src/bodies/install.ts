import type { Changes } from '../plan/engine.js';
import type { Precision } from '../precision.js';
import type { Bodies } from './bodies.js';
import { tableOf } from './ghost-pass.js';
import { ghostCellsOf } from './images.js';
import type { Lattice } from './lattice.js';
import { placeBodies, type Placement } from './placement.js';

export { refill } from './uncover.js';

/** Where bodies lie on the grid, and what an engine needs to know of that. */
export function install(
  bodies: Bodies,
  lattice: Lattice,
  precision: Precision,
): { placement: Placement; changes: Changes } {
  const placement = placeBodies(bodies.shapes, lattice, precision, ['bodies']);
  return { placement, changes: { distance: placement.distance, table: tableOf(ghostCellsOf(placement), lattice) } };
}
