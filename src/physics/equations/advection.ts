import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { expression, listOf } from '../../base/schema.js';
import { mean, select } from '../../ir/expression/functions.js';
import { constantOf, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { requireOnePerAxis } from '../../mesh/grid/per-axis.js';
import {
  VELOCITY_NAMES,
  type Equation,
  type EquationContext,
  type Fan,
  type Point,
  type Side,
} from '../model/equation.js';
import { declareVariables } from '../model/variables.js';
import { faceFluxesOf, scalarFan } from '../riemann/face-flux.js';

/** One wave, with the terms that keep second order where the velocity changes along the axis. */
function advectionFan(isConservative: boolean, sides: readonly Side[], velocityAt: (point: Point) => Scalar): Fan {
  const [below, above] = sides.map(({ point }) => velocityAt(point));
  const [left, right] = sides.map(({ state }) => state[0]);
  const [speed, stretch] = [mean(below, above), above.minus(below)];
  return {
    ...scalarFan({ speed }, left, right),
    fluxes([damping], [limited], ratio) {
      const halfCourant = speed.times(ratio).times(0.5);
      if (isConservative) {
        const thinning = select(speed.above(0), left, right).times(stretch).times(halfCourant);
        return faceFluxesOf([mean(left, right).times(speed).minus(damping.times(0.5)).minus(thinning)]);
      }
      const flux = mean(left.times(below), right.times(above)).minus(damping.times(0.5));
      return faceFluxesOf([flux], [limited.times(halfCourant).minus(mean(left, right)).times(stretch)]);
    },
  };
}

/** A scalar q in a given velocity a(x, t): q_t + div(a q) = 0, or in advective form q_t + a . grad q = 0. */
export const advection = entry({
  name: 'advection',
  summary: 'A scalar q carried by a velocity, which may use x, y, z and t. Options: velocity, form.',
  options: {
    velocity: z.optional(listOf(expression)),
    form: z._default(z.enum(['conservative', 'advective']), 'conservative'),
  },
  create(options, { dimensions, formula }: EquationContext, path): Equation {
    const given = options.velocity ?? Array<number>(dimensions).fill(1);
    requireOnePerAxis(given, dimensions, [...path, 'velocity']);
    const formulas = given.map((source, axis) => formula(source, [...path, 'velocity', axis]));
    const coefficients = formulas.flatMap((each, axis) =>
      each.variesInSpace && !each.variesInTime ? [{ name: VELOCITY_NAMES[axis], formula: each, axis }] : [],
    );
    const velocity = (axis: number, point: Point): Scalar => {
      const stored = coefficients.findIndex((coefficient) => coefficient.axis === axis);
      const value = stored >= 0 ? point.coefficients[stored] : formulas[axis].at(point);
      const constant = constantOf(value);
      return constant === undefined ? value : parameter('velocity', constant);
    };
    const isConservative = options.form === 'conservative' || formulas.every((each) => !each.variesInSpace);
    const nowhere = { position: given.map(() => scalar(0)), time: parameter('time', 0) };
    const crossesWall = (axis: number): boolean =>
      !formulas[axis].variesInSpace && constantOf(formulas[axis].at(nowhere)) !== 0;

    return {
      name: 'advection',
      ...declareVariables({ role: 'scalar', primitives: ['q'] }),
      coefficients,
      flux: (axis, [q], point) => [q.times(velocity(axis, point))],
      speeds: (_, point) => ({ drift: given.map((_source, axis) => velocity(axis, point)), signal: scalar(0) }),
      reflect: (axis, state) => (crossesWall(axis) ? 'the velocity runs through it' : state),
      waves: (axis, ...sides) => advectionFan(isConservative, sides, (point) => velocity(axis, point)),
      nonConservativeProduct: isConservative
        ? undefined
        : (axis, [q], from, to) => [velocity(axis, from).minus(velocity(axis, to)).times(q)],
    };
  },
});
