import * as z from 'zod/mini';
import type { Field } from '../../../ir/fields/field.js';
import { meanOver } from '../../../ir/fields/stencil.js';
import { averagedFluxes, cornerPredictor, without } from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

// U* = mu U - (dt/2) div F(U) at the corners, and U' = U - dt div F(U*). Across each face, Zwas (1973) averages the
// states; Lapidus (1967) and Wilson (1972) average their fluxes.

export function fluxesOfMeans({ axes, flux }: Step, states: Field): Field[] {
  return axes.map((axis) => flux(axis, meanOver(without(axis, axes), states)));
}

export const rotatedRichtmyer = schemeEntry({
  name: 'rotated-richtmyer',
  summary: 'Two-step Lax-Wendroff with a corner predictor. Oscillates at shocks without a filter. Option: average.',
  source: 'Zwas 1973; Lapidus 1967; Wilson 1972',
  advice: 'The cheapest unsplit second-order scheme with a full step. Add dissipation at shocks.',
  scope: { grids: ['mapped'] },
  options: { average: z._default(z.enum(['states', 'fluxes']), 'states') },
  variants: [{}, { average: 'fluxes' }],
  create: ({ average }) => ({
    order: 2,
    limit: { norm: 'euclidean', courant: 1 },
    step(step) {
      const fluxes = average === 'states' ? fluxesOfMeans : averagedFluxes;
      return step.conservative(fluxes(step, cornerPredictor(step, fluxes(step, step.u))));
    },
  }),
});
