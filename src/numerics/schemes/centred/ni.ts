import { meanOver } from '../../../ir/fields/stencil.js';
import { averagedFluxes, without } from '../toolkit/centred.js';
import { schemeEntry } from '../toolkit/entry.js';

/**
 * Each dual cell distributes its flux imbalance, and the Jacobians times that imbalance, to its corners. Summed over
 * the dual cells around a point, the shares are the differences of these face fluxes.
 */
export const ni = schemeEntry({
  name: 'ni',
  summary: "Ni's distribution form of one-step Lax-Wendroff.",
  source: 'Ni 1982, in Hirsch 1990',
  advice: 'A one-step scheme with the full step of `rotated-richtmyer`.',
  scope: { grids: ['mapped'] },
  options: {},
  create: () => ({
    order: 2,
    limit: { norm: 'euclidean', courant: 1 },
    step(step) {
      const { u, dt, axes, flux, jacobian, divergence, conservative } = step;
      const halfLoss = divergence(averagedFluxes(step, u), dt.times(0.5));
      const atCorners = axes.map((axis) =>
        meanOver(axes, flux(axis, u)).minus(jacobian(axis, meanOver(axes, u), halfLoss)),
      );
      return conservative(axes.map((axis, place) => meanOver(without(axis, axes), atCorners[place])));
    },
  }),
});
