import { range } from '../../base/lists.js';
import { abs, any, max, minmod, select } from '../../ir/expression/functions.js';
import { ORIGIN, along } from '../../ir/expression/node.js';
import { Scalar, UNDERFLOW } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import type { Doubt } from './evidence.js';
import { cellsAcross, largestOf, survey } from './survey.js';

/** A front that reacts within this many cells moves at a speed that the grid sets (LeVeque and Yee 1990). */
const THINNEST = 2;
/** Mixtures of two neighbours, to both sides of the middle, where a source may be in balance. */
const MIXTURES = [0.35, 0.65];
/** A jump counts from this share of a variable's size, and a source from this share of the jump. */
const TELLING = 0.25;

/**
 * The jump of a variable between two cells, if they lie across a thin front, or else 0. A fast reaction leaves every
 * cell in equilibrium, so only a mixture of two shows it: the source drives that far towards one of them, and fast. A
 * stiff relaxation soon turns back, and a source that ignores the state drives the cells themselves as well.
 */
function frontJump(change: (state: State) => State, ends: readonly State[], variable: number): Scalar {
  const jump = abs(ends[1][variable].minus(ends[0][variable]));
  const least = jump.times(TELLING);
  const isDriven = MIXTURES.map((share) => {
    const mixture = ends[0].map((value, place) => value.plus(ends[1][place].minus(value).times(share)));
    const first = change(mixture);
    const way = least.over(max(abs(first[variable]), least, UNDERFLOW));
    const later = change(mixture.map((value, place) => value.plus(first[place].times(way))));
    return abs(minmod(first[variable], later[variable])).above(least);
  });
  const hasStillEnd = any(ends.map((end) => abs(change(end)[variable]).below(least)));
  return select(any(isDriven).and(hasStillEnd), jump, 0);
}

export const thinFront: Doubt = async (evidence) => {
  const { equation, grid, axes } = evidence.space;
  const { userSource, roles } = equation;
  if (!userSource || !(evidence.progress.rate > 0)) return undefined;
  const time = THINNEST / evidence.progress.rate;
  const scalars = range(equation.conserved.length).filter((place) => !roles.vectors.flat().includes(place));
  const offsets = [ORIGIN, ...axes.map((axis) => along(axis, 1))];
  const columns = await survey(evidence, cellsAcross(interiorOf(grid)), offsets, ([own, ...neighbours], point) => {
    const change = (state: State): State => userSource.rates(state, point).map((rate) => rate.times(time));
    return scalars.flatMap((variable) => [
      max(...neighbours.map((other) => frontJump(change, [own, other], variable))),
      abs(own[variable]),
    ]);
  });
  const largest = largestOf(
    evidence,
    columns.map((column) => column.reduce((a, b) => (b > a ? b : a), 0)),
  );
  const front = scalars.find((_, each) => largest[2 * each] > TELLING * largest[2 * each + 1]);
  if (front === undefined) return undefined;
  const cause = `The source of ${equation.conserved[front]} acts in a zone thinner than the cells, so the speed of its front is not to be trusted`;
  return `${cause}: refine the grid, or slow the reaction, until the zone is ten cells wide.`;
};
