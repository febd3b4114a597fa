import { abs, max } from '../../../ir/expression/functions.js';
import { UNDERFLOW, scalar } from '../../../ir/expression/scalar.js';
import type { Field } from '../../../ir/fields/field.js';
import { combineOver, delta, mu, shift } from '../../../ir/fields/stencil.js';
import type { Step } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

// Liska and Wendroff (1998): third-order WENO on each component of the split fluxes (F +- alpha U) / 2, where alpha is
// twice the fastest speed on the grid. Heun's method: U* = U - dt div G(U), and U' = U - dt div (G(U) + G(U*)) / 2.

/** Differences below the root of this, as a part of the split flux's size, count as smooth. */
const SMOOTH = 1e-6;

function wenoFlux({ flux, speed, maximum }: Step, axis: number, states: Field): Field {
  const [f, spread] = [flux(axis, states), states.times(maximum(speed(axis, states)).times(2))];
  const sizes = combineOver([axis], f.map(abs).plus(spread.map(abs)), max);
  const correction = (direction: number): Field => {
    const here = delta(axis, f.plus(spread.times(direction))).times(0.5);
    const upwind = shift(axis, -direction, here);
    const perSize = sizes.zip(shift(axis, -direction, sizes), (a, b) => scalar(1).over(max(a, b, UNDERFLOW)));
    const [ofHere, ofUpwind] = [here, upwind].map((difference) =>
      difference.times(perSize).map((relative) => relative.squared().plus(SMOOTH).squared()),
    );
    const weight = ofHere.zip(ofUpwind, (near, far) => near.over(far.times(2).plus(near)));
    return here.minus(upwind).times(weight.times(0.5 * direction));
  };
  return mu(axis, f).minus(correction(1)).minus(correction(-1));
}

export const componentwiseWeno = schemeEntry({
  name: 'componentwise-weno',
  summary: "WENO on the conserved variables with Heun's method. Second order and diffusive, with a short step.",
  source: 'Liska and Wendroff 1998',
  advice: 'The diffusive half of a second-order composite.',
  options: {},
  create: () => ({
    order: 2,
    limit: { norm: 'sum', courant: 0.25 },
    margin: 'the paper chose it for strong shocks',
    step(step) {
      const fluxes = (states: Field): Field[] => step.axes.map((axis) => wenoFlux(step, axis, states));
      const first = fluxes(step.start);
      const second = fluxes(step.commit('predictor', step.conservative(first), 1));
      return step.conservative(first.map((each, place) => each.plus(second[place]).times(0.5)));
    },
  }),
});
