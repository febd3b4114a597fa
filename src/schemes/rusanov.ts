import { rusanovFlux } from '../equations/face-flux.js';
import { onFaces, sidesOf } from '../operators/faces.js';
import { CENTRES } from '../operators/field.js';
import { schemeEntry } from './entry.js';

export const rusanov = schemeEntry({
  name: 'rusanov',
  summary: 'Local Lax-Friedrichs. First order; keeps density and pressure positive.',
  source: 'Rusanov 1961',
  advice: 'The most robust scheme. Its diffusion does not grow as the step shrinks.',
  options: {},
  create: () => ({
    order: 1,
    limit: { norm: 'sum', courant: 1 },
    step: ({ u, axes, equation, pointAt, conservative }) =>
      conservative(
        axes.map((axis) => onFaces(axis, rusanovFlux(equation, axis, ...sidesOf(axis, u, pointAt(CENTRES))))),
      ),
  }),
});
