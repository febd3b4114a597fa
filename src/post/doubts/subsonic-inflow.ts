import { hypot } from '../../ir/expression/functions.js';
import { along } from '../../ir/expression/node.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import type { Doubt } from './evidence.js';
import { cellsAcross, countsOf, layerOf, survey } from './survey.js';

/** One wave leaves against a subsonic stream, so it takes one value fewer than it has fields. */
export const subsonicInflow: Doubt = async (evidence) => {
  const { equation, grid, boundaries } = evidence.space;
  for (const [axis, sides] of equation.pressureVariable ? boundaries.entries() : []) {
    for (const [side, { isForSupersonicFlow }] of sides.entries()) {
      if (!isForSupersonicFlow) continue;
      const outward = 2 * side - 1;
      const cells = cellsAcross(layerOf(interiorOf(grid), axis, side));
      const columns = await survey(evidence, cells, [along(axis, outward)], ([ghost], point) => {
        const { drift, signal } = equation.speeds(ghost, point);
        // The sides of a mapped grid lie along no axis.
        const enters = (grid.nodes ? hypot(...drift) : drift[axis].times(-outward)).above(0);
        return [enters.and(hypot(...drift).below(signal)), enters];
      });
      const [slow, entering] = countsOf(evidence, columns);
      if (slow <= entering / 2) continue;
      const cause = `On the ${side ? 'upper' : 'lower'} side along ${AXIS_NAMES[axis]}, inflow fixes every field of a stream that is slower than its waves, which cannot hold them all`;
      return `${cause}: use subsonic-inflow or freestream, or dirichlet if the values are the exact solution.`;
    }
  }
  return undefined;
};
