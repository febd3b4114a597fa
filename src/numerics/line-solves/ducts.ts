import { select } from '../../ir/expression/functions.js';
import { scalar } from '../../ir/expression/scalar.js';
import { CENTRES, total, type Field } from '../../ir/fields/field.js';
import { delta, mu } from '../../ir/fields/stencil.js';
import { geometricSourceRate } from '../step/balance.js';
import type { Step } from '../step/scheme.js';
import { isOnSide } from '../step/side-inflow.js';

// The terms of a duct or an axisymmetric grid. Explicit schemes take them as a half step of their own, which would
// spoil a steady state at a long step. On other grids they vanish.

/** dt (A'/A) F: minus the geometric source of a section A(x), over one step. */
export function geometricLoss({ recorder: { space }, axes, dt, pointAt }: Step, u: Field): Field {
  return geometricSourceRate(space, u, axes, pointAt(CENTRES))?.times(dt) ?? u.map(() => 0);
}

/**
 * The same loss on the faces of an axis, where a steady flow balances it by the difference of its fluxes. Ghost cells
 * that copy the last cell have no such difference, and a long step would carry the imbalance far into the grid.
 */
export function geometricLossAtFaces(step: Step, axis: number, loss: Field, isFlat: (side: number) => boolean): Field {
  const { space } = step.recorder;
  if (!space.section?.growth[axis]) return mu(axis, loss);
  return [0, 1]
    .filter((side) => space.boundaries[axis][side].kind === 'continued' && isFlat(side))
    .reduce((faces, side) => faces.map((value) => select(isOnSide(space, axis, side), 0, value)), mu(axis, loss));
}

/** dt (1/A) d(A F)/dx. Momentum along the duct has dt dF/dx + its part of `geometric`: the walls push back p dA/dx. */
export function lossThrough(step: Step, axes: readonly number[], fluxes: readonly Field[], geometric: Field): Field {
  const { dt, metric, equation, recorder } = step;
  const { section } = recorder.space;
  const pushed = section && equation.roles.momentum[section.direction];
  const losses = axes.map((axis, place) => {
    const growth = section?.growth[axis]?.values[0] ?? scalar(0);
    const widening = mu(axis, fluxes[place]).map((flux, variable) => (variable === pushed ? 0 : flux.times(growth)));
    return delta(axis, fluxes[place])
      .plus(widening)
      .times(dt.times(metric.perVolume(axis, CENTRES)));
  });
  return total(losses).plus(geometric.map((loss, variable) => (variable === pushed ? loss : 0)));
}
