import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { expression } from '../../base/schema.js';
import { abs, max, pow, select, selectEach, sqrt } from '../../ir/expression/functions.js';
import { UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { edgesOf, nodesAlong } from '../../mesh/grid/positions.js';
import type { Point } from '../model/equation.js';
import type { Boundary, BoundaryContext } from './boundary.js';
import { perSide, samplesAlong, sideParameter } from './far-state.js';
import { lastCells, onSide } from './last-cells.js';
import { readSideValue } from './side-value.js';
import { flowAt } from './sound.js';
import { requireWater, slopingBed, waterAtSide, waterBalance } from './water-balance.js';

function faceWidths(grid: Grid, axis: number, outward: number): number[] {
  const lines = grid.nodes?.map((values) => nodesAlong(grid, values, axis, Number(outward > 0))) ?? [
    edgesOf(grid, 1 - axis),
  ];
  return range(grid.cells[1 - axis]).map((face) => Math.hypot(...lines.map((line) => line[face + 1] - line[face])));
}

/** The Froude number at which a discharge is taken to fill its section. It decides only how wide the inlet is. */
const FROUDE = 0.5;
/** The levels at which the section is tabulated. From each to the next, the greatest depth grows by half at most. */
const STAGES = 16;

/**
 * Spreads a discharge over a side as depth^(3/2), up to the level that carries it, and never less widely than the side
 * is wet at the start. Between two tabulated levels it blends their two spreads, so the parts add up exactly.
 */
function spreadOver(context: BoundaryContext, outward: number): (total: Scalar, bed: Scalar) => Scalar {
  const cells = samplesAlong(context, outward).map(({ primitives: [h], coefficients: [bed] }) => ({ h, bed }));
  const widths = faceWidths(context.grid, context.axis, outward);
  const lowest = cells.reduce((a, b) => (b.bed < a.bed ? b : a));
  const relief = cells.reduce((most, { bed }) => Math.max(most, bed - lowest.bed), 0);
  const first = Math.max(lowest.h || 0, relief / 200) || 1;
  const growth = Math.max((2 * relief) / first, 2) ** (1 / (STAGES - 1));
  const scale = FROUDE * Math.sqrt(context.equation.shallowWater?.g ?? 0);
  const stages = [0, ...range(STAGES).map((stage) => first * growth ** stage)].map((depth, stage) => {
    const carried = cells.reduce(
      (sum, { bed }, cell) => sum + widths[cell] * Math.max(depth - (bed - lowest.bed), 0) ** 1.5,
      0,
    );
    return [depth, scale * carried].map((value, part) =>
      sideParameter(context, outward, `stage ${stage} ${part}`, value),
    );
  });
  const [bottom, perDepth] = [
    sideParameter(context, outward, 'bottom', lowest.bed),
    sideParameter(context, outward, 'scale', scale),
  ];
  return (total, bed) => {
    const [low, little, high, much] = range(STAGES - 1).reduce(
      (found, stage) =>
        selectEach(total.above(stages[stage + 1][1]), [...stages[stage + 1], ...stages[stage + 2]], found),
      [...stages[0], ...stages[1]],
    );
    const [less, more] = [low, high].map((level) => {
      const depth = max(level.minus(bed.minus(bottom)), 0);
      return depth.times(sqrt(depth)).times(perDepth);
    });
    return less.plus(more.minus(less).times(total.minus(little).over(much.minus(little))));
  };
}

const NEWTON_STEPS = 5;

/** The greatest root of 2 c^3 - w c^2 = g q: water that comes in at q and has the invariant u + 2 c = w, u outwards. */
function celerityAt(gq: Scalar, invariant: Scalar, critical: Scalar): Scalar {
  return range(NEWTON_STEPS).reduce(
    (c) => {
      const excess = c.times(2).minus(invariant).times(c.squared()).minus(gq);
      const slope = c.times(3).minus(invariant).times(c).times(2);
      return max(c.minus(select(slope.above(0), excess.over(max(slope, UNDERFLOW)), 0)), critical);
    },
    max(invariant.times(0.5), 0).plus(select(gq.above(0), critical, 0)),
  );
}

/** The depth follows from the wave that arrives from inside. Where none does, as on dry land, the flow is critical. */
export const discharge = entry({
  name: 'discharge',
  summary: 'Water comes in at a rate: Q through the whole side, or q per unit of its width. Both may use t.',
  options: { Q: z.optional(expression), q: z.optional(expression) },
  create({ Q, q }, context: BoundaryContext, path): Boundary {
    const { equation, grid, formula } = context;
    const g = requireWater(context, path, 'subsonic-inflow');
    const source = Q ?? q;
    if (source === undefined || (Q !== undefined && q !== undefined)) {
      throw new CaseError(
        path,
        'give either "Q", the volume per time through the side, or "q", that per unit of width.',
      );
    }
    if (Q !== undefined && (grid.cells.length === 1 || grid.geometry)) {
      throw new CaseError(
        [...path, 'Q'],
        'this grid\'s side has no width to spread it over. Give "q", per unit of width.',
      );
    }
    if (Q !== undefined && formula(Q, [...path, 'Q']).variesInSpace) {
      throw new CaseError([...path, 'Q'], 'it is for the whole side. Make it a function of t alone, or give "q".');
    }
    const given = readSideValue(context, source, [...path, Q === undefined ? 'q' : 'Q']);
    const spreadOf = perSide((outward) => spreadOver(context, outward));
    const massInflow = (outward: number, point: Point): Scalar =>
      Q === undefined ? given(point) : spreadOf({ outward })(given(point), point.coefficients[0]);
    return {
      kind: 'continued',
      bringsFlow: true,
      coefficients: slopingBed(grid),
      massInflow,
      state(ghost) {
        const cells = lastCells(grid, ghost);
        const inside = flowAt(equation, ghost, cells.last);
        const invariant = inside.normal.plus(inside.sound.times(2));
        // No more can be drawn off than critical flow brings.
        const supply = max(invariant, 0).times(invariant.squared()).over(g.times(27));
        const rate = max(massInflow(ghost.outward, onSide(ghost)), supply.negated());
        const critical = select(abs(rate).above(0), pow(max(abs(rate).times(g), UNDERFLOW), 1 / 3), 0);
        const atLast = celerityAt(rate.times(g), invariant, critical).squared().over(g);
        const isStill = abs(rate).plus(abs(inside.normal)).atMost(0);
        const still = waterAtSide(equation, ghost, inside, select(isStill, inside.rho, atLast), scalar(0));
        const [continued] = waterBalance(equation, ghost, cells).outwards(still);
        const depth = max(continued, critical.squared().over(g));
        return waterAtSide(equation, ghost, inside, depth, rate.negated().over(max(depth, UNDERFLOW)));
      },
    };
  },
});
