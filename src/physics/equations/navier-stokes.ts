import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { range } from '../../base/lists.js';
import { dot, sum } from '../../ir/expression/functions.js';
import { positive } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { checkName } from '../../mesh/formulas/formula.js';
import type { Diffusion, Slopes } from '../model/diffusion.js';
import { VELOCITY_NAMES, type Equation, type EquationContext } from '../model/equation.js';
import { idealGas } from '../model/ideal-gas.js';
import { viscosityLaw, viscositySchema } from '../model/viscosity-law.js';
import { eulerEquation, eulerOptions } from './euler.js';

/**
 * Euler's equations with a viscous flux: -tau for the momentum, -tau u - k grad T for the energy, and -(mu / Sc) grad Y
 * for each tracer.
 *
 *   tau = mu (grad u + grad u^T - (2/3) div u I),  T = p / (rho R),  k = mu gamma R / ((gamma - 1) Pr)
 */
export const navierStokes = entry({
  name: 'navier-stokes',
  summary:
    "A viscous ideal gas that conducts heat. Fields as euler's, and T. Options: viscosity, prandtl, R, schmidt, gamma, gravity, tracers.",
  options: {
    viscosity: viscositySchema,
    prandtl: z._default(positive, 0.72),
    R: z._default(positive, 1),
    schmidt: z._default(positive, 1),
    ...eulerOptions,
  },
  create(options, { dimensions }: EquationContext, path): Equation {
    const { gamma, prandtl, R, schmidt, tracers: tracerNames } = options;
    tracerNames.forEach((name, place) => checkName(name, ['T'], [...path, 'tracers', place]));
    const gas = idealGas(gamma, dimensions);
    const inviscid = eulerEquation(gas, options, dimensions, path);
    const axes = range(dimensions);
    const law = viscosityLaw(options.viscosity, [...path, 'viscosity']);
    const viscosityAt = (values: State): Scalar => law(values[dimensions]);
    // Each of these is per unit of viscosity.
    const conductivity = parameter('conductivity', (gamma * R) / ((gamma - 1) * prandtl));
    const mixing = parameter('per_schmidt', 1 / schmidt);
    const fastest = parameter('diffusivity', Math.max(4 / 3, gamma / prandtl, tracerNames.length && 1 / schmidt));

    const temperatureOf = (state: State): Scalar => {
      const { p, volume } = gas.describe(state);
      return p.times(volume).times(parameter('per_gas_constant', 1 / R));
    };
    const normalStress = ({ values, gradients, hoop }: Slopes, stretching: Scalar): Scalar => {
      const expansion = sum([...axes.map((axis) => gradients[axis][axis]), hoop ?? 0]);
      return viscosityAt(values).times(stretching.times(2).minus(expansion.times(2 / 3)));
    };
    const diffusion: Diffusion = {
      names: [...VELOCITY_NAMES.slice(0, dimensions), 'T', ...tracerNames],
      potentials: (state) => [...gas.describe(state).velocity, temperatureOf(state), ...gas.describe(state).tracers],
      flux(axis, slopes) {
        const { values, gradients } = slopes;
        const mu = viscosityAt(values);
        const stress = axes.map((other) =>
          other === axis
            ? normalStress(slopes, gradients[axis][axis])
            : mu.times(gradients[axis][other].plus(gradients[other][axis])),
        );
        const [warming, ...enrichments] = gradients[axis].slice(dimensions);
        const energy = dot(stress, values).plus(mu.times(conductivity).times(warming));
        const uphill = [...stress, energy, ...enrichments.map((slope) => mu.times(mixing).times(slope))];
        return [scalar(0), ...uphill.map((value) => value.negated())];
      },
      hoopStress: (slopes) => normalStress(slopes, slopes.hoop ?? scalar(0)),
      diffusivity: (values, state) => viscosityAt(values).times(fastest).times(gas.describe(state).volume),
    };
    return {
      ...inviscid,
      name: 'navier-stokes',
      derived: { ...inviscid.derived, T: temperatureOf },
      diffusion,
      idealGas: gas,
      gas: options,
    };
  },
});
