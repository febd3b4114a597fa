import * as z from 'zod/mini';
import { CaseError, type Path } from '../../../base/errors.js';
import { abs, sign } from '../../../ir/expression/functions.js';
import { number } from '../../../ir/expression/numbers.js';
import type { Field } from '../../../ir/fields/field.js';
import { delta, meanOver, mu } from '../../../ir/fields/stencil.js';
import { centralFlux, secondDifference } from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { fluxAdding } from '../../step/transfer.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';
import { laxWendroffFlux, timesCourantMatrices } from './lax-wendroff.js';
import { leratPeyretFlux } from './lerat-peyret.js';
import { fluxesOfMeans } from './rotated-richtmyer.js';

// Gottlieb and Turkel (1974): nine-point schemes with less phase error. Forms 34 and 36 have the flux
// F = F_LW - mu_x delta_y^2 F / 6, where F_LW is Lax-Wendroff's. All forms add -nu delta_x^2 delta_y^2 U to the state.

type Variant = Omit<Method, 'order' | 'step'> & { fluxes(step: Step): Field[] };

/**
 * Long waves along the diagonal are stable if 5 s / 6 + b s^2 <= 2 nu, where s is the squared Courant number and b
 * depends on the form. The shortest waves are stable if 4 s + 16 nu <= 2.
 */
function phaseCorrectedLimit(hasMatrices: boolean, nu: number): number {
  if (nu === 0) return hasMatrices ? 0.134 : 0.126;
  const discriminant = 25 / 36 + 8 * nu * (hasMatrices ? -4 / 3 : 4);
  const ofLongWaves = discriminant < 0 ? Infinity : (4 * nu) / (5 / 6 + Math.sqrt(discriminant));
  return Math.sqrt(Math.min(ofLongWaves, 1 / 2 - 4 * nu));
}

/** Equations 5, 9, 34 and 36: mixed third differences that cancel the phase error along the diagonals. */
function phaseCorrected(form: 5 | 9 | 34 | 36, nu: number, path: Path): Variant {
  if (nu === 1 / 8)
    throw new CaseError([...path, 'nu'], `1/8 makes form ${form} unstable at any step. Make it smaller.`);
  const flux = (step: Step, axis: number): Field => {
    const other = 1 - axis;
    const bend = secondDifference(other, centralFlux(step, axis));
    const timesSquare = (along: number): Field =>
      form === 5
        ? timesCourantMatrices(step, axis, [along, along], bend)
        : bend.times(step.speed(along, mu(axis, step.u)).map((speed) => speed.times(step.ratio(along)).squared()));
    const correction = form < 34 ? bend.minus(timesSquare(axis)).minus(timesSquare(other).times(3)) : bend;
    const plain = form === 36 ? leratPeyretFlux(step, axis, 0.5, 0.5) : laxWendroffFlux(step, axis);
    // Equation 36 prints 1/8, but only 1/6 makes it equation 34 on a linear problem, as the paper says it is.
    return plain.minus(correction.times(1 / 6));
  };
  return {
    limit: { norm: 'maximum', courant: phaseCorrectedLimit(form < 34, nu) },
    weakInstability: nu === 0 ? 'oblique waves grow' : undefined,
    fluxes: (step) => step.axes.map((axis) => flux(step, axis)),
  };
}

/** Equations 11 and 25: rotated Richtmyer, with a predictor that leans on one diagonal of its four cells. */
function gammaFamily(isLinear: boolean, gamma: number, nu: number, path: Path): Variant {
  const courant = Math.max(Math.sqrt(1 - 4 * Math.max(gamma, isLinear ? -gamma : 0)), (2 * nu) ** 0.25);
  if (courant === 0) {
    throw new CaseError([...path, 'gamma'], `${gamma} is unstable at any step. Bring it nearer to 0, or set "nu".`);
  }
  return {
    limit: { norm: 'euclidean', courant },
    margin: courant < 1 && (nu > 0 || !isLinear) ? 'it is a sufficient condition' : undefined,
    fluxes(step) {
      const { u, dt, axes, divergence, stage } = step;
      const [mean, twist] = [meanOver(axes, u), delta(0, delta(1, u))];
      const lean = isLinear ? twist : mean.map(sign).times(twist.map(abs));
      const loss = divergence(fluxesOfMeans(step, u), dt.times(0.5));
      return fluxesOfMeans(step, stage('predictor', mean.plus(lean.times(gamma)).minus(loss)));
    },
  };
}

export const gottliebTurkel = schemeEntry({
  name: 'gottlieb-turkel',
  summary: 'Nine-point 2D schemes of low phase error. Options: form (5, 9, 34, 36, linear, nonlinear), gamma, nu.',
  source: 'Gottlieb and Turkel 1974',
  advice: 'Oblique waves over long distances: 34 and 36 have the least phase error of the nine-point schemes.',
  scope: { dimensions: [2], instead: 'Use "lax-wendroff" or "rotated-richtmyer".' },
  options: {
    form: z._default(z.literal([5, 9, 34, 36, 'linear', 'nonlinear']), 36),
    gamma: z.optional(number(z.number().check(z.gte(-0.25), z.lte(0.25)))),
    nu: z.optional(number(z.number().check(z.gte(0), z.lte(0.125)))),
  },
  variants: [
    ...[5, 9, 34, 36].map((form) => ({ form })),
    { form: 36, nu: 0 },
    { form: 'linear' },
    { form: 'linear', gamma: -0.25, nu: 0.125 },
    { form: 'nonlinear' },
    { form: 'nonlinear', gamma: -0.25 },
  ],
  create({ form, gamma, nu = typeof form === 'number' ? 0.02 : 0 }, _, path) {
    if (typeof form === 'number' && gamma !== undefined) {
      throw new CaseError([...path, 'gamma'], `form ${form} has none. Remove it, or use "linear" or "nonlinear".`);
    }
    const { fluxes, ...traits } =
      typeof form === 'number'
        ? phaseCorrected(form, nu, path)
        : gammaFamily(form === 'linear', gamma ?? 0.125, nu, path);
    // Each axis carries half of -nu delta_x^2 delta_y^2 u.
    const damping = (step: Step, axis: number): Field =>
      fluxAdding(step, axis, delta(axis, secondDifference(1 - axis, step.u)).times(-nu / 2));
    return {
      order: 2,
      ...traits,
      viscosityApart: nu > 1 / 16,
      step: (step) => step.conservative(fluxes(step).map((flux, axis) => flux.plus(damping(step, axis)))),
    };
  },
});
