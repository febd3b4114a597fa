import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import type { Path } from '../../base/errors.js';
import { listOf } from '../../base/schema.js';
import { dot, exp, max } from '../../ir/expression/functions.js';
import { number } from '../../ir/expression/numbers.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { checkName } from '../../mesh/formulas/formula.js';
import { VELOCITY_NAMES, type Equation, type EquationContext, type Stratification } from '../model/equation.js';
import { machNumber } from '../model/fields.js';
import type { Gas } from '../model/gas.js';
import { idealGas } from '../model/ideal-gas.js';
import { declareVariables, velocityOf } from '../model/variables.js';
import { eulerFan } from '../riemann/euler-waves.js';
import { logarithmicMean, underGravity } from '../sources/gravity.js';

const OWN_NAMES = ['rho', 'u', 'v', 'w', 'p', 'E', 'mach', 'entropy', 'vorticity', 'schlieren', 'speed', 'type'];

export const eulerOptions = {
  gamma: z._default(number(z.number().check(z.gt(1))), 1.4),
  gravity: z.optional(listOf(number())),
  tracers: z._default(listOf(z.string()), []),
};

/** However far a state is continued, it keeps this share of its temperature. */
const COOLEST = 0.25;

function columnOf({ describe, gammaLessOne }: Gas, energy: number): Stratification {
  const pressureOf = (state: State): Scalar => max(describe(state).p, 0);
  /** The state with theta multiplied by 1 + warming, and the pressure by `factor`. */
  function changed(state: State, warming: Scalar, factor: Scalar): State {
    const heated = state[energy].plus(pressureOf(state).times(warming).times(scalar(1).over(gammaLessOne)));
    return state.with(energy, heated).map((value) => value.times(factor.over(warming.plus(1))));
  }
  return {
    temperature: (state) => pressureOf(state).times(describe(state).volume),
    // d theta / theta = ((gamma - 1) / gamma) dp / p, which is exact for a share that is the rise over theta.
    pressed: (state, share) => changed(state, share.times(gammaLessOne.over(gammaLessOne.plus(1))), share.plus(1)),
    lifted(state, heights, lapse) {
      const warming = max(lapse.times(heights), COOLEST - 1);
      return changed(state, warming, exp(heights.over(logarithmicMean(scalar(1), warming.plus(1))).negated()));
    },
  };
}

/**
 * Euler's equations for the density, momentum and total energy E = rho e + rho |u|^2 / 2, with passive tracers Y.
 *
 *   rho_t + div(rho u) = 0                E_t + div((E + p) u) = rho u . g
 *   (rho u)_t + div(rho u u + p) = rho g  (rho Y)_t + div(rho Y u) = 0
 */
export function eulerEquation(
  gas: Gas,
  { gravity, tracers: tracerNames }: z.output<z.ZodMiniObject<typeof eulerOptions>>,
  dimensions: number,
  path: Path,
): Equation {
  const densities = [...VELOCITY_NAMES, ...tracerNames].map((name) => `rho_${name}`);
  tracerNames.forEach((name, place) =>
    checkName(name, [...OWN_NAMES, ...densities, ...tracerNames.slice(0, place)], [...path, 'tracers', place]),
  );
  const { describe } = gas;
  const variables = declareVariables(
    { role: 'density', primitives: ['rho'] },
    velocityOf(dimensions, 'rho_'),
    { role: 'energy', primitives: ['p'], conserved: ['E'] },
    { role: 'scalar', primitives: tracerNames, conserved: densities.slice(VELOCITY_NAMES.length), fallback: 0 },
  );

  const equation: Equation = {
    name: 'euler',
    ...variables,
    pressureVariable: 'p',
    toConserved([rho, ...rest]) {
      const densities = rest.map((value) => value.times(rho));
      const momentum = densities.slice(0, dimensions);
      const energy = gas.internalEnergy(rest[dimensions]).plus(dot(momentum, rest).times(0.5));
      return [rho, ...momentum, energy, ...densities.slice(dimensions + 1)];
    },
    toPrimitive(state) {
      const { rho, velocity, p, tracers } = describe(state);
      // In an admissible state only rounding takes the pressure lower.
      return [rho, ...velocity, max(p, gas.cold.p), ...tracers];
    },
    flux(axis, state) {
      const { momentum, energy, tracerDensities, velocity, p } = describe(state);
      const speed = velocity[axis];
      const push = momentum.map((component, other) => component.times(speed).plus(other === axis ? p : 0));
      return [momentum[axis], ...push, ...[energy.plus(p), ...tracerDensities].map((value) => value.times(speed))];
    },
    speeds(state) {
      const { velocity, sound } = describe(state);
      return { drift: velocity, signal: sound };
    },
    constraints(state, slack) {
      const { rho, energy, internalEnergy } = describe(state);
      const heat = internalEnergy.minus(gas.cold.internalEnergy);
      return [
        { variable: 'rho', requirement: 'positive', holds: rho.above(0) },
        { variable: 'p', requirement: 'non-negative', holds: heat.atLeast(energy.times(slack.negated())) },
      ];
    },
    derived: {
      mach: (state) => machNumber(describe(state).velocity, describe(state).sound),
      entropy: (state) => gas.entropy(describe(state).p, state[0]),
    },
    waves: (axis, ...sides) => eulerFan(equation, gas, axis, sides),
    // One load, where the pressure would take the whole state. It jumps threefold or more in every frame.
    shockIndicator: (state) => describe(state).energy,
    ...underGravity(gravity, columnOf(gas, 1 + dimensions), variables.roles, path),
  };
  return equation;
}

export const euler = entry({
  name: 'euler',
  summary: 'Ideal gas dynamics. Fields rho, u, v, w, p. Options: gamma, gravity, tracers.',
  options: eulerOptions,
  create(options, { dimensions }: EquationContext, path): Equation {
    const gas = idealGas(options.gamma, dimensions);
    return { ...eulerEquation(gas, options, dimensions, path), idealGas: gas };
  },
});
