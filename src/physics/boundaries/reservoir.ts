import type { Entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { clamp, max, minmod, pow, sqrt } from '../../ir/expression/functions.js';
import { scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Point } from '../model/equation.js';
import { intoFrame, outOfFrame } from '../model/frame.js';
import { readStateFormula } from '../model/state-formula.js';
import type { Boundary, BoundaryContext } from './boundary.js';

/** Isentropic inflow from rest, c^2 + (gamma - 1) u^2 / 2 = c_0^2, with the Riemann invariant that comes from inside. */
export const reservoir: Entry<BoundaryContext, Boundary> = {
  name: 'reservoir',
  summary: 'Gas flows in along the normal from a tank, where it is at rest with the given rho and p.',
  create(options, { equation, formula }, path) {
    const { name, idealGas, roles } = equation;
    if (!idealGas) {
      throw new CaseError(path, `this is for the equations euler and navier-stokes, not ${name}. Use subsonic-inflow.`);
    }
    const primitives = equation.primitives.filter((_, place) => !roles.momentum.includes(place));
    const tank = readStateFormula(options, { primitives, coefficients: equation.coefficients }, formula, path);
    const zeros = roles.momentum.map(() => scalar(0));
    const atRest = (point: Point): State => tank.primitivesAt(point).toSpliced(roles.momentum[0], 0, ...zeros);
    return {
      kind: 'continued',
      bringsFlow: true,
      given: { ...tank, primitivesAt: atRest },
      state({ axis, outward, point, frame, inside, cells, layer }) {
        const [rho, p, ...tracers] = tank.primitivesAt(point);
        const { signal: sound } = equation.speeds(equation.toConserved(atRest(point)), point);
        const gamma = sound.squared().times(rho).over(p);
        const half = gamma.minus(1).times(0.5);
        // Speeds are in units of the tank's sound speed. The invariant is c - (gamma - 1) u / 2, with u inwards.
        const [last, second, third] = [0, 1, 2].map((depth) => {
          const state = intoFrame(equation, frame, inside(Math.min(depth, cells - 1)));
          const { drift, signal } = equation.speeds(state, point);
          return signal.plus(drift[axis].times(half).times(outward)).over(sound);
        });
        // Without its slope, the total pressure inside would be wrong to first order.
        const invariant = last.plus(minmod(last.minus(second), second.minus(third)).times(layer + 1));
        const more = half.plus(1);
        const root = sqrt(max(more.minus(invariant.squared()), 0).over(half));
        const speed = clamp(root.minus(invariant).over(more), 0, scalar(1).over(sqrt(more)));
        const heat = scalar(1).minus(half.times(speed.squared()));
        const thinning = pow(heat, scalar(0.5).over(half));
        const velocity = zeros.with(axis, speed.times(sound).times(-outward));
        const expanded = [rho.times(thinning), ...velocity, p.times(thinning).times(heat), ...tracers];
        return outOfFrame(equation, frame, equation.toConserved(expanded));
      },
    };
  },
};
