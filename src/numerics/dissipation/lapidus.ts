import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { abs, min } from '../../ir/expression/functions.js';
import { nonNegative } from '../../ir/expression/numbers.js';
import { parameter } from '../../ir/expression/scalar.js';
import { delta, mu } from '../../ir/fields/stencil.js';
import type { Dissipation } from '../step/dissipation.js';
import { transferByAxis } from '../step/transfer.js';
import { driftAlong } from './sensor.js';

/** Lapidus (1967), equations 30: u + C (dt/dx) delta(|delta velocity| delta u), along one axis after another. */
export const lapidus = entry({
  name: 'lapidus',
  summary: 'Smooths after each step, in proportion to the jump in velocity. Option: coefficient.',
  options: { coefficient: z._default(nonNegative, 4) },
  create: ({ coefficient }): Dissipation => ({
    name: 'lapidus',
    filter: (whole) =>
      transferByAxis(whole, 'lapidus', (step, axis) => {
        // In mass coordinates, a cell's length is its width times the specific volume.
        const length = step.equation.isInMassCoordinates ? mu(axis, step.u).values[0] : 1;
        const scale = step.ratio(axis).over(length).times(parameter('lapidus', coefficient));
        // Beyond 1/2 the smoothing itself would be unstable.
        const weight = delta(axis, driftAlong(step, axis)).map((jump) => min(abs(jump).times(scale), 0.5).negated());
        return delta(axis, step.u).times(weight);
      }),
  }),
});
