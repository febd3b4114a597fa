import { Complex } from '../../../ir/expression/complex.js';
import { abs, max, select } from '../../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, total } from '../../../ir/fields/field.js';
import { delta, lower, shift, upper } from '../../../ir/fields/stencil.js';
import { loadAt } from '../../../ir/kernel/line.js';
import { latitudeOf } from '../../../mesh/grid/sphere.js';
import type { Sphere } from '../../../mesh/metrics/sphere-metric.js';
import { multiplyModes } from '../../spectral/fft.js';
import { toFaces, type CentralOrder } from '../../step/centred.js';
import type { Recorder } from '../../step/recorder.js';
import type { Limit } from '../../step/scheme.js';
import { fastestTurn } from './central.js';

const centred = (value: Scalar): Field => new Field([value], CENTRES);

/**
 * No mass passes through a pole, where central differences would pass a little. Of any flow that is alike on opposite
 * meridians, the row beside it then sees this share of the northward divergence.
 */
const POLAR_SHARE = { 2: 5 / 4, 4: 11 / 12, 6: 11 / 12 };

/** Beside a pole one axis decides the step, and the sum of the Courant numbers is then the sharpest bound. */
export function sphereLimit(order: CentralOrder, epsilon: number): Limit {
  return { norm: 'sum', courant: 1 / (fastestTurn(order, epsilon) * Math.sqrt(Math.max(1, POLAR_SHARE[order]))) };
}

/** The row beside a pole gets the same share of the eastward divergence, so that a flow with none keeps none. */
function eastwardMass({ faceCosines }: Sphere, order: CentralOrder, discharge: Field): Field {
  const [isFirst, isLast] = [lower, upper].map((side) => side(1, faceCosines).values[0].atMost(0));
  return pointwise([discharge, shift(1, -1, discharge), shift(1, 1, discharge)], ([own], [south], [north]) => {
    // Beyond the pole, east is turned round.
    const alike = own.minus(select(isFirst, south, select(isLast, north, own))).times(0.5);
    return [own.plus(alike.times(POLAR_SHARE[order] - 1))];
  });
}

/** The mass that passes the faces along y. */
function northwardMass({ cosines, faceCosines }: Sphere, order: CentralOrder, discharge: Field): Field {
  return toFaces(order, 1, discharge.times(cosines)).zip(faceCosines, (flux, size) => select(size.above(0), flux, 0));
}

/** Slows the short waves of narrow rows, so that none turns faster than the fastest of a row with the least cosine. */
function filtered(recorder: Recorder, { leastCosine }: Sphere, order: CentralOrder, change: Field): Field {
  if (!leastCosine) return change;
  const { space } = recorder;
  const component = space.planes.table('row cosines', ([, row]) => Math.cos(latitudeOf(space.grid, row)));
  const cosine = loadAt(space.coefficients, 0)[component];
  const mostWaves = cosine.over(leastCosine).times((fastestTurn(order) * space.grid.cells[0]) / (2 * Math.PI));
  const { passes, result } = multiplyModes(
    space,
    0,
    change,
    ({ waves }) => new Complex(select(cosine.below(leastCosine), mostWaves.over(max(abs(waves), mostWaves)), 1), 0),
  );
  recorder.add(...passes);
  return result;
}

/**
 * Kreiss and Oliger (1972), equations 6.5 to 6.7 without the Coriolis force, which is a source. The mass is in
 * conservation form. The momentum is carried in the skew-symmetric form, whose terms do no work: in conservation form
 * they cancel the bending only for long waves, and a flow across a pole blows up within days.
 */
export function sphereRate(recorder: Recorder, sphere: Sphere, order: CentralOrder, u: Field, time: Scalar): Field {
  const { equation, pointAt } = recorder.space;
  const { cosines, bending, perWidths } = sphere;
  const cosine = cosines.values[0];
  const [h, hu, hv] = u.values.map(centred);
  const velocity = pointwise([u], (state) => equation.toPrimitive(state).slice(1));
  const slope = (axis: number, field: Field): Field => delta(axis, toFaces(order, axis, field));
  const perArea = perWidths.map((per) => per.over(cosine));

  const faceMasses = [toFaces(order, 0, eastwardMass(sphere, order, hu)), northwardMass(sphere, order, hv)];
  const rise = total(faceMasses.map((mass, axis) => delta(axis, mass).times(perArea[axis].negated())));
  const carrying = [hu, hv.times(cosines)].map((mass, axis) =>
    slope(axis, velocity.times(mass))
      .plus(slope(axis, velocity).times(mass))
      .minus(velocity.times(slope(axis, mass)))
      .times(perArea[axis].times(0.5)),
  );

  const point = pointAt(CENTRES, time);
  const gravity = equation.flux(0, [1, 0, 0].map(scalar), point)[1].times(2);
  const surface = h.plus(centred(point.coefficients[0]));
  const turning = velocity.values[0].times(bending);
  const forces = [perArea[0], perWidths[1]].map((per, axis) => {
    const push = slope(axis, surface).times(h).times(per.times(gravity)).values[0];
    return (axis === 0 ? hv : hu.times(-1)).values[0].times(turning).minus(push);
  });
  const momentum = velocity.times(rise).minus(total(carrying)).plus(new Field(forces, CENTRES));
  return filtered(recorder, sphere, order, new Field([...rise.values, ...momentum.values], CENTRES));
}
