import * as z from 'zod/mini';
import type { Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, pointwise, total, type Field } from '../../../ir/fields/field.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import { shiftPoint } from '../../../physics/model/faces.js';
import { fluxTraits } from '../../../physics/model/flux-traits.js';
import { secondDifference } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';

// Crowley (1967): along each axis in turn U* = U - (dt/2) F_x + k C^2 delta^2 U, with the Courant matrix C and k = 1/8
// or 1/4. Then U' = U - dt div F(U*). The advective form has A U_x for F_x.

interface Differences {
  /** The values on the faces whose difference is the first derivative. */
  atFaces(axis: number, field: Field): Field;
  second(axis: number, field: Field): Field;
  /** The first derivative's weights on the differences between the cells 1, 2, ... to either side. */
  readonly weights: readonly number[];
}

const lessBend = (axis: number, field: Field, share: number): Field =>
  field.minus(secondDifference(axis, field).times(share));

const DIFFERENCES: Record<2 | 4, Differences> = {
  2: { atFaces: mu, second: secondDifference, weights: [1 / 2] },
  4: {
    atFaces: (axis, field) => lessBend(axis, mu(axis, field), 1 / 6),
    second: (axis, field) => lessBend(axis, secondDifference(axis, field), 1 / 12),
    weights: [2 / 3, -1 / 12],
  },
};

/** By order and dimension. Beyond 1D, where the growth of the worst wave reaches 1% a step. */
const LIMITS = { 2: [2, 0.932, 0.815], 4: [Math.sqrt(1.5), 0.756, 0.656] };

interface Form {
  readonly differences: Differences;
  readonly isAdvective: boolean;
  readonly fluxVaries: boolean;
  /** The predictor's second difference has this many squared Courant numbers. */
  readonly stabilizer: number;
}

/** The terms that A U_x leaves out: dF/dx at a fixed state, and the non-conservative product. Both are per cell. */
function lossInPlace({ equation, pointAt }: Step, axis: number, states: Field, form: Form): Field[] {
  return form.differences.weights.flatMap((weight, place) => {
    const [from, to] = [-1, 1].map((side) => shiftPoint(axis, side * (place + 1), pointAt(CENTRES)));
    const [before, after] = [from, to].map((point) => pointwise([states], (u) => equation.flux(axis, u, point)));
    const { nonConservativeProduct: product } = equation;
    return [
      ...(form.fluxVaries ? [after.minus(before)] : []),
      ...(product ? [pointwise([states], (u) => product(axis, u, from, to))] : []),
    ].map((part) => part.times(weight));
  });
}

function crowleyStep(step: Step, form: Form): Update {
  const { u, dt, axes, flux, jacobian, stage, commit, direct, conservative } = step;
  const { atFaces, second } = form.differences;
  const ratio = (axis: number): Scalar => dt.times(step.metric.perVolume(axis, CENTRES));
  const loss = (axis: number, states: Field): Field =>
    (form.isAdvective
      ? total([jacobian(axis, states, delta(axis, atFaces(axis, states))), ...lossInPlace(step, axis, states, form)])
      : delta(axis, atFaces(axis, flux(axis, states)))
    ).times(ratio(axis));
  const halfStep = (axis: number, states: Field): Field => {
    const timesCourant = (vectors: Field): Field => jacobian(axis, states, vectors).times(ratio(axis));
    const damping = timesCourant(timesCourant(second(axis, states))).times(form.stabilizer);
    return states.minus(loss(axis, states).times(0.5)).plus(damping);
  };

  const sweeps = [...axes].reverse().map((axis) => ({ axis, dt: dt.times(0.5) }));
  const half = sweeps.reduce((states, { axis }, done) => {
    const advanced = halfStep(axis, states);
    // Three sweeps and the corrector in one kernel would compute each value many times over.
    return axes.length < 3 ? advanced : commit('sweep', direct(advanced), sweeps.slice(0, done + 1));
  }, u);
  const predictor = stage('predictor', half);
  return form.isAdvective
    ? direct(u.minus(total(axes.map((axis) => loss(axis, predictor)))))
    : conservative(axes.map((axis) => atFaces(axis, flux(axis, predictor))));
}

export const crowley = schemeEntry({
  name: 'crowley',
  summary: 'A damped half step, then a centred one. Options: order (2, 4; in space), form (advective, conservative).',
  source: 'Crowley 1967',
  advice: 'Smooth advection with long steps and almost no damping.',
  options: {
    order: z._default(z.literal([2, 4]), 2),
    form: z._default(z.enum(['advective', 'conservative']), 'advective'),
  },
  variants: [{}],
  tunings: [{ order: 4 }, { form: 'conservative' }],
  create({ order, form }, { equation, dimensions }) {
    const isAdvective = form === 'advective';
    const settings = {
      differences: DIFFERENCES[order],
      isAdvective,
      fluxVaries: fluxTraits(equation).variesInSpace,
      // With 1/8, long waves grow in the other cases.
      stabilizer: order === 2 && dimensions === 1 ? 1 / 8 : 1 / 4,
    };
    return {
      order: 2,
      spaceOrder: order > 2 ? order : undefined,
      keepsShortWaves: true,
      limit: { norm: dimensions > 1 ? 'euclidean' : 'maximum', courant: LIMITS[order][dimensions - 1] },
      weakInstability: dimensions > 1 ? 'short waves whose crests lie nearly along the flow grow' : undefined,
      nonConservative: isAdvective,
      carriesProducts: isAdvective,
      step: (step) => crowleyStep(step, settings),
    };
  },
});
