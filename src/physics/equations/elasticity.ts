import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError, brief } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { VELOCITY_NAMES, type Equation, type EquationContext } from '../model/equation.js';
import { declareVariables, negateWhere } from '../model/variables.js';
import { differenceOf } from '../riemann/face-flux.js';
import { pairStrengths, wavePair } from '../riemann/linear-waves.js';

/**
 * The velocity u and the symmetric stress s of a solid, in plane strain in 2D (Gottlieb and Turkel 1974).
 *
 *   density u_t = div s,  s_t = lambda (div u) I + mu (grad u + grad u^T)
 */
export const elasticity = entry({
  name: 'elasticity',
  summary: 'Linear waves in a solid. Fields u, v, w and the stresses sxx, sxy, ... Options: density, lambda, mu.',
  options: { density: z._default(positive, 1), lambda: z._default(number(), 1), mu: z._default(positive, 1) },
  create({ density, lambda, mu }, { dimensions }: EquationContext, path): Equation {
    if (3 * lambda + 2 * mu <= 0) {
      throw new CaseError(
        [...path, 'lambda'],
        `no stable solid has ${lambda}. Make it greater than ${brief((-2 * mu) / 3)}.`,
      );
    }
    const axes = range(dimensions);
    const pairs = axes.flatMap((a) => axes.slice(a).map((b) => [a, b]));
    const stresses = pairs.map(([a, b]) => `s${AXIS_NAMES[a]}${AXIS_NAMES[b]}`);
    const stress = (state: State, a: number, b: number): Scalar =>
      state[dimensions + pairs.findIndex(([first, second]) => first === Math.min(a, b) && second === Math.max(a, b))];
    const modulus = (isNormal: boolean): number => (isNormal ? lambda + 2 * mu : mu);
    const speed = (isNormal: boolean): Scalar => parameter('speed', Math.sqrt(modulus(isNormal) / density));

    /** The stresses that a strain of the given velocity differences along an axis makes. */
    const stressesOf = (axis: number, differences: State): State =>
      pairs.map(([a, b]) => {
        if (a === b) return differences[axis].times(parameter('modulus', a === axis ? modulus(true) : lambda));
        return a === axis || b === axis ? differences[a + b - axis].times(parameter('modulus', mu)) : scalar(0);
      });

    return {
      name: 'elasticity',
      ...declareVariables(
        { role: 'vector', primitives: VELOCITY_NAMES.slice(0, dimensions), fallback: 0 },
        { role: 'tensor', primitives: stresses, indices: pairs, fallback: 0 },
      ),
      flux(axis, state) {
        const forces = axes.map((other) => stress(state, axis, other).times(parameter('volume', 1 / density)));
        return [...forces, ...stressesOf(axis, state)].map((value) => value.negated());
      },
      speeds: () => ({ drift: axes.map(() => scalar(0)), signal: speed(true) }),
      freeSurface: (axis, state) => negateWhere(state, (place) => pairs[place - dimensions]?.includes(axis)),
      waves(axis, left, right) {
        const speeds = axes.map((other) => speed(other === axis));
        const impedances = speeds.map((each) => each.times(parameter('density', density)));
        return {
          waves: speeds.flatMap(wavePair),
          difference: differenceOf(left.state, right.state),
          split: (change) =>
            axes.flatMap((other) =>
              pairStrengths(change[other], stress(change, axis, other).negated(), impedances[other]),
            ),
          join(strengths) {
            const [downs, ups] = [0, 1].map((way) => axes.map((other) => strengths[2 * other + way]));
            const strains = axes.map((other) => downs[other].minus(ups[other]).over(speeds[other]));
            return [...axes.map((other) => downs[other].plus(ups[other])), ...stressesOf(axis, strains)];
          },
        };
      },
    };
  },
});
