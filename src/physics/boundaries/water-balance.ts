import { CaseError, type Path } from '../../base/errors.js';
import { abs, clamp, hypot, max, min, minmod, select } from '../../ir/expression/functions.js';
import { UNDERFLOW, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Equation, Side } from '../model/equation.js';
import { outOfFrame } from '../model/frame.js';
import { bearingSlope, type Balance } from './balance.js';
import type { Boundary, BoundaryContext, Ghost } from './boundary.js';
import type { WaterOutside } from './far-state.js';
import { lastCells, type LastCells } from './last-cells.js';
import { flowAt, type Flow } from './sound.js';

/** Beyond the side the bed keeps its slope. Over a level one, the last cell would lose half of its downhill force. */
export function slopingBed(grid: Grid): Boundary['coefficients'] {
  return (ghost) => {
    const { last, second, gap, reach } = lastCells(grid, ghost);
    const [bed, before] = [last.state[0], second.state[0]];
    return last.state.with(0, bed.plus(bed.minus(before).times(reach.over(gap))));
  };
}

export interface WaterBalance extends Balance {
  /** Of the surface, outwards. */
  readonly slope: Scalar;
  /** From 0 to 1: how far the water is a stream that follows its bed, and not a lake or a sea. */
  readonly streaming: Scalar;
  /**
   * The entering wave that resists a current through the side of a lake. The bed's steps can feed such a current, and
   * this takes out more than they put in. It is for a lake whose level cannot be held.
   */
  readonly resistance: Scalar;
}

/** To keep its discharge, a river may be faster beyond the side by this share. */
const SPEED_UP = 0.25;

/** 0 up to `from`, and 1 from `to` on. */
function ramp(value: Scalar, from: number, to: number): Scalar {
  return clamp(value.minus(from).times(1 / (to - from)), 0, 1);
}

/** The smaller of two slopes over the greater, or 0 if they are opposed. */
function likeness(a: Scalar, b: Scalar): Scalar {
  return abs(minmod(a, b)).over(max(abs(a), abs(b), UNDERFLOW));
}

function isUnder({ bottom, surface }: WaterOutside['lake'], bed: Scalar): Scalar {
  return bed.atLeast(bottom).and(bed.below(surface));
}

/** The share of the depth that lies above a lake's surface. */
function aboveLake({ lake }: WaterOutside, depth: Scalar, bed: Scalar): Scalar {
  return clamp(depth.plus(bed).minus(lake.surface), 0, depth).over(max(depth, UNDERFLOW));
}

/** From 0 to 1. Where a lake lies beyond the side, a stream can spill over it, but neither drain it nor come from it. */
function clearOfLake(outside: WaterOutside, depth: Scalar, bed: Scalar, step: Scalar): Scalar {
  return select(isUnder(outside.lake, bed), ramp(aboveLake(outside, depth, bed), 0, 0.05).times(step.below(0)), 1);
}

/** `fall` is the slope of the land towards the side, over many cells. Only water with friction has a use for it. */
type Outside = WaterOutside & { readonly fall?: Scalar };

interface River {
  /** Of its surface, outwards, by the land's fall. */
  readonly slope: Scalar;
  /** From 0 to 1: how far the water is such a river. */
  readonly share: Scalar;
  /** From 0 to `share`: how far it crosses the side at an angle, so that the bed's slope along the normal is a bank's. */
  readonly onBank: Scalar;
}

function riverOf(
  equation: Equation,
  ghost: Ghost,
  last: Side,
  outside: Outside | undefined,
  bedSlope: Scalar,
): River | undefined {
  const { friction, shallowWater } = equation;
  if (!outside?.fall || !friction || !shallowWater) return undefined;
  const { rho: depth, normal, tangential, sound } = flowAt(equation, ghost, last);
  const [speed, bed] = [hypot(normal, ...tangential), last.point.coefficients[0]];
  // A river of slope S at an angle phi to the normal drops S / cos phi from layer to layer, and its surface S cos phi.
  const fall = outside.fall.times(max(normal, 0).over(max(speed, UNDERFLOW)).squared());
  const overFall = (slope: Scalar): Scalar => clamp(slope, 0, fall).over(max(fall, UNDERFLOW));
  // A bed that falls about as the land does is the better guide.
  const slope = max(fall.plus(bedSlope), 0)
    .times(ramp(overFall(bedSlope.negated()), 0.25, 0.5))
    .minus(fall);
  // Over a lake, a river has friction of the size of the downhill force, or stands far higher than a wave would.
  const frictionSlope = friction.drag(depth, last.point).times(speed.squared()).over(shallowWater.g);
  const excess = aboveLake(outside, depth, bed);
  const overLake = max(ramp(excess, 0, 0.05).times(ramp(overFall(frictionSlope), 0.02, 0.1)), ramp(excess, 0.3, 0.5));
  const share = select(fall.above(0), select(isUnder(outside.lake, bed), overLake, 1), 0);
  const isOblique = ramp(hypot(0, ...tangential).over(max(speed, UNDERFLOW)), 0.03, 0.1);
  const runsDownBed = ramp(likeness(frictionSlope.negated(), bedSlope), 0.3, 0.6);
  return { slope, share, onBank: share.times(isOblique).times(scalar(1).minus(runsDownBed)).times(speed.below(sound)) };
}

