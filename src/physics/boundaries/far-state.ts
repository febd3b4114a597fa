import { range, remember } from '../../base/lists.js';
import { abs, sum } from '../../ir/expression/functions.js';
import { STEP_TIME, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { cellPosition } from '../../mesh/grid/positions.js';
import type { Equation } from '../model/equation.js';
import { pressurePlace, sourceRates } from './balance.js';
import type { BoundaryContext } from './boundary.js';

/** Works out something of a side once, when a kernel first needs it. */
export function perSide<Value>(find: (outward: number) => Value): (side: { readonly outward: number }) => Value {
  const found = new Map<number, Value>();
  return ({ outward }) => remember(found, outward, () => find(outward));
}

export function sideParameter({ axis }: BoundaryContext, outward: number, name: string, value: number): Scalar {
  return parameter(`${outward < 0 ? 'lower' : 'upper'} ${AXIS_NAMES[axis]} ${name}`, value);
}

/** A cell of the initial state, in f64. */
export interface Sample {
  readonly primitives: readonly number[];
  readonly coefficients: readonly number[];
  /** A source adds mass or energy there. */
  readonly isFed: boolean;
}

/** The initial state in the cells with these indices along each axis, x fastest. */
export function samplesAt({ grid, equation, initial }: BoundaryContext, indices: readonly number[][]): Sample[] {
  const cells = indices.reduce<number[][]>(
    (found, along) => along.flatMap((index) => found.map((cell) => [...cell, index])),
    [[]],
  );
  const positions = cells.map((cell) => cellPosition(grid, cell));
  const columns = indices.map((_, axis) => Float64Array.from(positions, (position) => position[axis]));
  const [fed, ...values] = tabulate(columns, (position) => {
    const place = { position, time: STEP_TIME };
    const point = { ...place, coefficients: equation.coefficients.map(({ formula }) => formula.at(place)) };
    const primitives = initial.primitivesAt(point);
    const rates = sourceRates(equation, { state: equation.toConserved(primitives), point });
    const gains = rates.map((rate, variable) => (equation.roles.momentum.includes(variable) ? scalar(0) : abs(rate)));
    return [sum(gains), ...primitives, ...point.coefficients];
  });
  const count = equation.primitives.length;
  return cells.map((_, cell) => {
    const row = values.map((column) => column[cell]);
    return { primitives: row.slice(0, count), coefficients: row.slice(count), isFed: fed[cell] !== 0 };
  });
}

/** At most `most` indices, evenly spread. */
export function spread(cells: number, most: number): number[] {
  const count = Math.min(cells, most);
  return range(count).map((place) => Math.floor(((place + 0.5) * cells) / count));
}

/** A side that is a plane is sampled at so many cells along each of its axes. One that is a line is taken whole. */
const ALONG_PLANE = 32;
const ALONG_GRID = 12;

/** The initial state in the layer of cells that lies `depth` in from a side. */
export function samplesAlong(context: BoundaryContext, outward: number, depth = 0): Sample[] {
  const { cells } = context.grid;
  const indices = cells.map((count, axis) => {
    if (axis !== context.axis) return spread(count, cells.length > 2 ? ALONG_PLANE : Infinity);
    return [outward < 0 ? Math.min(depth, count - 1) : Math.max(count - 1 - depth, 0)];
  });
  return samplesAt(context, indices);
}

/** A body may hide cells whose values are no state, and dry land has none. */
function holdsFluid({ roles }: Equation, { primitives }: Sample): boolean {
  return primitives.every(Number.isFinite) && roles.densities.some((place) => primitives[place] > 0);
}

/** The primitive variables, with the surface in place of the depth of water. */
function levelled({ shallowWater }: Equation, { primitives, coefficients }: Sample): readonly number[] {
  return shallowWater ? primitives.with(0, primitives[0] + coefficients[0]) : primitives;
}

function medianOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The cells along a side that hold fluid, less those of a stream, whose surface follows the bed along the normal. */
export function standingAlong(context: BoundaryContext, outward: number): Sample[] {
  const { equation } = context;
  const [outer, inner] = [0, 1].map((depth) => samplesAlong(context, outward, depth));
  const followsBed = (own: Sample, next: Sample): boolean => {
    const deepening = next.primitives[0] - own.primitives[0];
    return (
      next.primitives[0] > 0 &&
      Math.abs(deepening) < Math.abs(deepening + next.coefficients[0] - own.coefficients[0]) / 2
    );
  };
  return outer.filter(
    (own, cell) => holdsFluid(equation, own) && !(equation.shallowWater && followsBed(own, inner[cell])),
  );
}

/** A side is calm if this share of it is uniform, to within this share of the variation in the whole grid. */
const [CALM_SHARE, CALM_TOLERANCE] = [0.85, 0.02];

/**
 * The primitive variables of the fluid beyond a side, with the surface in place of the depth of water. They are those
 * that the side starts with. It has none if a wave or a layer cuts it, or if a source would not leave them as they are.
 */
export function farStateOf(context: BoundaryContext, outward: number): readonly number[] | undefined {
  const { equation, grid } = context;
  const [all, standing] = [samplesAlong(context, outward), standingAlong(context, outward)];
  if (standing.length === 0) return undefined;
  const states = standing.map((sample) => levelled(equation, sample));
  const median = states[0].map((_, place) => medianOf(states.map((state) => state[place])));

  const indices = grid.cells.map((count) => spread(count, ALONG_GRID));
  const others = samplesAt(context, indices).filter((sample) => holdsFluid(equation, sample));
  const everywhere = [...states, ...others.map((sample) => levelled(equation, sample))];
  const tolerances = median.map((middle, place) => {
    const variation = everywhere.reduce((most, state) => Math.max(most, Math.abs(state[place] - middle)), 0);
    return CALM_TOLERANCE * variation + 1e-9 * Math.max(Math.abs(middle), Math.abs(standing[0].primitives[place]));
  });
  const compared = [pressurePlace(equation), ...equation.roles.momentum];
  const isCalm = states.map(
    (state, cell) =>
      !standing[cell].isFed && compared.every((place) => Math.abs(state[place] - median[place]) <= tolerances[place]),
  );
  // Held to that level, the side would flood the land below a dam.
  const hasLowland = all.some(({ primitives: [h], coefficients: [bed] }) => h === 0 && bed < median[0] - tolerances[0]);
  const filled = all.filter((sample) => holdsFluid(equation, sample));
  // A hump or a jet leaves both ends of a side calm, and a front does not.
  const least = isCalm[0] && isCalm.at(-1) ? 0.5 : CALM_SHARE;
  return isCalm.filter(Boolean).length > least * filled.length && !hasLowland ? median : undefined;
}

/** What a side starts with, of water. */
export interface WaterOutside {
  /** The greatest depth, and the highest surface. */
  readonly depth: Scalar;
  readonly highest: Scalar;
  /** A lake or a sea covers the beds from `bottom`, twice as deep as it is, to its surface. Lower land lies below a dam. */
  readonly lake: { readonly bottom: Scalar; readonly surface: Scalar; readonly isStill: Scalar };
}

/** Stands for a level below any bed. */
const NO_LEVEL = -1e30;

/** The highest surface that a side starts with. */
export function highestSurface(context: BoundaryContext, outward: number): number {
  return samplesAlong(context, outward)
    .filter((sample) => holdsFluid(context.equation, sample))
    .reduce((most, sample) => Math.max(most, levelled(context.equation, sample)[0]), NO_LEVEL);
}

export function waterOutside(context: BoundaryContext, outward: number): WaterOutside {
  const { equation } = context;
  const wet = samplesAlong(context, outward).filter((sample) => holdsFluid(equation, sample));
  const standing = standingAlong(context, outward);
  const surfaces = (samples: Sample[]): number[] => samples.map((sample) => levelled(equation, sample)[0]);
  const greatest = (values: number[], least: number): number => values.reduce((a, b) => Math.max(a, b), least);
  const named = (name: string, value: number): Scalar => sideParameter(context, outward, name, value);
  return {
    depth: named(
      'depth',
      greatest(
        wet.map(({ primitives: [h] }) => h),
        0,
      ),
    ),
    highest: named('highest surface', highestSurface(context, outward)),
    lake: {
      bottom: named(
        'lake bottom',
        -greatest(
          standing.map(({ primitives: [h], coefficients: [bed] }) => h - bed),
          NO_LEVEL,
        ),
      ),
      isStill: named(
        'lake is still',
        Number(standing.every(({ primitives }) => primitives.slice(1).every((u) => u === 0))),
      ),
      surface: named('lake surface', medianOf(surfaces(standing)) ?? NO_LEVEL),
    },
  };
}
