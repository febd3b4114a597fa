import { max, select } from '../../ir/expression/functions.js';
import { STEP_SIZE, STEP_TIME, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, pointwise, type Field, type State } from '../../ir/fields/field.js';
import { combineOver } from '../../ir/fields/stencil.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import { isInadmissible } from '../../physics/model/admissibility.js';
import { densityOf } from '../../physics/model/variables.js';
import { courantRate } from '../step/courant.js';
import type { Problem } from '../step/problem.js';
import type { Update } from '../step/scheme.js';
import type { Space } from '../step/space.js';
import type { Term } from '../step/term.js';
import { hoopPull, outflowOf, viscousFlux } from './fluxes.js';
import { diffusiveCourantRate } from './limit.js';

/** `start` after the viscous fluxes of `driving` have acted for a time. The guard closes the faces of spoilt cells. */
function diffused(space: Space, start: Field, driving: Field, time: Scalar, dt: Scalar): Update {
  const fluxes = space.axes.map((axis) => viscousFlux(space, axis, driving, time));
  const pull = hoopPull(space, driving, time);
  const advanced = (through: readonly Field[], inward: Field): Field =>
    start.minus(outflowOf(space, through).plus(inward).times(dt));
  const unless = (marks: Field, field: Field): Field =>
    field.zip(marks, (value, mark) => select(mark.above(0), 0, value));
  return {
    kind: 'direct',
    state: advanced(fluxes, pull),
    safer: (marks) =>
      advanced(
        fluxes.map((flux, axis) => unless(combineOver([axis], marks, max), flux)),
        unless(marks, pull),
      ),
  };
}

/**
 * The trapezoidal rule for the viscous terms V, with any scheme H in its middle:
 *
 *     a = u + (dt/2) V(u),   b = H(a),   new = b + (dt/2) V(b + a - u).
 *
 * That is second order with two evaluations, where Strang's splitting takes four. It is stable if H and Euler's step
 * of V both are, so the two limits do not add up. In a steady state both halves see the state itself.
 */
function trapezoidal(wall: WallRule | undefined): Term['around'] {
  return (recorder, u, dt, inner) => {
    const { space } = recorder;
    const half = dt.times(0.5);
    recorder.useWall(wall);
    const opened = recorder.commit('viscous terms', diffused(space, u, u, STEP_TIME, half), []);
    const result = recorder.commit(...inner(opened), 1);
    const guess = pointwise([result, result.plus(opened.minus(u))], (plain, state) => {
      const isUnusable = isInadmissible(space.equation, state);
      return state.map((value, variable) => select(isUnusable, plain[variable], value));
    });
    const predicted = recorder.commit('viscous predictor', { kind: 'direct', state: guess }, 1);
    recorder.useWall(wall);
    return ['viscous terms', diffused(space, result, predicted, STEP_TIME.plus(STEP_SIZE), half)];
  };
}

/** A second-order flux that keeps densities positive takes up to twice a cell's Courant number of its mass. */
const FASTEST_DRAIN = 2;

/**
 * Whether an update of a viscous gas empties a cell faster than its waves could. The diffusive limit shrinks with the
 * density, so such a cell would never turn negative for the guard to see: the steps would shrink to nothing first.
 */
function isDrained(space: Space, update: Update, state: State): Scalar {
  if (update.kind === 'direct') return scalar(1).not();
  const { start, dt, pointAt } = update.step;
  const courant = courantRate(space, { norm: 'sum', courant: 1 }, start.values, pointAt(CENTRES)).times(dt);
  const [before, after] = [start.values, state].map((each) => densityOf(space.equation.roles, each));
  // The constant part is for rounding.
  return after.below(before.times(scalar(1 - 1e-5).minus(courant.times(FASTEST_DRAIN))));
}

const VISCOUS_GAS: Term = {
  // Friction or a hot wall can raise the sound speed and the viscosity severalfold within a step.
  isForcing: true,
  spoils: isDrained,
  advice: {
    stalled:
      ', as it does where a viscous gas nears a vacuum or heats without bound. Start the flow more gently, or look at sources and boundaries.',
  },
};

export function viscousTerm({ equation, scheme, bodies }: Problem): Term | undefined {
  const wall = bodies?.viscousWall;
  const explicit = !scheme.treatsDiffusion && { around: trapezoidal(wall), rate: diffusiveCourantRate };
  return equation.diffusion && { wall, ...explicit, ...(equation.gas && VISCOUS_GAS) };
}