/**
 * The surface goes on with the slope that bears the friction, so a lake stays level. A stream's goes on with the slope
 * of the bed, so that it tends to its normal depth. Water is a stream where friction is of the size of the downhill
 * force, or where its surface follows the bed and it is too thin or too fast to be held back.
 */
export function waterBalance(equation: Equation, ghost: Ghost, cells: LastCells, outside?: Outside): WaterBalance {
  const { last, second, gap, reach } = cells;
  const bedOf = ({ point }: Pick<Side, 'point'>): Scalar =>
    equation.coefficients[0].formula.variesInSpace ? point.coefficients[0] : scalar(0);
  const [step, rise] = [bedOf(last).minus(bedOf(second)), bedOf(ghost).minus(bedOf(last))];
  const [depth, bedSlope] = [last.state[0], step.over(gap)];
  // The surface of a dry bank is no surface of water.
  const seen = select(second.state[0].above(0), depth.minus(second.state[0]).plus(step).over(gap), 0);
  const bearing = bearingSlope(equation, ghost, last, seen);

  const { normal, sound } = flowAt(equation, ghost, last);
  const steepness = abs(step).over(max(depth, abs(step), UNDERFLOW));
  const isFree = max(ramp(steepness, 0.1, 0.25), normal.above(sound));
  const isStream = max(
    ramp(likeness(bearing, bedSlope), 0.1, 0.3),
    ramp(likeness(seen, bedSlope), 0.3, 0.6).times(isFree),
  );
  const streaming = isStream.times(outside ? clearOfLake(outside, depth, bedOf(last), step) : 1);
  const local = bearing.plus(bedSlope.minus(bearing).times(streaming));
  // On a bar, a flat or a bank any depth would be in balance, and a river would back up. The land's fall gives it one.
  const river = riverOf(equation, ghost, last, outside, bedSlope);
  const slope = river
    ? local.plus(river.slope.minus(local).times(select(river.slope.below(local), river.share, river.onBank)))
    : local;
  const speedUp = river ? river.share.times(normal.below(sound)).times(SPEED_UP).plus(1) : scalar(1);

  /** Deeper water keeps the discharge, and shallower water the velocity, but for a river, which speeds up. */
  const deepened = ([h, ...discharge]: State, deeper: Scalar): State => {
    const to = select(h.above(0), max(deeper, 0), 0);
    const kept = select(to.below(h), min(to.over(max(h, UNDERFLOW)).times(speedUp), 1), 1);
    const scale = river ? kept.plus(min(to, h.times(2)).over(max(h, UNDERFLOW)).minus(kept).times(river.onBank)) : kept;
    return [to, ...discharge.map((value) => value.times(scale))];
  };
  // A river has friction for this, and would be dammed by more.
  const resisted = normal.times(steepness).times(scalar(1).minus(river?.share ?? 0));
  return {
    slope,
    streaming,
    resistance: outside ? select(outside.lake.isStill.and(isUnder(outside.lake, bedOf(last))), resisted, 0) : scalar(0),
    inner: deepened(second.state, second.state[0].plus(slope.times(gap).minus(step))),
    outwards(state) {
      const deeper = state[0].plus(slope.times(reach).minus(rise));
      // Fed by its own image, a stream that comes down into the grid could grow without end.
      const most = outside ? select(step.above(0), max(outside.depth, state[0].minus(rise)), deeper) : deeper;
      return deepened(state, min(deeper, most));
    },
  };
}

/** For a side that only water has: g, or a refusal. */
export function requireWater({ equation, grid }: BoundaryContext, path: Path, alternative: string): Scalar {
  if (equation.shallowWater && !grid.sphere) return parameter('g', equation.shallowWater.g);
  const cause = grid.sphere ? 'this side has no form on a sphere' : `this is for shallow-water, not ${equation.name}`;
  throw new CaseError(path, `${cause}. Use ${alternative}.`);
}

/** Water with a velocity out of the grid. It keeps the velocity along the side of `inside` only if it is leaving. */
export function waterAtSide(equation: Equation, ghost: Ghost, inside: Flow, depth: Scalar, normal: Scalar): State {
  const velocity = inside.primitives
    .slice(1)
    .map((value, axis) => (axis === ghost.axis ? normal.times(ghost.outward) : select(normal.below(0), 0, value)));
  return outOfFrame(equation, ghost.frame, equation.toConserved([depth, ...velocity]));
}
