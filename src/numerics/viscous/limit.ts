import { hypot, sum } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field } from '../../ir/fields/field.js';
import { lower, onFaces, upper } from '../../ir/fields/stencil.js';
import type { Diffusion } from '../../physics/model/diffusion.js';
import { USUAL_CFL, type Problem } from '../step/problem.js';
import type { Space } from '../step/space.js';
import { faceValues, indexGradients, radiusOf } from './face-slopes.js';
import { potentialsOf } from './fluxes.js';

/**
 * 1 over the longest stable step of the viscous terms: by Gershgorin's circles, the sum over a cell's faces of the
 * diffusivity over the width and the gap. A cell's own temperature would miss a hot neighbour or a hot wall.
 */
export function diffusiveRate(space: Space, u: Field, time: Scalar): Scalar {
  const { axes, metric, section } = space;
  const { diffusivity } = space.equation.diffusion as Diffusion;
  const potentials = potentialsOf(space, u);
  const byFace = axes.flatMap((axis) => {
    const values = faceValues(space, axis, potentials, time);
    const gradient = indexGradients(space, axis)[axis];
    const reach = metric.through(axis, onFaces(axis, [space.grid.nodes ? hypot(...gradient) : gradient[axis]]));
    const growth = section?.growth[axis] ?? new Field([0], CENTRES);
    return [lower, upper].map((side, isUpper) =>
      diffusivity(side(axis, values).values, u.values)
        .times(side(axis, reach).values[0].times(metric.perVolume(axis, CENTRES)))
        .times(growth.values[0].times(isUpper ? 0.5 : -0.5).plus(1)),
    );
  });
  const radius = radiusOf(space)?.values[0];
  const byHoop = radius ? diffusivity(potentials.values, u.values).over(radius.squared().times(2)) : scalar(0);
  return sum([...byFace, byHoop]);
}

/**
 * The same, as the Courant rate at which a step would use as much of the scheme's limit. With a scheme that has none,
 * `time.cfl` may be large, and the viscous terms still keep within theirs.
 */
export function diffusiveCourantRate(
  { scheme: { limit, cycle = 1, hasNoLimit, isMultistep }, time: { cfl } }: Problem,
  space: Space,
  u: Field,
  time: Scalar,
): Scalar {
  // A leap diffuses over two steps at once.
  const excess = hasNoLimit ? Math.max(1, cfl / USUAL_CFL) : isMultistep ? 2 : 1;
  return diffusiveRate(space, u, time).times((excess * limit.courant) / cycle);
}
