import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { range } from '../../base/lists.js';
import { positive } from '../../ir/expression/numbers.js';
import { parameter, scalar } from '../../ir/expression/scalar.js';
import type { Equation, EquationContext } from '../model/equation.js';
import { declareVariables, velocityOf } from '../model/variables.js';
import { differenceOf } from '../riemann/face-flux.js';
import { pairStrengths, wavePair } from '../riemann/linear-waves.js';

/** The pressure and velocity of linear sound: p_t + bulk div u = 0, density u_t + grad p = 0. */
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
      ...declareVariables({ role: 'scalar', primitives: ['p'] }, velocityOf(dimensions)),
      flux: (axis, [p, ...velocity]) => [
        velocity[axis].times(parameter('bulk', bulk)),
        ...axes.map((other) => p.times(other === axis ? parameter('volume', 1 / density) : 0)),
      ],
      speeds: () => ({ drift: axes.map(() => scalar(0)), signal: speed }),
      freeSurface: (_, [p, ...velocity]) => [p.negated(), ...velocity],
      waves: (axis, left, right) => ({
        waves: wavePair(speed),
        difference: differenceOf(left.state, right.state),
        split: ([p, ...velocity]) => pairStrengths(velocity[axis], p, impedance),
        join: ([down, up]) => [
          up.minus(down).times(impedance),
          ...axes.map((other) => down.plus(up).times(Number(other === axis))),
        ],
      }),
    };
  },
});
