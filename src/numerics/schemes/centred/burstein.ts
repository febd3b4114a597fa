import { averagedFluxes, centralFlux, cornerPredictor } from '../../step/centred.js';
import { schemeEntry } from '../toolkit/entry.js';

// Burstein (1967): a whole step to the corners, U* = mu U - dt div F(U), and then the trapezoidal rule,
// U' = U - dt div (F(U) + F(U*)) / 2.

export const burstein = schemeEntry({
  name: 'burstein',
  summary: "Burstein's two-step scheme, with a corner predictor at the end of the step.",
  source: 'Burstein 1967',
  advice: 'Less phase error than `rotated-richtmyer`. Give it dissipation.',
  options: {},
  create: (_, { dimensions }) => ({
    order: 2,
    limit: { norm: 'euclidean', courant: [1, 0.283, 0.2][dimensions - 1] },
    weakInstability: dimensions > 1 ? 'oblique waves grow' : undefined,
    step(step) {
      const atEnd = averagedFluxes(step, cornerPredictor(step, averagedFluxes(step, step.u), 1));
      return step.conservative(step.axes.map((axis, place) => centralFlux(step, axis).plus(atEnd[place]).times(0.5)));
    },
  }),
});
