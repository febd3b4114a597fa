import type { Path } from '../../base/errors.js';
import { dot } from '../../ir/expression/functions.js';
import { parameter } from '../../ir/expression/scalar.js';
import { requireOnePerAxis } from '../../mesh/grid/per-axis.js';
import type { SourceStep } from '../model/equation.js';

/** Free fall, exactly, for a state that starts with density and momentum. The next variable may be the total energy. */
export function gravitySources(
  gravity: readonly number[] | undefined,
  dimensions: number,
  hasEnergy: boolean,
  path: Path,
): SourceStep[] {
  if (!gravity) return [];
  requireOnePerAxis(gravity, dimensions, [...path, 'gravity']);
  const fall: SourceStep = ([rho, ...rest], _, dt) => {
    const gains = gravity.map((acceleration) => parameter('gravity', acceleration).times(dt));
    const momentum = gains.map((gain, axis) => rest[axis].plus(rho.times(gain)));
    const work = dot(
      gains,
      momentum.map((after, axis) => after.plus(rest[axis])),
    ).times(0.5);
    return [
      rho,
      ...momentum,
      ...rest.slice(dimensions).map((value, place) => (hasEnergy && place === 0 ? value.plus(work) : value)),
    ];
  };
  return [fall];
}
