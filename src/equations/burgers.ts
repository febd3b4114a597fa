import { entry } from '../case/catalogue.js';
import { max, mean, min, select } from '../expression/functions.js';
import { scalar } from '../expression/scalar.js';
import { range } from '../lists.js';
import { negateOne, plainVariables, type Equation, type EquationContext } from './equation.js';
import { scalarFan } from './face-flux.js';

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
    waves(_axis, { state: [left] }, { state: [right] }) {
      // What makes the upwind flux Godunov's in a rarefaction across u = 0.
      const overlap = max(min(left.negated(), right), 0);
      const entropyFix = overlap.times(overlap.over(select(overlap.above(0), right.minus(left), 1)));
      return scalarFan({ speed: mean(left, right), entropyFix }, left, right);
    },
  }),
});
