import { entry } from '../../base/catalogue.js';
import { minmod } from '../../ir/expression/functions.js';
import type { Field } from '../../ir/fields/field.js';
import { delta, shift } from '../../ir/fields/stencil.js';
import type { Dissipation } from '../step/dissipation.js';
import type { Step } from '../step/scheme.js';
import { transferByAxis } from '../step/transfer.js';

// LeRoux and Quesseveur (1984), in Liska and Wendroff (1998): U' = U - delta(minmod(d-, d/2, d+) / 2), with d = delta U
// and its neighbours. d/4 is what staggered Lax-Friedrichs smooths away, and the limiter lets no extremum grow.

function steepening({ u }: Step, axis: number): Field {
  const jumps = delta(axis, u);
  const beside = shift(axis, -1, jumps).zip(shift(axis, 1, jumps), minmod);
  return jumps.times(0.5).zip(beside, minmod).times(0.5);
}

export const antiDiffusion = entry({
  name: 'anti-diffusion',
  summary: 'Steepens monotone profiles after each step, to undo the smearing of Lax-Friedrichs.',
  options: {},
  create: (): Dissipation => ({
    name: 'anti-diffusion',
    filter: (step) => transferByAxis(step, 'anti-diffusion', steepening),
  }),
});
