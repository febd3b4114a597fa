import { select } from '../../ir/expression/functions.js';
import { scalar } from '../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import { lower, upper } from '../../ir/fields/stencil.js';
import { isInadmissible } from '../../physics/model/admissibility.js';
import type { Dissipation, Filter } from './dissipation.js';
import type { Step, Update } from './scheme.js';

/**
 * A filter's update by face fluxes. The guard cannot repair a filter, since its safe flux would advance time again.
 * So a face is closed if its flux, taken through every face of a cell, would spoil a neighbour: the new state is then
 * a mean of admissible ones.
 */
export function transfer(step: Step, fluxes: readonly Field[]): Update {
  const { u, dt, axes, equation, ratio, divergence } = step;
  const safe = axes.map((axis, place) => {
    const worst = fluxes[place].times(ratio(axis).times(2 * axes.length));
    const sides = [lower(axis, u).minus(worst), upper(axis, u).plus(worst)];
    return pointwise([fluxes[place], ...sides], (flux, below, above) => {
      const isClosed = isInadmissible(equation, below).or(isInadmissible(equation, above));
      return flux.map((value) => select(isClosed, 0, value));
    });
  });
  return { kind: 'direct', state: u.minus(divergence(safe, dt)), transfer: { step, fluxes: safe } };
}

/** A filter that moves amounts across the faces of one axis after another. */
export function transferByAxis(step: Step, name: string, amount: (step: Step, axis: number) => Field): Update {
  const along = (u: Field, axis: number): Update => {
    const sweep = step.with({ u, axes: [axis] });
    return transfer(sweep, [amount(sweep, axis).times(scalar(1).over(sweep.ratio(axis)))]);
  };
  const last = step.axes.length - 1;
  const swept = step.axes.slice(0, last).reduce((u, axis) => step.commit(name, along(u, axis), 1), step.u);
  return along(swept, step.axes[last]);
}

/** A viscosity as a pass of its own. */
export function asFilter(each: Dissipation): Filter {
  if ('filter' in each) return each;
  const fluxesOf = (step: Step): Field[] => step.axes.map((axis) => each.flux(step, axis));
  return { name: each.name, filter: (step) => transfer(step, fluxesOf(step)) };
}

/** -(dx/dt) amount: the face flux that adds delta(amount) to the state, whatever the step's length. */
export function fluxAdding({ ratio }: Step, axis: number, amount: Field): Field {
  return amount.times(scalar(-1).over(ratio(axis)));
}
