import * as z from 'zod/mini';
import { abs, select } from '../../../ir/expression/functions.js';
import { number } from '../../../ir/expression/numbers.js';
import { leaf, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, pointwise, total, type Field } from '../../../ir/fields/field.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import type { Diffusion } from '../../../physics/model/diffusion.js';
import { timeAfter } from '../../line-solves/ghost-rules.js';
import { solveStages } from '../../line-solves/newton.js';
import { diffusionOf } from '../../line-solves/stage.js';
import { neighbourMean, secondDifference } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { potentialsOf } from '../../viscous/fluxes.js';
import { schemeEntry } from '../toolkit/entry.js';

// Watanabe and Flood (1974), equations 2a and 2b: U' = U - (dt/6) (F(U) + 4 F(U*) + F(U'))_x. The paper eliminates the
// middle state U*. Here it is an unknown too, as at long steps it magnifies the errors of U', and Newton's method fails.

const MOMENTS = [0, 0.5, 1];
/** For the middle state and the last: the weights of the three moments' fluxes. */
const WEIGHTS = [
  [5 / 24, 1 / 3, -1 / 24],
  [1 / 6, 2 / 3, 1 / 6],
];
/**
 * 1 + SMOOTHING delta^2 turns five-point first and second differences into three-point ones, to within 13% for every
 * wave. That keeps the Jacobian tridiagonal.
 */
const SMOOTHING = 0.085;

/** The potentials, with the temperature beyond an isothermal wall continued through the wall's own. */
function heldPotentials({ recorder: { space } }: Step, { names }: Diffusion, state: Field, time: Scalar): Field {
  const [cells, index] = [space.grid.cells[0], leaf({ kind: 'index', axis: 0 })];
  return space.boundaries[0].reduce(
    (potentials, { held }, side) => {
      const wall = held?.at({ position: [space.grid[side ? 'upper' : 'lower'][0]].map(scalar), time });
      const isBeyond = side ? index.atLeast(cells) : index.below(0);
      return potentials.map((value, place) =>
        names[place] === 'T' && wall?.[place] ? select(isBeyond, wall[place].times(2).minus(value), value) : value,
      );
    },
    potentialsOf(space, state),
  );
}

/** The flux through the faces from the two nearest cells, and the one whose differences span twice as far. */
function fluxesOf(step: Step, state: Field, moment: number): { near: Field; far: Field } {
  const { equation, metric, recorder } = step;
  const [axis] = step.axes;
  const time = timeAfter(moment);
  const inviscid = pointwise([state], (values) => equation.flux(axis, values, recorder.space.pointAt(CENTRES, time)));
  const [near, far] = [mu(axis, inviscid), mu(axis, neighbourMean(axis, inviscid))];
  const diffusion = diffusionOf(step);
  if (!diffusion) return { near, far };
  const potentials = heldPotentials(step, diffusion, state, time);
  const slopes = delta(axis, potentials).times(metric.perWidth(axis));
  const viscous = (at: Field, slope: Field): Field =>
    pointwise([at, slope], (values, gradient) => diffusion.flux(axis, { values, gradients: [gradient] }));
  return {
    near: near.plus(viscous(mu(axis, potentials), slopes)),
    far: far.plus(mu(axis, viscous(neighbourMean(axis, potentials), mu(axis, slopes)))),
  };
}

function advance(step: Step, mostIterations: number): Update {
  const { start, dt, metric } = step;
  const [axis] = step.axes;
  const ratio = dt.times(metric.perVolume(axis, CENTRES));
  const losses = (stages: readonly Field[], fluxOf: (fluxes: ReturnType<typeof fluxesOf>) => Field): Field[] => {
    const fluxes = [start, ...stages].map((state, place) => fluxOf(fluxesOf(step, state, MOMENTS[place])));
    const differences = fluxes.map((flux) => delta(axis, flux).times(ratio));
    return WEIGHTS.map((weights) => total(differences.map((difference, place) => difference.times(weights[place]))));
  };
  const smoothed = (field: Field): Field => field.plus(secondDifference(axis, field).times(SMOOTHING));

  const { stages, unsettled } = solveStages(step, {
    name: 'watanabe-flood',
    progresses: MOMENTS.slice(1),
    mostIterations,
    // Richardson's extrapolation gives the paper's five-point formulas, and keeps them in conservation form.
    residuals: (stages) =>
      losses(stages, ({ near, far }) => near.plus(near.minus(far).times(1 / 3))).map((loss, stage) =>
        stages[stage].minus(start).plus(loss),
      ),
    approximations: (stages) =>
      losses(stages, ({ near }) => near).map((loss, stage) => smoothed(stages[stage]).plus(loss)),
    smoothed,
    sizes: (state) => state.map(abs).plus(step.flux(axis, state).map(abs).times(ratio.times(0.25))),
  });
  return { ...step.direct(stages[1]), unsettled };
}

export const watanabeFlood = schemeEntry({
  name: 'watanabe-flood',
  summary: "Simpson's rule in time and five-point differences, solved by Newton's method, in 1D. Option: iterations.",
  source: 'Watanabe and Flood 1974',
  advice: '[Implicit](implicit.md), viscous terms included. High accuracy on smooth, viscous flow.',
  scope: {
    dimensions: [1],
    needs: ['constant section'],
    instead: 'Use "lerat", or "split" with this as its "scheme".',
  },
  options: { iterations: z._default(number(z.int().check(z.gte(2), z.lte(200))), 24) },
  create: ({ iterations }) => ({
    order: 4,
    limit: { norm: 'maximum', courant: 1 },
    hasNoLimit: true,
    treatsDiffusion: true,
    solvesLines: true,
    step: (step) => advance(step, iterations),
  }),
});
