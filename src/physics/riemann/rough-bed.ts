import { abs, clamp, hypot, max, mean, min, minmod, select, sqrt } from '../../ir/expression/functions.js';
import { UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { shiftState } from '../../ir/fields/stencil.js';
import type { FaceFluxes, Friction, Side } from '../model/equation.js';
import { shiftPoint } from '../model/faces.js';
import { againstDrag } from '../model/friction.js';
import { addToMomentum } from './barotropic.js';
import { bedStep, crossingOf, feltFall, isStill, type Crossing, type Water } from './bed-step.js';

type Drag = Friction['drag'];
type Span = Parameters<Friction['fluxes']>[3];

/** With q ~ h^(5/3), a flood wave runs this many times faster than its water. */
const KINEMATIC_RATIO = 5 / 3;
/** The drag k |u| dx / (|u| + c), in the time that a wave crosses a cell, where friction starts to rule and where it does. */
const STIFFNESS = [0.25, 1];
/** In m/s. It keeps the time that a wave takes to cross a dry cell finite. */
const SLOWEST_WAVE = 1e-6;

/** The depth that leaves each side if the water flows from it: upwind, with a limited slope, half a step ahead. */
function leavingDepths(
  axis: number,
  cells: readonly Side[],
  { sides }: Crossing,
  step: Scalar,
  courant: Scalar,
): State {
  return cells.map(({ state: [own] }, place) => {
    const [other, [behind]] = [1 - place, shiftState(axis, 2 * place - 1, [own])];
    const isUphill = place === 0 ? step.above(0) : step.below(0);
    const ahead = select(isUphill, sides[other].state[0], cells[other].state[0]).minus(sides[place].state[0]);
    const slope = minmod(own.minus(behind), ahead);
    return max(sides[place].state[0].plus(slope.times(max(scalar(1).minus(courant), 0).times(0.5))), 0);
  });
}

/** The flow through a face where friction rules. */
interface FrictionalFlow {
  readonly fluxes: FaceFluxes;
  /** The mean velocity of the water that can cross, and the upwind depth. */
  readonly velocity: State;
  readonly depth: Scalar;
  /** k |u| at that velocity. */
  readonly rate: Scalar;
  /** k |u| dx / (|u| + c), at that velocity or the face's own if that is greater. */
  readonly stiffness: Scalar;
}

/**
 * The face takes the velocity of the acoustic Riemann problem that has the friction between the two centres in it,
 *
 *   u* + tau k |u*| u* = mean(u) - tau g d(surface)/dx,  tau = dx / (2 (|u| + c)),
 *
 * which tends to Manning's law on the slope of the surface.
 */
function frictionalFlow(
  water: Water,
  drag: Drag,
  axis: number,
  [left, right]: readonly Side[],
  { dt, gap }: Span,
): FrictionalFlow {
  const { fluid, g, pressure } = water;
  const crossing = crossingOf(water, axis, left, right);
  const states = crossing.sides.map(({ state }) => state);
  const [below, above] = states.map(fluid.describe);
  const { velocity } = fluid.describe(states[0].map((value, variable) => mean(value, states[1][variable])));
  const [along, across] = [velocity[axis], hypot(0, ...velocity.filter((_, component) => component !== axis))];
  const wave = max(...[below, above].map((side) => abs(side.velocity[axis]).plus(side.sound)), SLOWEST_WAVE);
  const [surfaceFall, transit] = [below.rho.minus(above.rho).plus(crossing.fall), gap.over(wave)];
  const pushed = along.plus(surfaceFall.times(g.times(0.5)).over(wave));
  const upwind = (onLeft: Scalar, onRight: Scalar): Scalar => select(pushed.above(0), onLeft, onRight);

  const courant = abs(along).times(dt.over(gap)).times(KINEMATIC_RATIO);
  const [fromLeft, fromRight] = leavingDepths(axis, [left, right], crossing, bedStep(water, left, right), courant);
  const depth = upwind(fromLeft, fromRight);
  const k = drag(depth, left.point, right.point);
  const speed = againstDrag(pushed, k.times(transit).times(0.5), along, across);
  const discharge = depth.times(speed);
  const carried = below.velocity.map((value, component) => upwind(value, above.velocity[component]).times(discharge));

  const damping = min(below.rho, above.rho).times(wave).times(above.velocity[axis].minus(below.velocity[axis]));
  // Each side is pushed by g h* d(h*) / 2, with its own depth. A mean pressure could push a cell that gets no water.
  const drive = below.rho.minus(above.rho).times(g.times(0.5));
  const seenBy = (own: Scalar, force: Scalar): FaceFluxes => {
    const push = pressure(own).plus(own.times(force)).minus(damping.times(0.5));
    return crossing.withBedForces(addToMomentum(axis, push, [discharge, ...carried]));
  };
  return {
    fluxes: { left: seenBy(below.rho, drive.negated()).left, right: seenBy(above.rho, drive).right },
    velocity,
    depth,
    rate: k.times(hypot(along, across)),
    stiffness: k.times(hypot(max(abs(along), abs(speed)), across)).times(transit),
  };
}

/**
 * Corrects the fluxes of a smooth bed for friction. Where it is weak it slows the discharge for half a step, which keeps
 * second order. Where it stops a wave within a cell, the upwind damping would carry more water than the flow does, and
 * the face takes `frictionalFlow`. Both forms are exact in uniform flow, and so is their blend.
 */
export function roughBedFluxes(
  water: Water,
  drag: Drag,
  axis: number,
  sides: readonly Side[],
  smooth: FaceFluxes,
  span: Span,
): FaceFluxes {
  const { fluxes: stiff, velocity, depth, rate, stiffness } = frictionalFlow(water, drag, axis, sides, span);
  const [start, whole] = STIFFNESS;
  const ramp = stiffness.minus(start).times(1 / (whole - start));
  const share = select(isStill(water, axis, sides[0], sides[1]), 0, clamp(ramp, 0, 1));
  // dF = A dU, for the discharge dU that half a step of friction takes.
  const lost = min(rate.times(span.dt.times(0.5)), 1).times(depth.times(velocity[axis]));
  const slowing = [lost, ...velocity.map((value) => value.times(lost).times(2))];
  const blended = (part: keyof FaceFluxes): State =>
    smooth[part].map((value, variable) => {
      const weak = value.minus(slowing[variable]);
      return select(share.below(1), weak.plus(stiff[part][variable].minus(weak).times(share)), stiff[part][variable]);
    });
  return { left: blended('left'), right: blended('right') };
}

/**
 * How fast changes of depth may travel along the axis within a step, which in thin water is more than |u| + c. Water
 * gains up to sqrt(g fall) on its way to a lower cell, and with friction it gets no faster than Manning's law says.
 */
export function runoffSpeed(water: Water, drag: Drag | undefined, axis: number, cell: Side, width: Scalar): Scalar {
  const { state, point } = cell;
  const lowest = min(...[-1, 1].map((cells) => water.bedAt(shiftPoint(axis, cells, point))));
  const head = feltFall(max(water.bedAt(point).minus(lowest), 0), max(state[0], 0)).times(water.g);
  const speed = abs(water.fluid.describe(state).velocity[axis]);
  const falling = speed.plus(sqrt(head));
  if (!drag) return select(head.above(0), falling, 0);
  const terminal = sqrt(head).over(sqrt(max(drag(state[0], point).times(width), UNDERFLOW)));
  return max(speed.times(KINEMATIC_RATIO), min(falling, terminal.times(KINEMATIC_RATIO)));
}
