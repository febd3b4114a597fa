import * as z from 'zod/mini';
import { abs, sign, sin } from '../../../ir/expression/functions.js';
import type { Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, pointwise, total, type Field } from '../../../ir/fields/field.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import { shiftPoint } from '../../../physics/model/faces.js';
import { fluxTraits } from '../../../physics/model/flux-traits.js';
import { centralFlux, scalarSpeed, secondDifference } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { fluxAdding } from '../../step/transfer.js';
import { schemeEntry } from '../toolkit/entry.js';

// Wesseling (1973), equations 4.4 to 4.13: for the Courant number c > 0,
// u' = u - c mu delta u + diffusion(c) delta^2 u / 2 + far(c) (delta^4 u / 2 - mu delta^3 u).

/** Sines stand for the paper's cosines, which would lose their digits in a short step. */
interface Form {
  readonly order: number;
  /** Default: that of Lax and Wendroff, c^2. */
  diffusion?(c: Scalar): Scalar;
  far?(c: Scalar): Scalar;
}

const sineOf = (c: Scalar, share: number): Scalar => sin(c.times(Math.PI * share));
const sineSquared = (c: Scalar, share: number): Scalar => sineOf(c, share).squared();

const FORMS = {
  1: { order: 2 },
  2: { order: 1, diffusion: (c) => c },
  3: { order: 1, diffusion: (c) => sineSquared(c, 1 / 2) },
  4: { order: 1, diffusion: (c) => sineSquared(c, 1 / 4).times(2) },
  5: { order: 3, far: (c) => c.times(c.squared().minus(1)).times(1 / 6) },
  6: { order: 2, far: (c) => c.times(c.minus(1)).times(1 / 4) },
  7: {
    order: 2,
    far: (c) =>
      c
        .squared()
        .minus(sineSquared(c, 1 / 2))
        .times(1 / 4),
  },
  8: {
    order: 2,
    far: (c) =>
      c
        .times(c.plus(3))
        .times(1 / 4)
        .minus(sineSquared(c, 1 / 6))
        .minus(sineOf(c, 1 / 3).times(Math.sqrt(3) / 2)),
  },
} satisfies Record<number, Form>;

/** Differences on the faces and their weights. Beside the central flux, their sum is what a cell gains from the next. */
function corrections({ diffusion, far }: Form, axis: number, u: Field, courant: Scalar): [Field, Scalar][] {
  const size = abs(courant);
  const terms: [Field, Scalar][] = [[delta(axis, u), (diffusion?.(size) ?? courant.squared()).times(0.5)]];
  if (!far) return terms;
  const bend = secondDifference(axis, u);
  return [
    ...terms,
    [delta(axis, bend), far(size).times(0.5)],
    [mu(axis, bend), far(size).times(sign(courant)).negated()],
  ];
}

function byFluxes(form: Form, step: Step): Update {
  const { u, axes, ratio, conservative } = step;
  const [x] = axes;
  const terms = corrections(form, x, u, scalarSpeed(step, x, mu(x, u)).times(ratio(x)));
  const gain = total(terms.map(([difference, weight]) => difference.times(weight)));
  return conservative([centralFlux(step, x).plus(fluxAdding(step, x, gain))]);
}

/** Equation 4.16: the value at the foot of the characteristic, times 1 - dt da/dx for the velocity a. */
function byCharacteristics(form: Form, step: Step): Update {
  const { u, dt, axes, equation, metric, pointAt, direct } = step;
  const [x] = axes;
  const ratio = dt.times(metric.perWidth(x));
  const courant = scalarSpeed(step, x, u).times(ratio);
  const terms: [Field, Scalar][] = [[mu(x, u), courant.negated()], ...corrections(form, x, u, courant)];
  const carried = total([u, ...terms.map(([difference, weight]) => delta(x, difference).times(weight))]);
  // The advective form has no such factor.
  if (equation.nonConservativeProduct) return direct(carried);
  const fluxAt = (cells: number): Field =>
    pointwise([carried], (state) => equation.flux(x, state, shiftPoint(x, cells, pointAt(CENTRES))));
  const spanning = (cells: number): Field => fluxAt(cells).minus(fluxAt(-cells));
  // The paper has the velocity's exact slope. This one is of fourth order.
  const slope = spanning(1).times(8).minus(spanning(2));
  return direct(carried.minus(slope.times(ratio.times(1 / 12))));
}

export const wesseling = schemeEntry({
  name: 'wesseling',
  summary: 'Linear advection in 1D, with weights that minimise the error of chosen waves. Option: form (1 to 8).',
  source: 'Wesseling 1973',
  advice: 'To study advection. 1 is Lax-Wendroff, 2 upwind, 6 Fromm; 4 beats 1 on coarse grids, and 5 to 8 beat both.',
  scope: {
    dimensions: [1],
    needs: ['one variable', 'linear flux'],
    instead: 'Use "fromm", or for linear advection "split" with this as its "scheme".',
  },
  options: { form: z._default(z.literal([1, 2, 3, 4, 5, 6, 7, 8]), 4) },
  variants: [{ form: 4 }, { form: 8 }],
  tunings: [1, 2, 3, 5, 6, 7].map((form) => ({ form })),
  create({ form }, context) {
    const { variesInSpace, variesInTime } = fluxTraits(context.equation);
    const chosen: Form = FORMS[form];
    return {
      order: Math.min(chosen.order, variesInSpace ? 1 : variesInTime ? 2 : Infinity),
      limit: { norm: 'maximum', courant: 1 },
      margin: form === 7 ? 'it is stable to 2, but its weights are made for steps of up to one cell' : undefined,
      nonConservative: variesInSpace,
      carriesProducts: variesInSpace,
      step: (step) => (variesInSpace ? byCharacteristics : byFluxes)(chosen, step),
    };
  },
});
