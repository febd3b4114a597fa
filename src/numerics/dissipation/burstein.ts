import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { abs, mean, select } from '../../ir/expression/functions.js';
import { nonNegative } from '../../ir/expression/numbers.js';
import { ROUNDOFF, parameter, scalar } from '../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import { delta, mu } from '../../ir/fields/stencil.js';
import type { Dissipation } from '../step/dissipation.js';
import type { Step } from '../step/scheme.js';

// Burstein (1967), equations 5.3 to 5.5: the flux -(kappa/4) R |delta Lambda| R^-1 delta U, where R Lambda R^-1 is the
// Jacobian. So each wave is damped by the jump in its own speed.

function dampedJump({ u, equation, pointAt, jacobian }: Step, axis: number): Field {
  const speedsOf = (states: Field): Field =>
    pointwise([states], (state) => {
      const { drift, signal } = equation.speeds(state, pointAt(states.staggering));
      return [drift[axis], signal];
    });
  const middle = mu(axis, u);
  const [drift, signal] = speedsOf(middle).values;
  const [driftJump, signalJump] = delta(axis, speedsOf(u)).values;
  const [slow, still, fast] = [-1, 0, 1].map((side) => abs(driftJump.plus(signalJump.times(side))));
  // In a cold gas the signal speed is rounding error, and the three speeds are one.
  const isDistinct = signal.above(0).and(signal.squared().above(drift.squared().times(ROUNDOFF.times(256))));
  const perSignal = select(isDistinct, scalar(1).over(select(isDistinct, signal, 1)), 0);
  // (A - drift) / signal has the eigenvalues -1, 0 and 1, through which a parabola is laid.
  const centred = (vectors: Field): Field =>
    jacobian(axis, middle, vectors).minus(vectors.times(drift)).times(perSignal);
  const jump = delta(axis, u);
  const once = centred(jump);
  return jump
    .times(still)
    .plus(once.times(fast.minus(slow).times(0.5)))
    .plus(centred(once).times(mean(slow, fast).minus(still)));
}

export const burstein = entry({
  name: 'burstein',
  summary: 'A matrix viscosity that damps each wave by the jump in its own speed. Option: kappa.',
  options: { kappa: z._default(nonNegative, 1) },
  create: ({ kappa }): Dissipation => ({
    name: 'burstein',
    isCartesian: true,
    flux: (step, axis) => dampedJump(step, axis).times(parameter('burstein', -kappa / 4)),
  }),
});
