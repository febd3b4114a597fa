import { entry } from '../case/catalogue.js';
import { scalar } from '../expression/scalar.js';
import { range } from '../lists.js';
import { negateOne, plainVariables, type Equation, type EquationContext } from './equation.js';

/** u_t + (u^2 / 2)_x + (u^2 / 2)_y + (u^2 / 2)_z = 0. */
export const burgers = entry({
  name: 'burgers',
  summary: "Burgers' equation, with the flux u^2/2 along each axis. Field u.",
  options: {},
  create: (_, { dimensions }: EquationContext): Equation => ({
    name: 'burgers',
    ...plainVariables(['u']),
    flux: (_axis, [u]) => [u.squared().times(0.5)],
    speeds: ([u]) => ({ drift: range(dimensions).map(() => u), signal: scalar(0) }),
    reflect: (_axis, state) => negateOne(0, state),
  }),
});
