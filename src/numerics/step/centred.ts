import { Scalar } from '../../ir/expression/scalar.js';
import { total, type Field } from '../../ir/fields/field.js';
import { delta, lower, meanOver, shift, upper } from '../../ir/fields/stencil.js';
import type { Step } from './scheme.js';

export function without(axis: number, axes: readonly number[]): number[] {
  return axes.filter((other) => other !== axis);
}

export function secondDifference(axis: number, field: Field): Field {
  return delta(axis, delta(axis, field));
}

/** The mean of the two neighbours along an axis. */
export function neighbourMean(axis: number, field: Field): Field {
  return field.plus(secondDifference(axis, field).times(0.5));
}

/** One flux per axis, each averaged over the other axes: from centres to edges, or from corners to faces. */
export function averagedFluxes({ axes, flux }: Step, states: Field): Field[] {
  return axes.map((axis) => meanOver(without(axis, axes), flux(axis, states)));
}

/** The state at the corners after a fraction of the step, from fluxes on the edges between them. */
export function cornerPredictor({ u, dt, axes, divergence, stage }: Step, fluxes: Field[], fraction = 0.5): Field {
  return stage('predictor', meanOver(axes, u).minus(divergence(fluxes, dt.times(fraction))));
}

/** dt div F on the faces of an axis: a compact difference along it, and centred ones across. */
export function lossAtFaces({ u, axes, flux, ratio }: Step, axis: number): Field {
  return total(
    axes.map((other) => {
      const difference = delta(other, flux(other, u));
      return (other === axis ? difference : meanOver([axis, other], difference)).times(ratio(other));
    }),
  );
}

/** For each order, the weights at a face of the pairs of cells round it, nearest first. */
export const FACE_WEIGHTS = { 2: [1 / 2], 4: [7 / 12, -1 / 12], 6: [37 / 60, -8 / 60, 1 / 60] };

export type CentralOrder = keyof typeof FACE_WEIGHTS;

/** Values on the faces whose difference is the central one of this order. So central differences conserve. */
export function toFaces(order: CentralOrder, axis: number, field: Field): Field {
  const pair = (far: number): Field => lower(axis, shift(axis, -far, field)).plus(upper(axis, shift(axis, far, field)));
  return total(FACE_WEIGHTS[order].map((weight, far) => pair(far).times(weight)));
}

/** F(i + 1/2) = (F(i) + F(i + 1)) / 2. */
export function centralFlux({ u, flux }: Step, axis: number): Field {
  return toFaces(2, axis, flux(axis, u));
}

/** f'(u), the signed speed of a scalar law. */
export function scalarSpeed({ jacobian }: Step, axis: number, states: Field): Scalar {
  const ones = states.map(() => 1);
  return jacobian(axis, states, ones).values[0];
}
