import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { expression, read } from '../../base/schema.js';
import { abs, cos, max, select, sin, sqrt } from '../../ir/expression/functions.js';
import { nonNegative, positive } from '../../ir/expression/numbers.js';
import { UNDERFLOW, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { numbersOf } from '../../ir/interpreter/numeric.js';
import { expressionOrFile } from '../../mesh/formulas/file-field.js';
import type { Formula } from '../../mesh/formulas/formula.js';
import { VELOCITY_NAMES, type Equation, type EquationContext, type Point, type SourceStep } from '../model/equation.js';
import { machNumber } from '../model/fields.js';
import { declareVariables, velocityOf } from '../model/variables.js';
import { addToMomentum, barotropic } from '../riemann/barotropic.js';
import type { Water } from '../riemann/bed-step.js';
import { runoffSpeed } from '../riemann/rough-bed.js';
import { shoreFluxes, waterFan } from '../riemann/shallow-water-faces.js';
import { manningFriction } from './manning.js';

/** Turns the velocity exactly, so that rotation does no work. */
function coriolisStep(rate: (point: Point) => Scalar): SourceStep {
  return ([h, hu, hv], point, dt) => {
    const angle = rate(point).times(dt);
    const [cosine, sine] = [cos(angle), sin(angle)];
    return [h, hu.times(cosine).plus(hv.times(sine)), hv.times(cosine).minus(hu.times(sine))];
  };
}

/** g n^2, or undefined for a smooth bed. An n that varies is the coefficient field after the bed. */
function roughnessOf(n: Formula, g: number): ((point: Point) => Scalar) | undefined {
  if (n.variesInTime) throw new CaseError(n.path, "a bed's roughness cannot change. Remove t from it.");
  if (n.variesInSpace) return ({ coefficients }) => coefficients[1].squared().times(parameter('g', g));
  const value = read(nonNegative, numbersOf([n.at({ position: [scalar(0), scalar(0)], time: scalar(0) })])[0], n.path);
  return value > 0 ? () => parameter('drag', g * value ** 2) : undefined;
}

/** A sink stops at the bed. What it takes leaves with its momentum, unless the case gives that momentum's source too. */
function drained([before]: State, [after, ...discharges]: State, forced: readonly string[]): State {
  if (!forced.includes('h')) return [after, ...discharges];
  const h = select(after.below(0), 0, after);
  const kept = select(h.below(before), h.over(max(before, UNDERFLOW)), 1);
  const isForced = (component: number): boolean => forced.includes(`h${VELOCITY_NAMES[component]}`);
  return [h, ...discharges.map((q, component) => (isForced(component) ? select(h.above(0), q, 0) : q.times(kept)))];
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
    manning: z.optional(expressionOrFile),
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
    const n = options.manning === undefined ? undefined : formula(options.manning, [...path, 'manning']);
    const roughness = n && roughnessOf(n, options.g);
    const friction = roughness && manningFriction(water, roughness);
    const { toConserved, toPrimitive, flux, speeds, shockIndicator, describe } = fluid;
    const zeros = Array<Scalar>(1 + components).fill(scalar(0));
    const slope: Equation['nonConservativeProduct'] = (axis, [h], from, to) =>
      addToMomentum(axis, bedAt(to).minus(bedAt(from)).times(h).times(g), zeros);

    return {
      name: 'shallow-water',
      ...declareVariables({ role: 'density', primitives: ['h'] }, velocityOf(components, 'h')),
      coefficients: [{ name: 'bed', formula: bed }, ...(n?.variesInSpace ? [{ name: 'manning', formula: n }] : [])],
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
        ...(friction ? [friction.alone] : []),
      ],
      friction,
      afterSource: drained,
      runoffSpeed: bed.variesInSpace || friction ? (...cell) => runoffSpeed(water, friction?.drag, ...cell) : undefined,
    };
  },
});
