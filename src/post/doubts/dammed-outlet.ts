import { hypot, max, select } from '../../ir/expression/functions.js';
import { ORIGIN, along } from '../../ir/expression/node.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { subdomainOf } from '../../ir/runtime/subdomain.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { summed } from '../measure/across-ranks.js';
import type { Doubt } from './evidence.js';
import { cellsAcross, layerOf, survey } from './survey.js';

/** Water has backed up if this share of its depth lies above all that the side started with. */
const RISEN = 0.25;
/** A side matters if this share of all that leaves by open sides backs up there. */
const MAIN_SHARE = 0.3;

/** Friction needs a falling surface. Where neither the land nor a far state gives one, slow water has no depth to find. */
export const dammedOutlet: Doubt = async (evidence) => {
  const { equation, grid, boundaries } = evidence.space;
  const outlets: { name: string; dammed: number; leaving: number }[] = [];
  for (const [axis, sides] of equation.friction ? boundaries.entries() : []) {
    for (const [side, boundary] of sides.entries()) {
      const outward = 2 * side - 1;
      const outlet = boundary.outlet?.(outward);
      if (!outlet) continue;
      const cells = cellsAcross(layerOf(interiorOf(grid), axis, side));
      const columns = await survey(evidence, cells, [ORIGIN, along(axis, outward)], ([state, ghost], point) => {
        const { drift, signal } = equation.speeds(state, point);
        const [depth, speed] = [state[0], hypot(...drift)];
        // The sides of a mapped grid lie along no axis.
        const leaving = max(grid.nodes ? speed : drift[axis].times(outward), 0).times(depth);
        const hasRisen = depth
          .times(1 - RISEN)
          .plus(point.coefficients[0])
          .above(outlet.highest);
        const isDammed = hasRisen.and(speed.below(signal)).and(ghost[0].above(0));
        return [select(isDammed, leaving, 0), leaving];
      });
      const totals = columns.map((column) => column.reduce((a, b) => a + b, 0));
      const [dammed, leaving] = summed(subdomainOf(evidence.plan), totals);
      const name = `${side ? 'upper' : 'lower'} side along ${AXIS_NAMES[axis]}`;
      outlets.push({ name, dammed: outlet.setsDepth ? 0 : dammed, leaving });
    }
  }
  const all = outlets.reduce((total, { leaving }) => total + leaving, 0);
  const worst = outlets.find(({ dammed }) => dammed > MAIN_SHARE * all);
  if (!worst) return undefined;
  const cause = `Water leaves by the ${worst.name}, towards which the land does not fall, so nothing sets its depth and it may back up`;
  return `${cause}: give that side a "level" (one below the bed is a free fall), or end the grid where the bed falls.`;
};
