import { directionalDerivative } from '../../ir/expression/differentiate.js';
import { abs, max, minmod, selectEach, sum } from '../../ir/expression/functions.js';
import { UNDERFLOW, constantOf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { isInadmissible } from '../model/admissibility.js';
import type { Equation, Side } from '../model/equation.js';
import { intoFrame } from '../model/frame.js';
import { hydrostatic } from '../sources/gravity.js';
import type { Ghost } from './boundary.js';
import type { LastCells } from './last-cells.js';

/** How a fluid goes on through a side if no wave is there: with the slope of pressure that bears its sources. */
export interface Balance {
  /** The second cell's state, continued to the last cell. What then differs between the two is waves. */
  readonly inner: State;
  /** Continues a state from the last cell to the ghost cell. */
  outwards(state: State): State;
}

/** The place of p, or of the rho or h that sets the pressure, among the primitive variables. */
export function pressurePlace({ primitives, pressureVariable }: Equation): number {
  return primitives.findIndex(({ name }) => name === pressureVariable);
}

/** The rates of change that the sources give, but for gravity, which has its own continuation. */
export function sourceRates({ sources = [], gravity }: Equation, { state, point }: Side): State {
  const rates = sources
    .filter((step) => step !== gravity?.step)
    .map((step) => directionalDerivative(([dt]) => step(state, point, dt), [scalar(0)], [scalar(1)]));
  return state.map((_, variable) => sum([0, ...rates.map((each) => each[variable])]));
}

/**
 * The outward slope of p (or rho, or h) that bears the sources' force on a cell: dp/dn = f. It holds only as far as
 * the slope that is `seen` inside agrees, since a fluid that a force speeds up as a whole needs none.
 */
export function bearingSlope(equation: Equation, ghost: Ghost, cell: Side, seen: Scalar): Scalar {
  const { momentum, energy } = equation.roles;
  const rates = intoFrame(equation, ghost.frame, sourceRates(equation, cell));
  const force = rates[momentum[ghost.axis]].times(ghost.outward);
  if (constantOf(force) === 0) return force;
  const stiffness = energy === undefined ? max(equation.speeds(cell.state, cell.point).signal.squared(), UNDERFLOW) : 1;
  return minmod(force.over(stiffness), seen.times(2));
}

export function gasBalance(equation: Equation, ghost: Ghost, { last, second, gap, reach }: LastCells): Balance {
  const place = pressurePlace(equation);
  const lifted = hydrostatic(equation, second.state, second.point, last.point);
  const [outer, inner] = [last.state, lifted].map((state) => equation.toPrimitive(state)[place]);
  const slope = bearingSlope(equation, ghost, last, outer.minus(inner).over(gap));
  const sloped = (state: State, distance: Scalar): State => {
    if (constantOf(slope) === 0) return state;
    const primitives = equation.toPrimitive(state);
    const changed = equation.toConserved(primitives.with(place, primitives[place].plus(slope.times(distance))));
    const isChanged = abs(slope).above(0).and(isInadmissible(equation, changed).not());
    return selectEach(isChanged, changed, state);
  };
  return {
    inner: sloped(lifted, gap),
    outwards: (state) => hydrostatic(equation, sloped(state, reach), last.point, ghost.point),
  };
}
