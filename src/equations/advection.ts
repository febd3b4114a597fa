import { entry } from '../case/catalogue.js';
import { listOf, number } from '../case/schema.js';
import { CaseError } from '../errors.js';
import { parameter, scalar } from '../expression/scalar.js';
import { plainVariables, type Equation, type EquationContext } from './equation.js';

/** q_t + div(a q) = 0. */
export const advection = entry({
  name: 'advection',
  summary: 'A scalar q carried by a given velocity. Option: velocity.',
  options: { velocity: listOf(number()).optional() },
  create(options, { dimensions }: EquationContext, path): Equation {
    const given = options.velocity ?? Array<number>(dimensions).fill(1);
    if (given.length !== dimensions) {
      throw new CaseError([...path, 'velocity'], `${given.length} entries. Give one per axis, ${dimensions} in all.`);
    }
    const velocity = given.map((value) => parameter('velocity', value));
    return {
      name: 'advection',
      ...plainVariables(['q']),
      flux: (axis, [q]) => [q.times(velocity[axis])],
      speeds: () => ({ drift: velocity, signal: scalar(0) }),
      reflect: (axis, state) => (given[axis] === 0 ? state : 'the velocity runs through it'),
    };
  },
});
