import { CENTRES } from '../../../ir/fields/field.js';
import { onFaces } from '../../../ir/fields/stencil.js';
import { sidesOf } from '../../../physics/model/faces.js';
import { rusanovFlux } from '../../../physics/riemann/solvers.js';
import { schemeEntry } from '../toolkit/entry.js';

// Rusanov (1961): the face flux is mu F - s delta U / 2, where s is the fastest wave speed of the two cells.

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
