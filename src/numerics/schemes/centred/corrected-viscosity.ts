import * as z from 'zod/mini';
import { number } from '../../../ir/expression/numbers.js';
import { schemeEntry } from '../toolkit/entry.js';
import { smoothedCentral } from './lax-friedrichs.js';

// McDonald (1971), in Hirsch (1990): U' = U - dt div(mu F) + (1 - beta) sum of delta^2 U / 2d, in d dimensions.
// He refreshes the correction in beta every so many steps. Here it is always current, with the same steady states.

export const correctedViscosity = schemeEntry({
  name: 'corrected-viscosity',
  summary: 'Lax-Friedrichs with a fraction of its diffusion taken back, at a shorter step. Option: beta.',
  source: 'McDonald 1971, in Hirsch 1990',
  advice: 'Steady flow with less smearing than `lax-friedrichs`.',
  options: { beta: z._default(number(z.number().check(z.gte(0), z.lt(1))), 0.75) },
  create: ({ beta }, { dimensions }) => smoothedCentral(1 - beta, dimensions),
});
