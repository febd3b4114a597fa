import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { range } from '../../base/lists.js';
import { positive } from '../../ir/expression/numbers.js';
import { parameter, scalar } from '../../ir/expression/scalar.js';
import {
  VELOCITY_NAMES,
  negateOne,
  plainVariables,
  velocityPrimitives,
  type Equation,
  type EquationContext,
} from '../model/equation.js';
import { differenceOf } from '../riemann/face-flux.js';
import { pairStrengths, wavePair } from '../riemann/linear-waves.js';

/** p_t + bulk div u = 0, density u_t + grad p = 0. */
export const acoustics = entry({
  name: 'acoustics',
  summary: 'Linear sound in a uniform medium. Fields p, u, v, w. Options: density, bulk.',
  options: { density: z._default(positive, 1), bulk: z._default(positive, 1) },
  create({ density, bulk }, { dimensions }: EquationContext): Equation {
    const axes = range(dimensions);
    const speed = parameter('speed', Math.sqrt(bulk / density));
    const impedance = parameter('impedance', Math.sqrt(bulk * density));
    return {
      name: 'acoustics',
      ...plainVariables(['p', ...VELOCITY_NAMES.slice(0, dimensions)]),
      primitives: [{ name: 'p' }, ...velocityPrimitives(dimensions)],
      flux: (axis, [p, ...velocity]) => [
        velocity[axis].times(parameter('bulk', bulk)),
        ...axes.map((other) => p.times(other === axis ? parameter('volume', 1 / density) : 0)),
      ],
      speeds: () => ({ drift: axes.map(() => scalar(0)), signal: speed }),
      reflect: (axis, state) => negateOne(1 + axis, state),
      freeSurface: (_, state) => negateOne(0, state),
      waves(axis, left, right) {
        return {
          waves: wavePair(speed),
          difference: differenceOf(left.state, right.state),
          split: ([p, ...velocity]) => pairStrengths(velocity[axis], p, impedance),
          join: ([down, up]) => [
            up.minus(down).times(impedance),
            ...axes.map((other) => down.plus(up).times(Number(other === axis))),
          ],
        };
      },
    };
  },
});
