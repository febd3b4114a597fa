import { total, type Field } from '../../../ir/fields/field.js';
import { mu } from '../../../ir/fields/stencil.js';
import { centralFlux, neighbourMean } from '../../step/centred.js';
import type { SchemeContext, Step } from '../../step/scheme.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';
import { rotatedRichtmyer } from './rotated-richtmyer.js';

// Richtmyer (1963): U* = (the mean of the neighbours of U) - (dt/2) div(mu F(U)), and U' = U - dt div(mu F(U*)). The
// papers' limit of 1/sqrt(d) holds for each half. In 1D the stencil is two separate grids, and the scheme runs on one.

function twoStep(average: (step: Step) => Field, context: SchemeContext): Method {
  if (context.dimensions === 1) return rotatedRichtmyer.create({}, context, []);
  return {
    order: 2,
    limit: { norm: 'euclidean', courant: 2 / Math.sqrt(context.dimensions) },
    step(step) {
      const { dt, axes, flux, divergence, stage, conservative } = step;
      const central = axes.map((axis) => centralFlux(step, axis));
      const predictor = stage('predictor', average(step).minus(divergence(central, dt.times(0.5))));
      return conservative(axes.map((axis) => mu(axis, flux(axis, predictor))));
    },
  };
}

export const richtmyer = schemeEntry({
  name: 'richtmyer',
  summary: "Richtmyer's two-step scheme. In 2D and 3D its differences span two cells.",
  source: 'Richtmyer 1963, in Vliegenthart 1970 and Wilson 1972',
  advice: 'The classic in 1D. Beyond, odd and even cells drift apart unless a filter couples them.',
  options: {},
  create: (_, context) =>
    twoStep(({ u, axes }) => total(axes.map((axis) => neighbourMean(axis, u))).times(1 / axes.length), context),
});

export const modifiedRichtmyer = schemeEntry({
  name: 'modified-richtmyer',
  summary: "Richtmyer's scheme with a predictor that averages the diagonal neighbours.",
  source: 'Wilson 1972',
  advice: 'For comparison with `richtmyer`: the same step, and more damping.',
  options: {},
  create: (_, context) => twoStep(({ u, axes }) => axes.reduce((mean, axis) => neighbourMean(axis, mean), u), context),
});
