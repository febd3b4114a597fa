import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { expression } from '../../base/schema.js';
import { abs, cos, hypot, max, pow, select, sin, sqrt } from '../../ir/expression/functions.js';
import { nonNegative, positive } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { expressionOrFile } from '../../mesh/formulas/file-field.js';
import type { Equation, EquationContext, Point, SourceStep } from '../model/equation.js';
import { machNumber } from '../model/fields.js';
import { declareVariables, velocityOf } from '../model/variables.js';
import { addToMomentum, barotropic, type Barotropic } from '../riemann/barotropic.js';
import { shoreFluxes, waterFan, type Water } from '../riemann/shallow-water-faces.js';

/** Turns the velocity exactly, so that rotation does no work. */
function coriolisStep(rate: (point: Point) => Scalar): SourceStep {
  return ([h, hu, hv], point, dt) => {
    const angle = rate(point).times(dt);
    const [cosine, sine] = [cos(angle), sin(angle)];
    return [h, hu.times(cosine).plus(hv.times(sine)), hv.times(cosine).minus(hu.times(sine))];
  };
}

/** The exact solution of u_t = -g n^2 |u| u / h^(4/3), which is stiff in thin water. */
function manningStep({ describe }: Barotropic, drag: Scalar): SourceStep {
  return (state, _, dt) => {
    const { rho: h, velocity } = describe(state);
    const inertia = pow(h, 4 / 3);
    const speed = hypot(...velocity);
    const both = inertia.plus(speed.times(drag).times(dt));
    const kept = inertia.over(select(both.above(0), both, 1));
    return [state[0], ...state.slice(1).map((discharge) => discharge.times(kept))];
  };
}

/**
 * Water of depth h over a bed b, with the Coriolis parameter f and Manning's coefficient n.
 *
 *   h_t + div(h u) = 0,  (h u)_t + div(h u u + g h^2 / 2) = -g h grad b + f h (v, -u) - g n^2 |u| u / h^(1/3)
 */
export const shallowWater = entry({
  name: 'shallow-water',
  summary: 'Water of depth h over a bed, wet or dry. Fields h, u, v. Options: g, bed, coriolis, manning.',
  options: {
    g: z._default(positive, 9.81),
    bed: z._default(expressionOrFile, 0),
    coriolis: z.optional(expression),
    manning: z.optional(nonNegative),
  },
  create(options, { dimensions, formula }: EquationContext, path): Equation {
    if (dimensions > 2)
      throw new CaseError(['grid', 'cells'], 'shallow water has no third axis. Give one or two entries.');
    const bed = formula(options.bed, [...path, 'bed']);
    if (bed.variesInTime) throw new CaseError(bed.path, 'a bed cannot move. Remove t from it.');
    const coriolis = options.coriolis === undefined ? undefined : formula(options.coriolis, [...path, 'coriolis']);
    // Rotation turns u into v, also on a line.
    const components = coriolis ? 2 : dimensions;

    const g = parameter('g', options.g);
    const pressure = (h: Scalar): Scalar => h.squared().times(g.times(0.5));
    const fluid = barotropic({ pressure, soundSquared: (h) => h.times(g) });
    const bedAt = (point: Point): Scalar => (bed.variesInSpace ? point.coefficients[0] : scalar(0));
    const water: Water = { fluid, g, pressure, bedAt };
    const { toConserved, toPrimitive, flux, speeds, shockIndicator, describe } = fluid;
    const zeros = Array<Scalar>(1 + components).fill(scalar(0));
    const slope: Equation['nonConservativeProduct'] = (axis, [h], from, to) =>
      addToMomentum(axis, bedAt(to).minus(bedAt(from)).times(h).times(g), zeros);

    return {
      name: 'shallow-water',
      ...declareVariables({ role: 'density', primitives: ['h'] }, velocityOf(components, 'h')),
      coefficients: [{ name: 'bed', formula: bed }],
      pressureVariable: 'h',
      shallowWater: { g: options.g },
      ...{ toConserved, toPrimitive, flux, speeds, shockIndicator },
      constraints: ([h]) => [{ variable: 'h', requirement: 'non-negative', holds: h.atLeast(0) }],
      levelled: ([h, ...velocity], [from], [to]) => [
        select(h.above(0), max(h.plus(from.minus(to)), 0), 0),
        ...velocity,
      ],
      derived: {
        surface: ([h], point) => h.plus(point.coefficients[0]),
        froude: (state) => machNumber(describe(state).velocity, describe(state).sound),
      },
      waves: (axis, left, right) => waterFan(water, axis, left, right),
      // The Riemann invariants are linear in the velocity and the root of the depth.
      simpleWaveVariables: {
        fromState: (state) => [sqrt(max(state[0], 0)), ...describe(state).velocity],
        toState: ([root, ...velocity]) => toConserved([root.times(abs(root)), ...velocity]),
      },
      nonConservativeProduct: bed.variesInSpace ? slope : undefined,
      firstOrderFluxes: (axis, left, right) => shoreFluxes(water, axis, left, right),
      sources: [
        ...(coriolis ? [coriolisStep((point) => coriolis.at(point))] : []),
        ...(options.manning ? [manningStep(fluid, parameter('drag', options.g * options.manning ** 2))] : []),
      ],
    };
  },
});
