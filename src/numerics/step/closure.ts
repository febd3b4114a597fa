import { spacing } from '../../mesh/grid/grid.js';
import type { Fill } from './ghost-fill.js';
import type { Scheme } from './scheme.js';
import type { Space } from './space.js';

/**
 * Ghost cells for a state that belongs to a moment of time. Data that use the place give each ghost cell its value.
 * Those that use the time alone hold on the side, and a scheme may have a closure to carry them beyond it.
 */
export function wholeStateRule({ grid, axes }: Space, { closure }: Scheme): Fill['rule'] {
  return (boundary, ghost) => {
    const { kind, given } = boundary;
    if (!closure || axes.length > 1 || kind !== 'prescribed' || !given?.variesInTime) return boundary.state(ghost);
    const usesPlace = given.primitivesAt(ghost.point).some(({ node }) => node.varies);
    return usesPlace ? boundary.state(ghost) : closure(ghost, given, spacing(grid, ghost.axis));
  };
}
