import { entry } from '../case/catalogue.js';
import type { Field } from '../operators/field.js';
import { meanOver } from '../operators/stencil.js';
import type { Scheme } from './scheme.js';

/** Zwas (1973): a predictor at the cell corners, and fluxes of states averaged across each face. */
export const rotatedRichtmyer = entry({
  name: 'rotated-richtmyer',
  summary: 'Two-step Lax-Wendroff with a corner predictor. Second order; oscillates at shocks without a filter.',
  options: {},
  create: (): Scheme => ({
    name: 'rotated-richtmyer',
    order: 2,
    limit: { norm: 'euclidean', courant: 1 },
    step({ u, dt, axes, flux, divergence, stage, conservative }) {
      const across = (axis: number): number[] => axes.filter((other) => other !== axis);
      const faceFluxes = (w: Field): Field[] => axes.map((axis) => flux(axis, meanOver(across(axis), w)));
      const predictor = stage('predictor', meanOver(axes, u).minus(divergence(faceFluxes(u), dt.times(0.5))));
      return conservative(faceFluxes(predictor));
    },
  }),
});
