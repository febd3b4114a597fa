import { brief } from '../../base/errors.js';
import { hypot, sqrt } from '../../ir/expression/functions.js';
import { ORIGIN } from '../../ir/expression/node.js';
import { scalar } from '../../ir/expression/scalar.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { cellWidth } from '../../mesh/grid/grid.js';
import { sweptFriction } from '../../numerics/step/friction.js';
import type { Doubt } from './evidence.js';
import { cellsAcross, countsOf, largestOf, survey } from './survey.js';

/** No real bed has a greater n. */
const ROUGHEST = 1;
/** Where k |u| dt is this much, friction that is split from the fluxes is off by several per cent. */
const STIFF = 0.1;

/** Strickler's coefficient, classes of land use and marks for missing data all pass for a Manning's n. */
export const oddRoughness: Doubt = async (evidence) => {
  const { friction, shallowWater } = evidence.space.equation;
  if (!friction || !shallowWater) return undefined;
  const [column] = await survey(evidence, cellsAcross(interiorOf(evidence.space.grid)), [ORIGIN], (_, point) => [
    sqrt(friction.drag(scalar(1), point).over(shallowWater.g)),
  ]);
  const [n] = largestOf(evidence, [column.reduce((a, b) => Math.max(a, b), 0)]);
  if (n <= ROUGHEST) return undefined;
  const cause = `equation.manning reaches ${brief(Number(n.toPrecision(3)))} in size, far beyond any real bed`;
  return `${cause}: give Manning's n, such as 0.03, and not Strickler's 1/n, a class of land use or a mark for missing data.`;
};

/** In a scheme that does not solve for friction together with the forces that it balances. */
export const splitFriction: Doubt = async (evidence) => {
  const { space, problem } = evidence;
  const { equation, grid, axes } = space;
  const { friction } = equation;
  if (!friction || sweptFriction(space, problem.scheme)) return undefined;
  const width = Math.min(...axes.map((axis) => cellWidth(grid, axis)));
  const columns = await survey(evidence, cellsAcross(interiorOf(grid)), [ORIGIN], ([state], point) => {
    const { drift, signal } = equation.speeds(state, point);
    const speed = hypot(...drift);
    const slowing = friction.drag(state[0], point).times(speed).times(width);
    return [slowing.above(speed.plus(signal).times(STIFF)), state[0].above(0)];
  });
  const [stiff, wet] = countsOf(evidence, columns);
  // The edge of a flood is always thin.
  if (stiff <= wet / 10) return undefined;
  const cause = `In ${Math.round((100 * stiff) / wet)}% of the wet cells friction acts within a few steps, and is split from the flow`;
  return `${cause}, so speeds there depend on the step: use the default scheme, on a grid with no "map".`;
};

/** A body's ghost cells continue the level of the water, which on a slope gives them another depth than their images. */
export const bodyOnSlope: Doubt = async ({ problem: { bodies, equation } }) =>
  bodies?.shapes.length && equation.shallowWater && equation.nonConservativeProduct
    ? 'A body on an uneven bed makes or loses water, by many times the rain where the water is thin: for a building, raise the bed instead.'
    : undefined;
