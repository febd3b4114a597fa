import type { Path } from '../../base/errors.js';
import { dot } from '../../ir/expression/functions.js';
import { parameter } from '../../ir/expression/scalar.js';
import { requireOnePerAxis } from '../../mesh/grid/per-axis.js';
import type { Roles, SourceStep } from '../model/equation.js';
import { densityOf, withValues } from '../model/variables.js';

/** (rho u)_t = rho g and E_t = rho u . g, integrated exactly. */
export function gravitySources(
  gravity: readonly number[] | undefined,
  roles: Roles,
  dimensions: number,
  path: Path,
): SourceStep[] {
  if (!gravity) return [];
  requireOnePerAxis(gravity, dimensions, [...path, 'gravity']);
  const fall: SourceStep = (state, _, dt) => {
    const gains = gravity.map((acceleration) => parameter('gravity', acceleration).times(dt));
    const before = roles.momentum.map((place) => state[place]);
    const after = gains.map((gain, axis) => before[axis].plus(densityOf(roles, state).times(gain)));
    const twiceMean = after.map((value, axis) => value.plus(before[axis]));
    return withValues(state, roles.momentum, after).map((value, place) =>
      place === roles.energy ? value.plus(dot(gains, twiceMean).times(0.5)) : value,
    );
  };
  return [fall];
}
