import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { abs, any, clamp, max, select, selectEach } from '../../ir/expression/functions.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import type { Equation, Side } from '../model/equation.js';
import { intoFrame, outOfFrame } from '../model/frame.js';
import { gasBalance, type Balance } from './balance.js';
import { copy } from './basic.js';
import type { Boundary, BoundaryContext, Ghost } from './boundary.js';
import { farStateOf, highestSurface, perSide, sideParameter, waterOutside } from './far-state.js';
import { landFall } from './land-fall.js';
import { lastCells, type LastCells } from './last-cells.js';
import { flowAt, machOf, obliquePart, towardsFarState, withEnteringSound } from './sound.js';
import { slopingBed, waterBalance, type WaterBalance } from './water-balance.js';

/** A side relaxes to its far state at this many times the rate at which sound crosses the grid, or so many cells. */
const [HOLD, FEWEST_CELLS] = [2, 16];

/** Kernels hold a side to its far state by this parameter, so that setting it to 0 lets go. */
export const HOLD_PARAMETER = 'outflow hold';

/**
 * The weak hold of Rudy and Strikwerda (1980). It leaves alone what runs along the side: a flow that does not vary
 * along the normal, or that has the far state's velocity through the side, or that is supersonic.
 */
function weakHold(equation: Equation, ghost: Ghost, { last, second }: LastCells, far: State): Scalar {
  const [inside, outside] = [last.state, far].map((state) => flowAt(equation, ghost, { ...last, state }));
  const most = abs(inside.normal.minus(outside.normal)).times(2);
  const strength = clamp(towardsFarState(equation, inside, outside), most.negated(), most);
  const varies = any(last.state.map((value, variable) => abs(value.minus(second.state[variable])).above(0)));
  const subsonic = clamp(scalar(1.1).minus(machOf(inside)).times(5), 0, 1);
  const rate = parameter(`outflow rate ${AXIS_NAMES[ghost.axis]}`, 1 / Math.max(ghost.cells, FEWEST_CELLS));
  return select(varies.and(outside.rho.above(0)), strength.times(subsonic).times(rate), 0);
}

/**
 * The last cell, continued in balance with its sources. A copy would freeze the sound wave that enters. Here that has
 * the slope which oblique waves need to leave, and one that draws it to the far state, if there is one.
 */
export function lettingOut(
  { equation, keepsShortWaves }: BoundaryContext,
  ghost: Ghost,
  cells: LastCells,
  balance: Balance & Partial<WaterBalance>,
  far: { readonly state: State; readonly hold: Scalar },
): State {
  const { last, gap, reach } = cells;
  const [outer, inner] = [last.state, balance.inner].map((state) => flowAt(equation, ghost, { ...last, state }));
  // Over a bed, the currents that its slopes turn would pass for oblique waves, and be fed.
  const isSound = equation.nonConservativeProduct || keepsShortWaves ? 0 : inner.rho.above(0);
  const oblique = select(isSound, obliquePart(equation, outer, inner).times(reach.over(gap)), 0);
  const held = select(far.hold, weakHold(equation, ghost, cells, far.state).times(HOLD), balance.resistance ?? 0);
  const strength = oblique.plus(held).times(scalar(1).minus(balance.streaming ?? 0));
  return balance.outwards(withEnteringSound(equation, ghost, last, strength));
}

/** The far state's primitive variables and its hold, as data: the kernels are the same with any, or with none. */
function farParameters(context: BoundaryContext, outward: number, isHeld: Scalar): { primitives: State; hold: Scalar } {
  const { equation, initial, freestream } = context;
  if (initial === freestream?.state) {
    return { primitives: initial.primitivesAt(freestream.point), hold: isHeld };
  }
  const far = farStateOf(context, outward);
  const hold = sideParameter(context, outward, 'has far state', Number(far !== undefined)).times(isHeld);
  const primitives = equation.primitives.map(({ name }, place) =>
    sideParameter(context, outward, `far ${name}`, far?.[place] ?? 1),
  );
  return { primitives, hold };
}

function gasOutflow(context: BoundaryContext, isHeld: Scalar): Boundary {
  const { equation, grid } = context;
  const farOf = perSide((outward) => farParameters(context, outward, isHeld));
  return {
    kind: 'continued',
    state(ghost) {
      const [cells, { primitives, hold }] = [lastCells(grid, ghost), farOf(ghost)];
      const far = { state: equation.toConserved(primitives), hold };
      return lettingOut(context, ghost, cells, gasBalance(equation, ghost, cells), far);
    },
  };
}

/** The state with any flow into the grid turned round, as a wall would. */
function withoutInflow(equation: Equation, { axis, outward, frame }: Ghost, state: State): State {
  const turned = intoFrame(equation, frame, state);
  const place = equation.roles.momentum[axis];
  return outOfFrame(equation, frame, turned.with(place, abs(turned[place]).times(outward)));
}

function waterOutflow(context: BoundaryContext, isHeld: Scalar): Boundary {
  const { equation, grid, initial, freestream } = context;
  const hasBed = equation.coefficients[0].formula.variesInSpace;
  const farOf = perSide((outward) => farParameters(context, outward, isHeld));
  const fallOf = perSide((outward) => landFall(context, outward));
  const startOf = perSide((outward) => ({
    ...waterOutside(context, outward),
    fall: equation.friction && hasBed ? sideParameter(context, outward, 'land fall', fallOf({ outward })) : undefined,
  }));
  const outletOf = perSide((outward) => ({
    setsDepth: fallOf({ outward }) > 0 || farStateOf(context, outward) !== undefined,
    highest: highestSurface(context, outward),
  }));
  const farDepth = (level: Scalar, { point }: Side): Scalar =>
    initial === freestream?.state ? level : max(level.minus(point.coefficients[0]), 0);
  return {
    kind: 'continued',
    bringsFlow: hasBed,
    coefficients: slopingBed(grid),
    outlet: (outward) => outletOf({ outward }),
    state(ghost) {
      const [cells, { primitives, hold }, start] = [lastCells(grid, ghost), farOf(ghost), startOf(ghost)];
      const far = { state: equation.toConserved(primitives.with(0, farDepth(primitives[0], cells.last))), hold };
      const balance = waterBalance(equation, ghost, cells, start);
      const state = lettingOut(context, ghost, cells, balance, far);
      const isLand = cells.last.point.coefficients[0].atLeast(start.highest).and(isHeld);
      return selectEach(isLand, withoutInflow(equation, ghost, state), state);
    },
  };
}

export const outflow = entry({
  name: 'outflow',
  summary:
    'An open side: waves, shocks and streams leave, and a fluid is held weakly to its initial state. The default.',
  options: { hold: z.optional(z.boolean()) },
  create({ hold = true }, context: BoundaryContext, path): Boundary {
    const { equation, grid } = context;
    if (!equation.pressureVariable || grid.moving || grid.sphere) return copy.create({}, context, path);
    const create = equation.shallowWater ? waterOutflow : gasOutflow;
    return { ...create(context, parameter(HOLD_PARAMETER, Number(hold))), followsInitial: hold };
  },
});
