import * as z from 'zod/mini';
import { total, type Field } from '../../../ir/fields/field.js';
import { meanOver, mu } from '../../../ir/fields/stencil.js';
import { secondDifference, without } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';
import { advanced, keptFrom, stageFluxes, stateOf, withCoefficients } from '../toolkit/stages.js';

// Turkel, Abarbanel and Gottlieb (1976), equations 5 and 12, under their names. Stage k, at t + dt/6, dt/3 and dt, is
// U_k = (a mean of U) - dt div(a weighted sum of earlier fluxes). docs/high-order.md derives this form for any dimension.

const [T1, T2] = [1 / 6, 1 / 3];
const [ALPHA1, ALPHA2] = [1 / 4, 1 / 12];
const [BETA1, BETA2, BETA3, BETA4, BETA5, BETA6] = [5, 5, -95 / 8, -22 / 3, 15 / 2, 65 / 24];
const [GAMMA1, GAMMA2, GAMMA3, GAMMA4, GAMMA5, GAMMA6] = [1 / 5, 2, -1 / 2, -1 / 5, 1, -2];
const [NU1, NU2, NU3, NU4, NU5] = [-10 / 3, 25 / 6, -7 / 6, 8 / 3, -11 / 6];
const EPSILON4 = 11 / 6;

/** The paper's list of coefficients (12) and its amplification matrix (13) disagree in theta4. Its tables follow 13. */
const FORMS = {
  12: { theta4: -25 / 12, limits: [1, 0.978, 0.776] },
  13: { theta4: 55 / 12, limits: [1, 1, 0.803] },
};

/** The field, plus multiples of mu^2 - 1 along each axis. */
function bent(axes: readonly number[], field: Field, own: number, bend: (axis: number) => number): Field {
  return total([field.times(own), ...axes.map((axis) => secondDifference(axis, field).times(bend(axis) / 4))]);
}

/** The average from which a stage starts: a multiple of its second differences is added, and one of its mixed ones. */
function averaged(axes: readonly number[], field: Field, second: number, mixed: number): Field {
  if (axes.length === 1) return bent(axes, field, 1, () => second);
  return bent(axes, field, 1 - mixed, () => second - mixed).plus(meanOver([...axes, ...axes], field).times(mixed));
}

function fourSteps(step: Step, theta4: number): Update {
  const { axes } = step;
  const perAxis = (build: (axis: number, place: number) => Field): Field[] => axes.map(build);
  const across = (axis: number, field: Field): Field => meanOver(without(axis, axes), field);
  /** a + b mu^2 across the axis + c mu^2 along it, without the products of two axes across. */
  const weighted = (axis: number, field: Field, a: number, b: number, c: number): Field =>
    bent(axes, field, a + b + c, (other) => (other === axis ? c : b));

  const w = withCoefficients(step);
  const f = stageFluxes(step, w, 0);
  const toFirst = perAxis((axis, k) => across(axis, f[k]));
  const [w1] = keptFrom(2, step, 'first stage', [advanced(step, 'first', meanOver(axes, w), toFirst, T1)]);
  const f1 = stageFluxes(step, w1, T1);

  const toSecond = perAxis((axis, k) => across(axis, f1[k]).times(ALPHA1).plus(mu(axis, f[k]).times(ALPHA2)));
  const second = advanced(step, 'second', averaged(axes, w, 1 / 2, EPSILON4), toSecond);
  const [w2] = keptFrom(2, step, 'second stage', [second]);
  // The guard checks this stage alone, which the last kernel reads anyway.
  step.stage('second', stateOf(step, w2));
  const f2 = stageFluxes(step, w2, T2);

  // What the last two steps take from the centres, summed there so that the stencils after it are short.
  const [start, ...sums] = keptFrom(3, step, 'sums at centres', [
    averaged(axes, w, -5 / 4, theta4),
    ...perAxis((axis, k) =>
      total([f2[k].times(BETA1), meanOver(axes, f1[k]).times(BETA3), weighted(axis, f[k], BETA4, BETA5, BETA6)]),
    ),
    ...perAxis((axis, k) => f2[k].times(GAMMA3).plus(weighted(axis, f[k], NU2 - NU4, NU3, NU5))),
  ]);
  const [forThird, forLast] = [sums.slice(0, axes.length), sums.slice(axes.length)];

  const toThird = perAxis((axis, k) => across(axis, forThird[k]).plus(mu(axis, f1[k]).times(BETA2)));
  const f3 = stageFluxes(step, advanced(step, 'third', meanOver(axes, start), toThird), 1);
  const cornerSums = perAxis((axis, k) =>
    total([f3[k].times(GAMMA1), weighted(axis, f1[k], GAMMA4, GAMMA5, GAMMA6), meanOver(axes, forLast[k])]),
  );
  const atCorners = keptFrom(2, step, 'sums at corners', cornerSums);
  return step.conservative(
    perAxis((axis, k) =>
      across(axis, atCorners[k]).plus(mu(axis, f2[k].times(GAMMA2).plus(weighted(axis, f[k], NU1, NU4, NU4)))),
    ),
  );
}

export const fourStep = schemeEntry({
  name: 'four-step',
  summary: 'Fourth order in space and time, unsplit, for any equation. Option: form (12, 13).',
  source: 'Turkel, Abarbanel and Gottlieb 1976',
  advice: 'Smooth flow to high accuracy on few cells. `form: 12` has twice the error on oblique waves.',
  // With bodies and local steps, the guard's repair could need more than WebGPU's eight storage buffers.
  scope: { needs: ['spare buffers'] },
  options: { form: z._default(z.literal([12, 13]), 13) },
  variants: [{}],
  tunings: [{ form: 12 }],
  create: ({ form }, { dimensions }) => ({
    order: 4,
    limit: { norm: 'maximum', courant: FORMS[form].limits[dimensions - 1] },
    step: (step) => fourSteps(step, FORMS[form].theta4),
  }),
});
