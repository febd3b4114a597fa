import { total, type Field } from '../../../ir/fields/field.js';
import { delta, meanOver } from '../../../ir/fields/stencil.js';
import { averagedFluxes, cornerPredictor, without } from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';

// Liska and Wendroff (1998): U* = mu U - (dt/2) div F(V) at the corners, and U' = U - dt div F(U*). For each axis, V is U
// after a Lax-Friedrichs step across it, of dt/4 in 2D, with dt/6 nested in that in 3D. This is exact for advection.

export function transportFluxes({ axes, flux, ratio, stage }: Step, states: Field): Field[] {
  const advanced = (across: readonly number[]): Field => {
    if (across.length === 0) return states;
    const losses = across.map((axis) => delta(axis, flux(axis, advanced(without(axis, across)))).times(ratio(axis)));
    const fraction = 1 / (2 * (axes.length - across.length + 1));
    return stage('edge', meanOver(across, states).minus(total(losses).times(fraction)));
  };
  return axes.map((axis) => flux(axis, advanced(without(axis, axes))));
}

export const correctedLaxFriedrichs: Method = {
  order: 2,
  limit: { norm: 'maximum', courant: 1 },
  step: (step) => step.conservative(averagedFluxes(step, cornerPredictor(step, transportFluxes(step, step.u)))),
};

export const cf = schemeEntry({
  name: 'cf',
  summary: 'Corrected Lax-Friedrichs: second order, unsplit, with the longest step. 1D and 2D.',
  source: 'Liska and Wendroff 1998',
  advice: 'Smooth 2D flow, unsplit, at the longest step.',
  scope: { dimensions: [1, 2], instead: 'Alone it is unstable in 3D at any step. Use "cflf4" or "rotated-richtmyer".' },
  options: {},
  create: (_, { dimensions }) => ({
    ...correctedLaxFriedrichs,
    weakInstability: dimensions > 1 ? 'waves in a moving gas grow' : undefined,
  }),
});
