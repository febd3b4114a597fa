import * as z from 'zod/mini';
import { directionalDerivative } from '../../../ir/expression/differentiate.js';
import { CENTRES, pointwise, type Field, type State } from '../../../ir/fields/field.js';
import { delta, facesOf, lower, mu, upper } from '../../../ir/fields/stencil.js';
import type { Point } from '../../../physics/model/equation.js';
import { shiftPoint } from '../../../physics/model/faces.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

// Gary (1964): U' = U - dt F_x + (dt^2/2) (A F_x)_x with A = dF/dU, or the same Taylor series in primitive variables.

/** The second-order term (A f_x)_x takes A from the cell below each face. It still telescopes, so it conserves. */
function quasiConservative({ u, axes: [axis], ratio, flux, jacobian, conservative }: Step): Update {
  const f = flux(axis, u);
  const bend = lower(axis, jacobian(axis, u, upper(axis, delta(axis, f))));
  return conservative([mu(axis, f).minus(bend.times(ratio(axis).times(0.5)))]);
}

/** The change of the primitives w in a step, from their difference over a cell, across which the flux may differ too. */
export function primitiveChange({ axes: [axis], equation, pointAt, ratio }: Step, w: State, difference: State): State {
  const face = pointAt(facesOf(axis));
  const fluxAt = (point: Point, primitives: State): State =>
    equation.flux(axis, equation.toConserved(primitives), point);
  const [before, after] = [fluxAt(shiftPoint(axis, -1, face), w), fluxAt(face, w)];
  const gain = directionalDerivative((varied) => fluxAt(pointAt(CENTRES), varied), w, difference).map(
    (value, variable) => value.plus(after[variable].minus(before[variable])).times(ratio(axis).negated()),
  );
  return directionalDerivative(equation.toPrimitive, equation.toConserved(w), gain);
}

/** The Taylor series in time of the primitive variables w, with w_t = -A(w) w_x, and one-sided differences in w_tt. */
function nonConservative(step: Step): Update {
  const { u, equation, direct } = step;
  const [axis] = step.axes;
  const count = u.values.length;
  const change = (pair: State): State => primitiveChange(step, pair.slice(0, count), pair.slice(count));
  const withDifference = (side: typeof mu, field: Field): Field =>
    pointwise([field, side(axis, delta(axis, field))], (values, differences) => [...values, ...differences]);

  const w = pointwise([u], equation.toPrimitive);
  const [first, backward] = [mu, lower].map((side) => pointwise([withDifference(side, w)], change));
  const second = pointwise([withDifference(upper, w), withDifference(upper, backward)], (pair, ofPair) =>
    directionalDerivative(change, pair, ofPair),
  );
  return direct(pointwise([w.plus(first).plus(second.times(0.5))], equation.toConserved));
}

const forms = { 'quasi-conservative': quasiConservative, 'non-conservative': nonConservative };

export const gary = schemeEntry({
  name: 'gary',
  summary: "Gary's two variants of Lax-Wendroff, in 1D. Option: form (quasi-conservative, non-conservative).",
  source: 'Gary 1964',
  advice: 'To study conservation. Shocks are right in the first form, and wrong in the non-conservative one.',
  scope: { dimensions: [1], instead: 'Use "lax-wendroff", or "split" with this as its "scheme".' },
  options: { form: z._default(z.enum(['quasi-conservative', 'non-conservative']), 'quasi-conservative') },
  variants: [{}, { form: 'non-conservative' }],
  create: ({ form }) => ({
    order: 2,
    limit: { norm: 'maximum', courant: 1 },
    nonConservative: form === 'non-conservative',
    step: forms[form],
  }),
});
