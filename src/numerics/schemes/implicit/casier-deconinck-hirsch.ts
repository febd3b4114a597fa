import * as z from 'zod/mini';
import { number } from '../../../ir/expression/numbers.js';
import type { Field } from '../../../ir/fields/field.js';
import { delta, lower, upper } from '../../../ir/fields/stencil.js';
import { geometricLoss, geometricLossAtFaces } from '../../line-solves/ducts.js';
import { changeRule, extrapolates } from '../../line-solves/ghost-rules.js';
import { solveLines } from '../../line-solves/line-solve.js';
import { storedStage } from '../../line-solves/stage.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

// Casier, Deconinck and Hirsch (1983): (1 -+ (xi - 1/2) D+-) dU = -(dt/dx) D+- F in each of MacCormack's two stages,
// and U' = U + their mean. Hirsch (1990), equation 17.2.33, takes the two differences to opposite sides; only with the
// same side does a stage have two points, and the stated limit.

function advance(step: Step, xi: number): Update {
  const { start, flux, dt, metric, recorder } = step;
  const [axis] = step.axes;
  const isFlat = (end: number): boolean => !extrapolates(step, axis, end);
  const changeFrom = (name: string, state: Field, side: typeof upper, outward: number): Field => {
    const loss = side(axis, delta(axis, flux(axis, state))).times(dt.times(metric.perVolume(axis, start.staggering)));
    const geometric = geometricLossAtFaces(step, axis, geometricLoss(step, state), isFlat);
    return solveLines(recorder, {
      name,
      axis,
      operator: (x) => x.minus(side(axis, delta(axis, x)).times(outward * (xi - 0.5))),
      given: loss.plus(side(axis, geometric)).times(-1),
      ghosts: changeRule(step),
      isScalar: true,
    });
  };
  const predicted = changeFrom('predictor', start, upper, 1);
  const corrected = changeFrom('corrector', storedStage(step, 'predictor', start.plus(predicted)), lower, -1);
  return { kind: 'direct', state: start.plus(predicted.plus(corrected).times(0.5)) };
}

export const casierDeconinckHirsch = schemeEntry({
  name: 'casier-deconinck-hirsch',
  summary: "MacCormack's scheme with a bidiagonal solve in each stage, in 1D. Option: xi, half its limit.",
  source: 'Casier, Deconinck and Hirsch 1983, in Hirsch 1990',
  advice: '[Implicit](implicit.md), with no Jacobian. Its limit is 2 `xi`.',
  scope: { dimensions: [1], needs: ['no walls'], instead: 'Use "lerat", or "split" with this as its "scheme".' },
  options: { xi: z._default(number(z.number().check(z.gte(0.5), z.lte(1000))), 2) },
  create: ({ xi }) => ({
    order: 2,
    limit: { norm: 'maximum', courant: 2 * xi },
    solvesLines: true,
    step: (step) => advance(step, xi),
  }),
});
