import * as z from 'zod/mini';
import { range } from '../../../base/lists.js';
import { directionalDerivative } from '../../../ir/expression/differentiate.js';
import { abs, max, sum } from '../../../ir/expression/functions.js';
import { number, positive } from '../../../ir/expression/numbers.js';
import { ROUNDOFF, parameter, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, type State } from '../../../ir/fields/field.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import type { Point } from '../../../physics/model/equation.js';
import { shiftPoint } from '../../../physics/model/faces.js';
import { fluxTraits, type FluxTraits } from '../../../physics/model/flux-traits.js';
import { secondDifference } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';
import { bySweeps } from './by-sweeps.js';
import { dirichletClosure } from './dirichlet-closure.js';
import { QuasilinearForm, combination, multiply, type Matrix } from './quasilinear.js';
import { isScalar } from './three-speeds.js';

// Cushman and Huang (1982): w'(x) = w(x - A(w') dt), by Stirling's interpolation and fixed-point iteration on w'.

/** Far past the order at which f64 rounding takes over. Each order and each iteration is written out in the kernel. */
const HIGHEST_ORDER = 32;
const MOST_ITERATIONS = 24;
/** No tolerance is taken to be below the rounding of the speeds. */
const LEAST_TOLERANCE = ROUNDOFF.times(64);

interface Settings {
  readonly order: number;
  readonly iterations: number;
  readonly tolerance: number;
  readonly traits: FluxTraits;
}

/** The central differences of orders 2m - 1 and 2m, for m from 1. */
function differencesOf(axis: number, w: Field, order: number): { odd: State; even: State }[] {
  let even = w;
  return range(Math.ceil(order / 2)).map(() => {
    const odd = mu(axis, delta(axis, even));
    even = secondDifference(axis, even);
    return { odd: odd.values, even: even.values };
  });
}

/**
 * The change from a cell to the point that lies `courant` cells before it, by Stirling's formula. An odd order leaves
 * out the last cell downstream, which takes the sign of each wave.
 */
function interpolated(
  differences: ReturnType<typeof differencesOf>,
  courant: Matrix,
  signed?: (vector: State) => State,
): State {
  const nested = differences.reduceRight<State | undefined>((inner, { odd, even }, place) => {
    const m = place + 1;
    if (!inner && signed) return combination([-1, odd], [0.5, signed(even)]);
    const tail = combination([1 / (2 * m * (2 * m + 1)), inner ?? even.map(() => scalar(0))]);
    const bend = combination([1 / (2 * m), even], [1, multiply(courant, tail)]);
    return combination([-1, odd], [1, multiply(courant, bend)], [-(m * m), tail]);
  }, undefined);
  return multiply(courant, nested as State);
}

/**
 * What interpolation along straight characteristics misses, up to second order: that the waves of a system bend each
 * other, and that a flux may depend on the place. It is zero for a scalar law, a linear system and a simple wave.
 */
function remainder(form: QuasilinearForm, w: State, slope: State, at: Point, ratio: Scalar, settings: Settings): State {
  const { variesInSpace, isLinear } = settings.traits;
  const none = w.map(() => scalar(0));
  const across = (f: (point: Point) => State, point: Point): State =>
    variesInSpace
      ? combination([0.5, f(shiftPoint(form.axis, 1, point))], [-0.5, f(shiftPoint(form.axis, -1, point))])
      : none;
  const carried = (state: State, point = at): State => combination([ratio, form.apply(state, point, slope)]);
  const drained = (state: State, point = at): State => {
    const ofPlace = across((beside) => form.flux(state, beside), point);
    return combination([ratio, form.changeOf(state, ofPlace)]);
  };
  const loss = (state: State, point = at): State => combination([1, carried(state, point)], [1, drained(state, point)]);

  const isExact = !variesInSpace && (isLinear || isScalar(form.equation));
  if (isExact || settings.order === 1 || (settings.iterations === 0 && !isLinear)) return combination([-1, drained(w)]);
  const lossSlope = combination([1, directionalDerivative(loss, w, slope)], [1, across((point) => loss(w, point), at)]);
  return combination(
    [-1, drained(w)],
    [ratio.times(0.5), form.apply(w, at, lossSlope)],
    [0.5, directionalDerivative(drained, w, loss(w))],
    [-0.5, directionalDerivative(carried, w, loss(w))],
  );
}

