import * as z from 'zod';
import { entry } from '../case/catalogue.js';
import { number } from '../case/schema.js';
import { dot, max, sqrt } from '../expression/functions.js';
import { parameter, scalar, type Scalar } from '../expression/scalar.js';
import type { State } from '../operators/field.js';
import { VELOCITY_NAMES, negateOne, velocityPrimitives, type Equation, type EquationContext } from './equation.js';

interface Gas {
  readonly rho: Scalar;
  readonly momentum: State;
  readonly energy: Scalar;
  readonly volume: Scalar;
  readonly velocity: State;
  readonly internalEnergy: Scalar;
  readonly p: Scalar;
}

/** Compressible inviscid flow of an ideal gas, p = (gamma - 1) (E - rho |u|^2 / 2). */
export const euler = entry({
  name: 'euler',
  summary: 'Ideal gas dynamics. Fields rho, u, v, w, p. Option: gamma.',
  options: { gamma: number(z.number().gt(1)).default(1.4) },
  create(options, { dimensions }: EquationContext): Equation {
    const gamma = parameter('gamma', options.gamma);
    const gammaLessOne = parameter('gamma_less_one', options.gamma - 1);

    function gas(state: State): Gas {
      const [rho, energy] = [state[0], state[dimensions + 1]];
      const momentum = state.slice(1, dimensions + 1);
      const volume = scalar(1).over(rho);
      const velocity = momentum.map((component) => component.times(volume));
      const internalEnergy = energy.minus(dot(momentum, velocity).times(0.5));
      return { rho, momentum, energy, volume, velocity, internalEnergy, p: internalEnergy.times(gammaLessOne) };
    }

    return {
      name: 'euler',
      conserved: ['rho', ...VELOCITY_NAMES.slice(0, dimensions).map((name) => `rho_${name}`), 'E'],
      primitives: [{ name: 'rho' }, ...velocityPrimitives(dimensions), { name: 'p' }],
      coefficients: [],
      toConserved([rho, ...rest]) {
        const velocity = rest.slice(0, dimensions);
        const momentum = velocity.map((component) => component.times(rho));
        return [rho, ...momentum, rest[dimensions].over(gammaLessOne).plus(dot(momentum, velocity).times(0.5))];
      },
      toPrimitive(state) {
        const { rho, velocity, p } = gas(state);
        // In an admissible state only rounding makes the pressure negative.
        return [rho, ...velocity, max(p, 0)];
      },
      flux(axis, state) {
        const { momentum, energy, velocity, p } = gas(state);
        const transport = momentum.map((component, other) =>
          component.times(velocity[axis]).plus(other === axis ? p : 0),
        );
        return [momentum[axis], ...transport, energy.plus(p).times(velocity[axis])];
      },
      speeds(state) {
        const { volume, velocity, p } = gas(state);
        return { drift: velocity, signal: sqrt(max(p.times(volume), 0).times(gamma)) };
      },
      constraints(state, slack) {
        const { rho, energy, internalEnergy } = gas(state);
        return [
          { variable: 'rho', requirement: 'positive', holds: rho.above(0) },
          { variable: 'p', requirement: 'non-negative', holds: internalEnergy.atLeast(energy.times(slack.negated())) },
        ];
      },
      reflect: (axis, state) => negateOne(1 + axis, state),
    };
  },
});
