import * as z from 'zod/mini';
import { total, type Field } from '../../../ir/fields/field.js';
import { delta, meanOver } from '../../../ir/fields/stencil.js';
import {
  averagedFluxes,
  centralFlux,
  cornerPredictor,
  neighbourMean,
  secondDifference,
  without,
} from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { fluxAdding } from '../../step/transfer.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';
import { transportFluxes } from './cf.js';

// Lax (1954): U' = (the mean of the neighbours of U) - dt div(mu F). The staggered forms of Liska and Wendroff (1998)
// take U* = mu U - (dt/2) div F twice: to the corners and back.

/**
 * The axis's part in replacing u by the product over all axes of (1 + weight delta^2) u. Each mixed term is shared
 * equally among its axes, so no axis is favoured.
 */
function averagingFlux(step: Step, axis: number, weight: number): Field {
  const { u, axes } = step;
  const shared = (others: readonly number[]): Field => {
    const share = weight / (axes.length - others.length + 1);
    return total([u, ...others.map((other) => secondDifference(other, shared(without(other, others))).times(share))]);
  };
  return fluxAdding(step, axis, delta(axis, shared(without(axis, axes))).times(weight));
}

/** Central differences, and a share of the smoothing that replaces u by the mean of its nearest neighbours. */
export function smoothedCentral(share: number, dimensions: number): Method {
  return {
    order: 1,
    smoothsEachStep: true,
    limit: { norm: 'euclidean', courant: Math.sqrt(share / dimensions) },
    viscosityApart: true,
    step(step) {
      const smoothing = (axis: number): Field => delta(axis, step.u).times(share / (2 * dimensions));
      return step.conservative(
        step.axes.map((axis) => centralFlux(step, axis).plus(fluxAdding(step, axis, smoothing(axis)))),
      );
    },
  };
}

const corner: Method = {
  order: 1,
  smoothsEachStep: true,
  limit: { norm: 'euclidean', courant: 1 },
  viscosityApart: true,
  step(step) {
    const spread = (axis: number): Field =>
      without(axis, step.axes).reduce((flux, other) => neighbourMean(other, flux), centralFlux(step, axis));
    return step.conservative(step.axes.map((axis) => spread(axis).plus(averagingFlux(step, axis, 0.5))));
  },
};

function throughCorners(fluxes: (step: Step, states: Field) => Field[], norm: 'euclidean' | 'maximum'): Method {
  return {
    order: 1,
    smoothsEachStep: true,
    limit: { norm, courant: 1 },
    step(step) {
      const outward = fluxes(step, step.u);
      const back = fluxes(step, cornerPredictor(step, outward));
      const flux = (axis: number, place: number): Field =>
        meanOver(step.axes, outward[place])
          .plus(back[place])
          .times(0.5)
          .plus(averagingFlux(step, axis, 0.25));
      return step.conservative(step.axes.map(flux));
    },
  };
}

const forms = {
  corner,
  staggered: throughCorners(averagedFluxes, 'euclidean'),
  transport: throughCorners(transportFluxes, 'maximum'),
};

export const laxFriedrichs = schemeEntry({
  name: 'lax-friedrichs',
  summary: 'First order and very diffusive. Option: form (classic, corner, staggered, transport).',
  source: 'Lax 1954, in Hirsch 1990; Liska and Wendroff 1998',
  advice: 'A baseline, or the diffusive half of a composite or hybrid. `transport` is the partner of `cf`.',
  options: { form: z._default(z.enum(['classic', 'corner', 'staggered', 'transport']), 'classic') },
  variants: [{}, { form: 'corner' }, { form: 'staggered' }, { form: 'transport' }],
  create: ({ form }, { dimensions }) => (form === 'classic' ? smoothedCentral(1, dimensions) : forms[form]),
});
