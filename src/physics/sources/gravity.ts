import type { Path } from '../../base/errors.js';
import { abs, clamp, dot, max, mean } from '../../ir/expression/functions.js';
import { nearOrigin } from '../../ir/expression/origin.js';
import { UNDERFLOW, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Place } from '../../mesh/formulas/formula.js';
import { requireOnePerAxis } from '../../mesh/grid/per-axis.js';
import type { Equation, Gravity, Roles, SourceStep, Stratification } from '../model/equation.js';
import { densityOf, withValues } from '../model/variables.js';

/** The state with its velocity raised by `gains`, and its kinetic energy to match. */
export function accelerated(roles: Roles, state: State, gains: State): State {
  const before = roles.momentum.map((place) => state[place]);
  const after = gains.map((gain, axis) => before[axis].plus(densityOf(roles, state).times(gain)));
  const twiceMean = after.map((value, axis) => value.plus(before[axis]));
  return withValues(state, roles.momentum, after).map((value, place) =>
    place === roles.energy ? value.plus(dot(gains, twiceMean).times(0.5)) : value,
  );
}

/** What a gas's equation gains from the option `gravity`: (rho u)_t = rho g and E_t = rho u . g, integrated exactly. */
export function underGravity(
  given: readonly number[] | undefined,
  gas: Stratification,
  roles: Roles,
  path: Path,
): Pick<Equation, 'gravity' | 'sources'> {
  if (!given) return { sources: [] };
  requireOnePerAxis(given, roles.momentum.length, [...path, 'gravity']);
  // A level axis is known to be so when its sweep is compiled, which then costs nothing more.
  const acceleration = given.map((part) => (part === 0 ? scalar(0) : parameter('gravity', part)));
  const step: SourceStep = (state, _, dt) =>
    accelerated(
      roles,
      state,
      acceleration.map((part) => part.times(dt)),
    );
  return { gravity: { ...gas, acceleration, step }, sources: [step] };
}

/** (a - b) / ln(a / b), from Gauss's continued fraction for atanh. Logarithms of close values would cancel to noise. */
export function logarithmicMean(a: Scalar, b: Scalar): Scalar {
  const square = a.minus(b).over(a.plus(b)).squared();
  const quadratic = (first: number, second: number): Scalar =>
    square
      .times(second / 945)
      .minus(first / 945)
      .times(square)
      .plus(1);
  return mean(a, b).times(quadratic(1050, 225).over(quadratic(735, 64)));
}

/** The rise of the potential phi = -g . x from one position to another. */
export function riseBetween({ acceleration }: Gravity, from: State, to: State): Scalar {
  return dot(
    acceleration,
    from.map((coordinate, axis) => nearOrigin(coordinate.minus(to[axis]))),
  );
}

/** A state is continued over so many scale heights. By twice as many it is only copied: no grid resolves such a gas. */
const FURTHEST = 2;

/** The state that a column at rest has where the potential is higher by `rise`. */
export function liftedBy(gravity: Gravity, state: State, rise: Scalar, lapse = scalar(0)): State {
  const heights = rise.over(max(gravity.temperature(state), abs(rise).over(2 * FURTHEST), UNDERFLOW));
  return gravity.lifted(state, heights.times(clamp(scalar(2).minus(abs(heights).over(FURTHEST)), 0, 1)), lapse);
}

/** The hydrostatic continuation of a state to another place. The default scheme finds no wave between the two. */
export function hydrostatic({ gravity }: Equation, state: State, from: Place, to: Place): State {
  return gravity ? liftedBy(gravity, state, riseBetween(gravity, from.position, to.position)) : state;
}
