import { analyzeScheme } from '../../src/case/analyze.js';
import { near, type Section } from '../section.js';

export const PAPER_POINTS = [
  { error: 0.1, points: [20, 7, 5] },
  { error: 0.01, points: [64, 13, 8] },
].flatMap(({ error, points }) => points.map((each, place) => ({ order: 2 * place + 2, error, points: each })));

export const pointsPerWave: Section = {
  title: 'Points per wavelength',
  method: `Kreiss and Oliger (1972), equation 2.22: the points that central differences need for a given phase error
after one period, with no error in time. Here \`leapfrog\` is analysed at a Courant number of 0.0001. The paper keeps the
leading term of the error, and rounds to whole points.`,
  compare: async () =>
    PAPER_POINTS.map(({ order, error, points }) => {
      const { waves } = analyzeScheme({ name: 'leapfrog', order }, { dimensions: 1, courant: 1e-4, error });
      return near(`Order ${order}, error ${error}`, points, waves[0].pointsPerWavelength.phase ?? Infinity, 0.5);
    }),
};
