import * as z from 'zod';
import type { Point } from '../equations/equation.js';
import { directionalDerivative } from '../expression/differentiate.js';
import { facesOf, shiftPoint, sidesOf } from '../operators/faces.js';
import { CENTRES, pointwise, type Field, type State } from '../operators/field.js';
import { delta, mu, shift } from '../operators/stencil.js';
import { secondDifference } from './centred.js';
import { requireDimensions, schemeEntry } from './entry.js';
import type { Step } from './scheme.js';

/** The second-order term (A f_x)_x is differenced as A_x f_x + A f_xx. */
function quasiConservative({ u, axes: [axis], equation, pointAt, ratio, flux, jacobian }: Step): Field {
  const slope = mu(axis, delta(axis, flux(axis, u)));
  const [below, above] = [-1, 1].map((cells) => {
    const point = shiftPoint(axis, cells, pointAt(CENTRES));
    return pointwise([shift(axis, cells, u), slope], (state, vector) =>
      directionalDerivative((varied) => equation.flux(axis, varied, point), state, vector),
    );
  });
  const bend = above
    .minus(below)
    .times(0.5)
    .plus(jacobian(axis, u, secondDifference(axis, flux(axis, u))));
  return u.minus(slope.minus(bend.times(ratio(axis).times(0.5))).times(ratio(axis)));
}

/** The Taylor series in time of the primitive variables w, with w_t = -A(w) w_x. */
function nonConservative({ u, axes: [axis], equation, pointAt, ratio }: Step): Field {
  const count = u.values.length;
  /** The change in a step, from w and its difference between two points, at which the flux itself may differ. */
  const change = (pair: State, middle: Point, [from, to]: readonly Point[]): State => {
    const [w, difference] = [pair.slice(0, count), pair.slice(count)];
    const fluxAt = (point: Point, primitives: State): State =>
      equation.flux(axis, equation.toConserved(primitives), point);
    const [before, after] = [fluxAt(from, w), fluxAt(to, w)];
    const gain = directionalDerivative((varied) => fluxAt(middle, varied), w, difference).map((value, variable) =>
      value.plus(after[variable].minus(before[variable])).times(ratio(axis).negated()),
    );
    return directionalDerivative(equation.toPrimitive, equation.toConserved(w), gain);
  };
  const [centre, face] = [pointAt(CENTRES), pointAt(facesOf(axis))];
  const cells = sidesOf(axis, u, centre).map(({ point }) => point);
  const atCentre = (pair: State): State => change(pair, centre, [shiftPoint(axis, -1, face), face]);

  const w = pointwise([u], equation.toPrimitive);
  const pair = pointwise([w, mu(axis, delta(axis, w))], (values, slopes) => [...values, ...slopes]);
  const first = pointwise([pair], atCentre);
  const firstAtFaces = pointwise([mu(axis, w), delta(axis, w)], (a, b) => change([...a, ...b], face, cells));
  const second = pointwise([pair, first, delta(axis, firstAtFaces)], (both, ofValues, ofSlopes) =>
    directionalDerivative(atCentre, both, [...ofValues, ...ofSlopes]),
  );
  return pointwise([w.plus(first).plus(second.times(0.5))], equation.toConserved);
}

const forms = { 'quasi-conservative': quasiConservative, 'non-conservative': nonConservative };

export const gary = schemeEntry({
  name: 'gary',
  summary: 'Lax-Wendroff out of conservation form, in 1D. Option: form (quasi-conservative, non-conservative).',
  source: 'Gary 1964',
  advice: 'To study conservation. Shocks are nearly right in the first form, and wrong in the non-conservative one.',
  options: { form: z.enum(['quasi-conservative', 'non-conservative']).default('quasi-conservative') },
  variants: [{}, { form: 'non-conservative' }],
  create({ form }, context, path) {
    requireDimensions('"gary"', [1], context, path, '"lax-wendroff", or "split" with this as its "scheme"');
    return {
      order: 2,
      limit: { norm: 'maximum', courant: 1 },
      nonConservative: true,
      step: (step) => step.direct(forms[form](step)),
    };
  },
});
