import { minmod, select } from '../../../ir/expression/functions.js';
import type { Scalar } from '../../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../../ir/fields/field.js';
import { combineOver, delta, facesOf, lower, meanAt, mu, shift, upper } from '../../../ir/fields/stencil.js';
import type { Fan } from '../../../physics/model/equation.js';
import type { Step } from '../../step/scheme.js';
import type { Limiter } from './limiters.js';

// On a stretched axis it is slopes that are limited: each difference counts as the change that it makes across a cell.

/** `shares` are the cell's width over the distances that the differences span. No edge may pass a neighbour's value. */
function limitSlopes(limit: Limiter, a: Scalar, b: Scalar, shares: readonly Scalar[]): Scalar {
  return minmod(limit(a.times(shares[0]), b.times(shares[1])), minmod(a, b).times(2));
}

/** The limited change across each cell, along the axis of a sweep. */
export function limitedChange({ u, axes: [axis], metric }: Step, limit: Limiter): Field {
  const [widths, jumps] = [metric.widths(axis), delta(axis, u)];
  if (!widths) return combineOver([axis], jumps, limit);
  const shares = [lower, upper].map((side) => widths.values[0].over(side(axis, mu(axis, widths)).values[0]));
  return combineOver([axis], jumps, (a, b) => limitSlopes(limit, a, b, shares));
}

/** For each wave of a face, the limiter and dt over the width, both of the cell that it comes from. */
export function unevenWaves(
  { u, dt, axes: [axis], metric }: Step,
  { waves }: Fan,
  limit: Limiter,
): { limiter(own: Scalar, upwind: Scalar, wave: number): Scalar; ratios: Scalar[] } | undefined {
  const widths = metric.widths(axis);
  if (!widths) return undefined;
  const gaps = mu(axis, widths);
  const [faceDt] = meanAt(
    facesOf(axis),
    pointwise([u], () => [dt]),
  ).values;
  const [fromBelow, fromAbove] = [lower, upper].map((side, isAbove) => {
    const [width] = side(axis, widths).values;
    return [gaps, shift(axis, 2 * isAbove - 1, gaps)]
      .map(({ values }) => width.over(values[0]))
      .concat(faceDt.over(width));
  });
  const chosen = waves.map(({ speed }) =>
    fromBelow.map((value, place) => select(speed.above(0), value, fromAbove[place])),
  );
  return {
    limiter: (own, upwind, wave) => limitSlopes(limit, own, upwind, chosen[wave]),
    ratios: chosen.map(([, , ratio]) => ratio),
  };
}
