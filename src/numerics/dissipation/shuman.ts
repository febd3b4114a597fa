import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { nonNegative } from '../../ir/expression/numbers.js';
import { parameter, type Scalar } from '../../ir/expression/scalar.js';
import { total, type Field } from '../../ir/fields/field.js';
import { delta } from '../../ir/fields/stencil.js';
import type { Dissipation } from '../step/dissipation.js';
import type { SchemeContext, Step, Update } from '../step/scheme.js';
import { fluxAdding } from '../step/transfer.js';

// Shuman's filter, in Vliegenthart (1970): U' = U + (chi/4) sum over the axes of delta^2 U.

/** The filter's strength. Up to 2/d the result is a convex mix of neighbours, so it is stable and admissible. */
export function readChi(chi: number, dimensions: number, path: Path): Scalar {
  if (chi <= 2 / dimensions) return parameter('chi', chi);
  const remedy = `Make it at most 2/d, which is ${brief(2 / dimensions)} in ${dimensions}D.`;
  throw new CaseError([...path, 'chi'], `${chi} would make the filter unstable. ${remedy}`);
}

/** u + (1/4) sum over the axes of delta(theta delta u), with theta on the faces. */
export function smooth(step: Step, theta: (axis: number) => Field | Scalar): Update {
  const { u, axes } = step;
  const amounts = axes.map((axis) => delta(axis, u).times(theta(axis)));
  const fluxes = axes.map((axis, place) => fluxAdding(step, axis, amounts[place].times(0.25)));
  const state = step.isEven
    ? u.plus(total(axes.map((axis, place) => delta(axis, amounts[place]))).times(0.25))
    : u.minus(step.divergence(fluxes, step.dt));
  return { kind: 'direct', state, transfer: { step, fluxes } };
}

export const shuman = entry({
  name: 'shuman',
  summary: 'Smooths everywhere after each step; first order. Option: chi.',
  options: { chi: z.optional(nonNegative) },
  create(options, { dimensions }: SchemeContext, path): Dissipation {
    const chi = readChi(options.chi ?? Math.min(1, 2 / dimensions), dimensions, path);
    return { name: 'shuman', filter: (step) => smooth(step, () => chi) };
  },
});
