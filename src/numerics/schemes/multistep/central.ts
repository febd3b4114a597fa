import { range } from '../../../base/lists.js';
import { hypot, max } from '../../../ir/expression/functions.js';
import { STEP_TIME, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, total } from '../../../ir/fields/field.js';
import { combineOver, delta, mu } from '../../../ir/fields/stencil.js';
import { fastestAlong } from '../../../physics/model/equation.js';
import { FACE_WEIGHTS, type CentralOrder } from '../../step/centred.js';
import type { Space } from '../../step/space.js';

/** The largest modified wavenumber k dx of the differences, plus `damping` times (2 sin(k dx / 2))^order. */
export function fastestTurn(order: CentralOrder, damping = 0): number {
  const turns = range(4097).map((sample) => {
    const angle = (Math.PI * sample) / 4096;
    const atFace = FACE_WEIGHTS[order].reduce(
      (sum, weight, far) => sum + 2 * weight * Math.cos((far + 0.5) * angle),
      0,
    );
    const chord = 2 * Math.sin(angle / 2);
    return chord * atFace + damping * chord ** order;
  });
  return Math.max(...turns);
}

/** Kreiss and Oliger (1972), equations 6.2 and 6.3, with epsilon in units of the fastest wave's speed. */
export function dampingRate(space: Space, order: CentralOrder, epsilon: Scalar, u: Field): Field {
  const { axes, equation, metric } = space;
  const speeds = equation.speeds(u.values, space.pointAt(CENTRES, STEP_TIME));
  return total(
    axes.map((axis) => {
      const speed = combineOver([axis], new Field([fastestAlong(axis, speeds)], CENTRES), max);
      const roughness = range(order - 1).reduce((field) => delta(axis, field), u);
      const inflow = roughness.times(speed.times(epsilon.times(order % 4 ? 1 : -1)));
      return delta(axis, metric.through(axis, inflow)).times(metric.perVolume(axis, CENTRES));
    }),
  );
}

/**
 * Kreiss and Oliger (1972), section 5: -δ²(γ δ²U) / dx with γ = |μδ v| / 6, which takes out the energy that differences
 * of order 4 can feed into v_t = v v_x. Here v is the flow's velocity, so a lake at rest is left alone, and δ² is δ^(p/2)
 * at order p. As γ is O(dx), the order is kept.
 */
export function nonlinearDampingRate(space: Space, order: CentralOrder, strength: Scalar, u: Field): Field {
  const { axes, equation, metric } = space;
  const velocity = new Field(equation.speeds(u.values, space.pointAt(CENTRES, STEP_TIME)).drift, CENTRES);
  return total(
    axes.map((axis) => {
      const differenced = (times: number, field: Field): Field =>
        range(times).reduce((each) => delta(axis, each), field);
      const change = order % 4 ? delta(axis, velocity) : mu(axis, delta(axis, velocity));
      const gamma = pointwise([change], (parts) => [hypot(...parts).times(strength.times((order % 4 ? 1 : -1) / 6))]);
      const inflow = differenced(order / 2 - 1, differenced(order / 2, u).times(gamma));
      return delta(axis, metric.through(axis, inflow)).times(metric.perVolume(axis, CENTRES));
    }),
  );
}

/** The derivative of a field at the cell centres, per cell. */
export type Derivative = (axis: number, field: Field) => Field;

/** -(F_x + u0 phi_x) dx. A non-conservative product is the first variable u0 times the slope of a potential phi. */
export function changeAlong(space: Space, derivative: Derivative, axis: number, u: Field, time: Scalar): Field {
  const { equation } = space;
  const point = space.pointAt(CENTRES, time);
  const flux = equation.flux(axis, u.values, point);
  const potentials = productPotentials(space, axis, time);
  const pushed = potentials.flatMap(({ node }, variable) => (node.varies ? [variable] : []));
  const slopes = derivative(axis, new Field([...flux, ...pushed.map((variable) => potentials[variable])], CENTRES));
  return pointwise([slopes, u], (values, [first]) =>
    flux.map((_, variable) => {
      const push = pushed.includes(variable) ? values[flux.length + pushed.indexOf(variable)].times(first) : 0;
      return values[variable].plus(push).negated();
    }),
  );
}

/** For each variable, phi: the non-conservative product of a state of ones, from a fixed point to the cell. */
function productPotentials({ equation, pointAt }: Space, axis: number, time: Scalar): readonly Scalar[] {
  const point = pointAt(CENTRES, time);
  const fixed = {
    time,
    position: point.position.map(() => scalar(0)),
    coefficients: point.coefficients.map(() => scalar(0)),
  };
  const ones = equation.conserved.map(() => scalar(1));
  return equation.nonConservativeProduct?.(axis, ones, fixed, point) ?? [];
}
