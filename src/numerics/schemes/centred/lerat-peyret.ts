import * as z from 'zod/mini';
import { number } from '../../../ir/expression/numbers.js';
import type { Field } from '../../../ir/fields/field.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import { centralFlux, lossAtFaces } from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';
import { laxWendroffLimit } from './lax-wendroff.js';

// Lerat and Peyret (1974), in Hirsch (1990). With <U> = (1 - beta) U(i) + beta U(i + 1), the predictor on a face is
// U* = <U> - alpha dt div F, and its flux mu F + (F(U*) - <F>) / 2 alpha. Thommen's (1966) has alpha = beta = 1/2.

export function leratPeyretFlux(step: Step, axis: number, alpha: number, beta: number): Field {
  const { u, flux, stage } = step;
  const between = (field: Field): Field => mu(axis, field).plus(delta(axis, field).times(beta - 0.5));
  const predicted = flux(axis, stage('predictor', between(u).minus(lossAtFaces(step, axis).times(alpha))));
  if (alpha === 0.5 && beta === 0.5) return predicted;
  return centralFlux(step, axis).plus(predicted.minus(between(flux(axis, u))).times(0.5 / alpha));
}

function member(alpha: number, beta: number, dimensions: number): Method {
  return {
    order: 2,
    limit: laxWendroffLimit(dimensions),
    step: (step) => step.conservative(step.axes.map((axis) => leratPeyretFlux(step, axis, alpha, beta))),
  };
}

export const leratPeyret = schemeEntry({
  name: 'lerat-peyret',
  summary: 'The family of two-step schemes with a predictor at any time and place. Options: alpha, beta.',
  source: 'Lerat and Peyret 1974, in Hirsch 1990',
  advice: 'Its default, alpha = 1 + sqrt(5)/2, oscillates least at shocks of the plain two-step schemes.',
  options: {
    alpha: z._default(number(z.number().check(z.gte(0.01), z.lte(100))), 1 + Math.sqrt(5) / 2),
    beta: z._default(number(z.number().check(z.gte(0), z.lte(1))), 0.5),
  },
  variants: [{}, { alpha: 1, beta: 0.25 }],
  create: ({ alpha, beta }, { dimensions }) => member(alpha, beta, dimensions),
});

export const thommen = schemeEntry({
  name: 'thommen',
  summary: "Thommen's and Singleton's two-step scheme, with a predictor on each face.",
  source: 'Thommen 1966; Singleton 1968, in Wilson 1972',
  advice: 'The phase error of `lax-wendroff` without its Jacobians.',
  options: {},
  create: (_, { dimensions }) => member(0.5, 0.5, dimensions),
});
