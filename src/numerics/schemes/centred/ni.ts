import { meanOver } from '../../../ir/fields/stencil.js';
import { averagedFluxes, without } from '../../step/centred.js';
import { schemeEntry } from '../toolkit/entry.js';

// Ni (1982), in Hirsch (1990): each dual cell distributes its imbalance R = dt div F, and A R, to its corners. The sum
// of these shares is U' = U - dt div(mu F - A R / 2), with that flux at the centres of the dual cells.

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
