import { total, type Field } from '../../../ir/fields/field.js';
import { delta, lower, mu, upper } from '../../../ir/fields/stencil.js';
import { averagedFluxes, without } from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';

// Wendroff and White (1989): U* = I U - (dt/2) div F at the nodes, and U' = U - dt div F(U*). I interpolates linearly,
// where a plain mean would be of first order if widths jump. wwjp has A(I U) grad U for div F in the predictor.

/** From centres to faces along each of the axes, linearly: each cell weighs as much as the other is wide. */
function interpolated({ metric }: Step, axes: readonly number[], field: Field): Field {
  return axes.reduce((values, axis) => {
    const widths = metric.widths(axis);
    if (!widths) return mu(axis, values);
    const [share] = lower(axis, widths).zip(upper(axis, widths), (below, above) =>
      below.over(below.plus(above)),
    ).values;
    return lower(axis, values).plus(delta(axis, values).times(share));
  }, field);
}

/** A predictor at the nodes. `loss` gives half a step's flux divergence there, from the states at nodes and edges. */
function nodalScheme(loss: (step: Step, nodes: Field, edges: readonly Field[]) => Field): Method {
  return {
    order: 2,
    limit: { norm: 'euclidean', courant: 1 },
    step(step) {
      const { u, axes, stage, conservative } = step;
      const nodes = interpolated(step, axes, u);
      const edges = axes.map((axis) => interpolated(step, without(axis, axes), u));
      return conservative(averagedFluxes(step, stage('predictor', nodes.minus(loss(step, nodes, edges)))));
    },
  };
}

const source = 'Wendroff and White 1989, in Liska, Váchal and Wendroff 2021';

export const ww = schemeEntry({
  name: 'ww',
  summary: 'Two-step Lax-Wendroff with interpolation to the nodes: second order on any stretched grid.',
  source,
  advice: 'Smooth flow on grids whose cell widths jump.',
  scope: { grids: ['stretched'] },
  options: {},
  create: () =>
    nodalScheme(({ axes, dt, flux, divergence }, _, edges) =>
      divergence(
        axes.map((axis, place) => flux(axis, edges[place])),
        dt.times(0.5),
      ),
    ),
});

export const wwjp = schemeEntry({
  name: 'wwjp',
  summary: 'The same as ww, with Jacobians in the predictor.',
  source,
  advice: 'For comparison with `ww`, which is cheaper and as accurate.',
  scope: { grids: ['stretched'] },
  options: {},
  create: () =>
    nodalScheme(({ axes, dt, jacobian, metric }, nodes, edges) =>
      total(
        axes.map((axis, place) =>
          jacobian(axis, nodes, delta(axis, edges[place])).times(metric.perVolume(axis, nodes.staggering).times(dt)),
        ),
      ).times(0.5),
    ),
});
