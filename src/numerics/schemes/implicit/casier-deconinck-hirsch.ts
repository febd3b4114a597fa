import * as z from 'zod/mini';
import { number } from '../../../ir/expression/numbers.js';
import type { Field } from '../../../ir/fields/field.js';
import { delta, lower, upper } from '../../../ir/fields/stencil.js';
import { spreadingAtFaces, spreadingLoss } from '../../line-solves/ducts.js';
import { changeRule, extrapolates } from '../../line-solves/ghost-rules.js';
import { solveLines } from '../../line-solves/line-solve.js';
import { storedStage } from '../../line-solves/stage.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

/**
 * Hirsch (1990), equation 17.2.33, pairs each difference of fluxes with the neighbour on the other side. Only with the
 * same side does a stage have two points, and the stated limit.
 */
function advance(step: Step, xi: number): Update {
  const {
    start,
    axes: [axis],
    flux,
    dt,
    metric,
    recorder,
  } = step;
  const changeFrom = (name: string, state: Field, side: typeof upper, outward: number): Field => {
    const loss = side(axis, delta(axis, flux(axis, state))).times(dt.times(metric.perVolume(axis, start.staggering)));
    return solveLines(recorder, {
      name,
      axis,
      operator: (x) => x.minus(side(axis, delta(axis, x)).times(outward * (xi - 0.5))),
      given: loss
        .plus(
          side(
            axis,
            spreadingAtFaces(step, axis, spreadingLoss(step, state), (end) => !extrapolates(step, axis, end)),
          ),
        )
        .times(-1),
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
