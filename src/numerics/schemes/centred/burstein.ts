import { averagedFluxes, centralFlux, cornerPredictor } from '../toolkit/centred.js';
import { schemeEntry } from '../toolkit/entry.js';

/** A whole step to the corners, and then the trapezoidal rule in time. */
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
