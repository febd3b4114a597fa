import { analyzeScheme } from '../../src/analysis/analyze.js';
import { secondDifference } from '../../src/schemes/centred.js';
import { defineScheme, type UserScheme } from '../../src/schemes/define.js';
import { mu } from '../../src/operators/stencil.js';
import { near, type Section } from '../section.js';

/** Central differences of an even order, with forward Euler in time: the step is too short to matter. */
function central(order: number): UserScheme {
  return defineScheme({
    name: 'central',
    order,
    limit: { norm: 'maximum', courant: 1 },
    step({ u, flux, conservative }) {
      const mean = mu(0, flux(0, u));
      const bend = secondDifference(0, mean);
      const terms = [mean, bend.times(-1 / 6), secondDifference(0, bend).times(1 / 30)];
      return conservative([terms.slice(0, order / 2).reduce((sum, term) => sum.plus(term))]);
    },
  });
}

const FIGURES = [
  { error: 0.1, points: [20, 7, 5] },
  { error: 0.01, points: [64, 13, 8] },
];

export const pointsPerWave: Section = {
  title: 'Points per wavelength',
  method: `Kreiss and Oliger (1972), equation 2.22: the points that central differences need for a given phase error
after one period, with no error in time. Here the differences are given to \`defineScheme\` and analysed at a Courant
number of 0.0001. The paper keeps the leading term of the error, and rounds to whole points.`,
  compare: async () =>
    FIGURES.flatMap(({ error, points }) =>
      points.map((paper, place) => {
        const order = 2 * place + 2;
        const [{ pointsPerWavelength }] = analyzeScheme(central(order), { dimensions: 1, courant: 1e-4, error }).waves;
        return near(`Order ${order}, error ${error}`, paper, pointsPerWavelength.phase ?? Infinity, 0.5);
      }),
    ),
};
