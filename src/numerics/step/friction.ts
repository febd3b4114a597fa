import { range } from '../../base/lists.js';
import { max } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, pointwise, type State } from '../../ir/fields/field.js';
import { mu } from '../../ir/fields/stencil.js';
import type { FaceFluxes, Friction, Point, Side } from '../../physics/model/equation.js';
import type { Problem } from './problem.js';
import type { InnerSource, Step, Sweep } from './scheme.js';
import type { Space } from './space.js';
import type { Term } from './term.js';

// In thin water, friction balances the slope's force in far less than a step. Split from each other, the two would
// give a speed that depends on the step. So a scheme that `takesFriction` solves for it within each of its sweeps.

/** The equation's friction, if the scheme's sweeps take it. Those of a mapped grid follow no component of the velocity. */
export function sweptFriction({ equation, grid }: Space, scheme: Problem['scheme']): Friction | undefined {
  return scheme.takesFriction && !grid.nodes ? equation.friction : undefined;
}

/** Friction on the component that a sweep has pushed, and on any that has no axis. */
export function slowedInSweep(
  { axes, equation }: Space,
  friction: Friction,
  { axis, dt }: Sweep,
  [before, pushed]: readonly State[],
  point: Point,
): State {
  const components = [axis, ...range(equation.roles.momentum.length).slice(axes.length)];
  return components.reduce((state, component) => friction.slowed(component, before, state, point, dt), pushed);
}

/** Friction in one sweep: on its faces, and in its cells. */
export interface SweepFriction extends InnerSource {
  fluxes(sides: readonly Side[], smooth: FaceFluxes): FaceFluxes;
}

export function frictionOf(step: Step): SweepFriction | undefined {
  const {
    recorder: { space, problem },
    metric,
    dt,
    axes: [axis],
  } = step;
  const friction = sweptFriction(space, problem.scheme);
  if (!friction) return undefined;
  const [widths, perWidth] = [metric.widths(axis), metric.perWidth(axis)];
  const span = {
    gap: widths ? mu(axis, widths).values[0] : scalar(1).over(perWidth),
    dt: step.ratio(axis).over(perWidth),
  };
  return {
    fluxes: (sides, smooth) => friction.fluxes(axis, sides, smooth, span),
    act: (_, pushed) =>
      pointwise([step.start, pushed], (...states) =>
        slowedInSweep(space, friction, { axis, dt }, states, step.pointAt(CENTRES)),
      ),
    safeSides: (sides) => sides,
  };
}

/** Bounds the step by the speed that water reaches on a slope within it. */
export function runoffTerm({ equation: { runoffSpeed }, scheme, grid }: Problem): Term | undefined {
  if (!runoffSpeed || !scheme.takesFriction || grid.nodes) return undefined;
  return {
    rate(_, { axes, metric, pointAt }, u, time) {
      const rates = axes.map((axis): Scalar => {
        const perWidth = metric.perVolume(axis, CENTRES);
        const cell = { state: u.values, point: pointAt(CENTRES, time) };
        return runoffSpeed(axis, cell, scalar(1).over(perWidth)).times(perWidth);
      });
      return max(...rates);
    },
  };
}