/** How far the Courant numbers of two matrices are apart, by their sum and that of their squares. */
function distanceBetween(...matrices: [Matrix, Matrix]): Scalar {
  const [first, second] = matrices.map((matrix) => [
    sum(matrix.map((row, i) => row[i])),
    sum(matrix.flatMap((row, i) => row.map((value, j) => value.times(matrix[j][i])))),
  ]);
  return sum(first.map((moment, power) => abs(moment.minus(second[power]))));
}

function characteristicStep(step: Step, form: QuasilinearForm, settings: Settings): Update {
  const [{ axis }, { order }] = [form, settings];
  const point = step.pointAt(CENTRES);
  const ratio = step.dt.times(step.metric.perVolume(axis, CENTRES));
  const field = pointwise([step.u], form.fromState);
  const [w, differences] = [field.values, differencesOf(axis, field, order)];
  const start = combination([1, w], [1, remainder(form, w, differences[0].odd, point, ratio, settings)]);
  const courantAt = (guess: State): Matrix => form.matrix(guess, point, ratio);
  const improved = (guess: State): State => {
    const signed = order % 2 ? (vector: State) => form.signed(guess, point, vector) : undefined;
    return combination([1, start], [1, interpolated(differences, courantAt(guess), signed)]);
  };

  const iterations = settings.traits.isLinear ? 0 : settings.iterations;
  const previous = range(iterations).reduce(improved, w);
  const last = improved(previous);
  const update = step.direct(new Field(form.toState(last), CENTRES));
  if (iterations === 0) return update;
  const tolerance = max(parameter('tolerance', settings.tolerance), LEAST_TOLERANCE);
  return { ...update, unsettled: distanceBetween(courantAt(previous), courantAt(last)).above(tolerance) };
}

export const cushmanHuang = schemeEntry({
  name: 'cushman-huang',
  summary: 'Interpolation at the feet of the characteristics, split by axis. Options: order, iterations, tolerance.',
  source: 'Cushman and Huang 1982',
  advice: 'Smooth waves at any order, up to a Dirichlet boundary. Nonlinear scalar laws keep the full order.',
  options: {
    order: z._default(number(z.int().check(z.gte(1), z.lte(HIGHEST_ORDER))), 4),
    iterations: z._default(number(z.int().check(z.gte(0), z.lte(MOST_ITERATIONS))), 10),
    tolerance: z._default(positive, 1e-6),
  },
  variants: [],
  tunings: [{}, { order: 3 }],
  create(options, context) {
    const { equation } = context;
    const { order, iterations } = options;
    const traits = fluxTraits(equation);
    const line = new QuasilinearForm(context, 0);
    const isDriven = equation.nonConservativeProduct || equation.diffusion || equation.sources?.length;
    const keepsInvariants = !traits.variesInSpace && !traits.variesInTime && !isDriven;
    const nonlinearOrder = Math.min(order, iterations + 1, isScalar(equation) ? order : 2);
    const rounds = traits.isLinear ? 0 : Math.min(order, iterations);
    return bySweeps(context, {
      order,
      nonlinearOrder: nonlinearOrder < order ? nonlinearOrder : undefined,
      limit: { norm: 'maximum', courant: 1 },
      nonConservative: true,
      closure: line.knowsWaves && keepsInvariants ? dirichletClosure(line, rounds) : undefined,
      step: (step) => characteristicStep(step, new QuasilinearForm(context, step.axes[0]), { ...options, traits }),
    });
  },
});
