import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import type { Path } from '../../base/errors.js';
import { listOf } from '../../base/schema.js';
import { dot, log, max } from '../../ir/expression/functions.js';
import { number } from '../../ir/expression/numbers.js';
import { UNDERFLOW } from '../../ir/expression/scalar.js';
import { checkName } from '../../mesh/formulas/formula.js';
import {
  VELOCITY_NAMES,
  negateOne,
  velocityPrimitives,
  type Equation,
  type EquationContext,
} from '../model/equation.js';
import { machNumber } from '../model/fields.js';
import { idealGas } from '../model/ideal-gas.js';
import { eulerFan } from '../riemann/euler-waves.js';
import { gravitySources } from '../sources/gravity.js';

const OWN_NAMES = ['rho', 'u', 'v', 'w', 'p', 'E', 'mach', 'entropy', 'vorticity', 'schlieren', 'speed', 'type'];

export const eulerOptions = {
  gamma: z._default(number(z.number().check(z.gt(1))), 1.4),
  gravity: z.optional(listOf(number())),
  tracers: z._default(listOf(z.string()), []),
};

/** Compressible inviscid flow of an ideal gas, p = (gamma - 1) (E - rho |u|^2 / 2), with passive tracers. */
export function eulerEquation(
  { gamma, gravity, tracers: tracerNames }: z.output<z.ZodMiniObject<typeof eulerOptions>>,
  dimensions: number,
  path: Path,
): Equation {
  const densities = [...VELOCITY_NAMES, ...tracerNames].map((name) => `rho_${name}`);
  tracerNames.forEach((name, place) =>
    checkName(name, [...OWN_NAMES, ...densities, ...tracerNames.slice(0, place)], [...path, 'tracers', place]),
  );
  const gas = idealGas(gamma, dimensions);
  const { describe } = gas;

  const equation: Equation = {
    name: 'euler',
    conserved: ['rho', ...densities.slice(0, dimensions), 'E', ...densities.slice(VELOCITY_NAMES.length)],
    primitives: [
      { name: 'rho' },
      ...velocityPrimitives(dimensions),
      { name: 'p' },
      ...tracerNames.map((name) => ({ name, fallback: 0 })),
    ],
    coefficients: [],
    pressureVariable: 'p',
    idealGas: gas,
    toConserved([rho, ...rest]) {
      const densities = rest.map((value) => value.times(rho));
      const momentum = densities.slice(0, dimensions);
      const energy = rest[dimensions].over(gas.gammaLessOne).plus(dot(momentum, rest).times(0.5));
      return [rho, ...momentum, energy, ...densities.slice(dimensions + 1)];
    },
    toPrimitive(state) {
      const { rho, velocity, p, tracers } = describe(state);
      // In an admissible state only rounding makes the pressure negative.
      return [rho, ...velocity, max(p, 0), ...tracers];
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
      return [
        { variable: 'rho', requirement: 'positive', holds: rho.above(0) },
        { variable: 'p', requirement: 'non-negative', holds: internalEnergy.atLeast(energy.times(slack.negated())) },
      ];
    },
    reflect: (axis, state) => negateOne(1 + axis, state),
    derived: {
      mach: (state) => machNumber(describe(state).velocity, describe(state).sound),
      entropy: (state) => log(max(describe(state).p, UNDERFLOW)).minus(log(state[0]).times(gas.gamma)),
    },
    waves: (axis, ...sides) => eulerFan(equation, gas, axis, sides),
    // One load, where the pressure would take the whole state. It jumps threefold or more in every frame.
    shockIndicator: (state) => describe(state).energy,
    sources: gravitySources(gravity, dimensions, true, path),
  };
  return equation;
}

export const euler = entry({
  name: 'euler',
  summary: 'Ideal gas dynamics. Fields rho, u, v, w, p. Options: gamma, gravity, tracers.',
  options: eulerOptions,
  create: (options, { dimensions }: EquationContext, path) => eulerEquation(options, dimensions, path),
});
