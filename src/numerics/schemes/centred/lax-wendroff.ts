import * as z from 'zod/mini';
import { CaseError } from '../../../base/errors.js';
import { total, type Field } from '../../../ir/fields/field.js';
import { delta, lower, mu, upper } from '../../../ir/fields/stencil.js';
import { centralFlux, lossAtFaces, secondDifference, without } from '../../step/centred.js';
import type { Limit, Step } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

// Lax and Wendroff (1964): U' = U - dt div G, with the face flux G = mu F - (dt/2) A div F and A = dF/dU.

/** The limit of every scheme that is the nine-point Lax-Wendroff scheme on a linear equation. */
export function laxWendroffLimit(dimensions: number): Limit {
  return { norm: 'maximum', courant: dimensions ** -1.5 };
}

/** The one-step flux, with the mean of the two cells' Jacobians at each face. */
export function laxWendroffFlux(step: Step, axis: number): Field {
  const loss = lossAtFaces(step, axis);
  const changes = [lower, upper].map((side) => step.jacobian(axis, side(axis, step.u), loss));
  return centralFlux(step, axis).minus(total(changes).times(0.25));
}

/** On the faces of an axis: vectors times (dt / dx) A of each of the given axes, the last first. */
export function timesCourantMatrices(step: Step, face: number, axes: readonly number[], vectors: Field): Field {
  const states = mu(face, step.u);
  return axes.reduceRight((product, axis) => step.jacobian(axis, states, product).times(step.ratio(axis)), vectors);
}

/** Each gives the part of an axis's flux that comes from its pairing with another axis. */
const stabilizers = {
  // Of -(A^2 + B^2) delta_x^2 delta_y^2 u / 8, each axis carries the term with its own matrix.
  even(step: Step, axis: number, other: number): Field {
    const mixed = delta(axis, secondDifference(other, step.u));
    return step.jacobian(axis, mu(axis, step.u), timesCourantMatrices(step, axis, [axis], mixed)).times(1 / 8);
  },
  // (A B^2 + B^2 A) mu_x delta_y^2 u / 4.
  odd(step: Step, axis: number, other: number): Field {
    const timesA = (vectors: Field): Field => step.jacobian(axis, mu(axis, step.u), vectors);
    const timesBB = (vectors: Field): Field => timesCourantMatrices(step, axis, [other, other], vectors);
    const bend = mu(axis, secondDifference(other, step.u));
    return timesA(timesBB(bend))
      .plus(timesBB(timesA(bend)))
      .times(0.25);
  },
};

export const laxWendroff = schemeEntry({
  name: 'lax-wendroff',
  summary: 'The one-step scheme, with Jacobians. Option: stabilizer (none, even, odd).',
  source: 'Lax and Wendroff 1964, in Burstein 1967; Eilon, Gottlieb and Zwas 1972',
  advice: 'Smooth waves, with a small phase error. A stabilizer lengthens its short step.',
  options: { stabilizer: z._default(z.enum(['none', 'even', 'odd']), 'none') },
  variants: [{}, { stabilizer: 'even' }, { stabilizer: 'odd' }],
  create({ stabilizer }, context, path) {
    if (stabilizer === 'odd' && context.dimensions === 3) {
      throw new CaseError([...path, 'stabilizer'], '"odd" is defined in 1D and 2D only. Use "even".');
    }
    const limits = {
      none: laxWendroffLimit(context.dimensions),
      even: { norm: 'maximum', courant: 1 / context.dimensions },
      odd: { norm: 'maximum', courant: 1 / Math.sqrt(context.dimensions) },
    } as const;
    const extras = (step: Step, axis: number): Field[] =>
      stabilizer === 'none' ? [] : without(axis, step.axes).map((other) => stabilizers[stabilizer](step, axis, other));
    return {
      order: 2,
      limit: limits[stabilizer],
      step: (step) =>
        step.conservative(step.axes.map((axis) => total([laxWendroffFlux(step, axis), ...extras(step, axis)]))),
    };
  },
});
