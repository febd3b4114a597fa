import * as z from 'zod/mini';
import { CaseError, brief, type Path } from '../../../base/errors.js';
import { directionalDerivative } from '../../../ir/expression/differentiate.js';
import { number } from '../../../ir/expression/numbers.js';
import { CENTRES, Field, pointwise, total } from '../../../ir/fields/field.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import { geometricLoss, geometricLossAtFaces, lossThrough } from '../../line-solves/ducts.js';
import { changeRule, extrapolates, stageRule, withoutSlope } from '../../line-solves/ghost-rules.js';
import { solveLines, zerosLike } from '../../line-solves/line-solve.js';
import { storedStage } from '../../line-solves/stage.js';
import { lossAtFaces } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { fluxAdding } from '../../step/transfer.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';

// Lerat (1979, 1985), in Hirsch (1990), equations 17.4.44 to 17.4.54. With the Courant matrix C = A dt/dx, each axis has
// (1 + alpha mu delta C + (beta/2) delta C^2 delta + (gamma/2) delta^2) dU = -dt div(mu F - (1/2 - alpha) dt A div F).

interface Member {
  readonly form: 'block' | 'spectral-radius';
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
}

/** The geometric source's Jacobian, times a change of the state. */
function geometricLossChange(step: Step, change: Field): Field {
  const loss = (state: Field['values']): Field['values'] => geometricLoss(step, new Field(state, CENTRES)).values;
  return pointwise([step.start, change], (state, direction) => directionalDerivative(loss, state, direction));
}

/**
 * The state for the terms in dt^2. A slope beyond a side would leave a mode of theirs almost free, and at long steps the
 * flow could settle into a false steady state.
 */
function levelledAtSides(step: Step): Field {
  const hasSlope = step.axes.some((axis) => [0, 1].some((side) => extrapolates(step, axis, side)));
  return hasSlope ? storedStage(step, 'lerat, sides', step.start, withoutSlope(stageRule(step, 0))) : step.start;
}

/** A step of Lax-Wendroff's kind, which alone decides the steady state. */
function explicitChange(step: Step, { alpha }: Member): Field {
  const { start, axes, jacobian, recorder } = step;
  const levelled = { ...step, u: levelledAtSides(step) };
  const geometric = geometricLoss(step, start);
  const changes = axes.map((axis) =>
    lossAtFaces(levelled, axis)
      .plus(geometricLossAtFaces(step, axis, geometric, () => true))
      .times(alpha - 0.5),
  );
  const { fluxes } = step.conservative(
    axes.map((axis, place) => mu(axis, step.flux(axis, start)).plus(jacobian(axis, mu(axis, start), changes[place]))),
  );
  const place = Math.max(0, axes.indexOf(recorder.space.section?.direction ?? -1));
  const midway = geometric.plus(geometricLossChange(step, mu(axes[place], changes[place])));
  return lossThrough(step, axes, fluxes, midway).times(-1);
}

/** One axis's factor of the implicit operator. With blocks, its flux in beta is the explicit one in dt^2, linearised. */
function factor(step: Step, axis: number, { form, alpha, beta, gamma }: Member, change: Field): Field {
  const { start, jacobian, speed, ratio } = step;
  const [states, difference] = [mu(axis, start), delta(axis, change)];
  const compact = fluxAdding(step, axis, difference.times(-gamma / 2));
  const weight = ratio(axis).times(beta / 2);
  if (form === 'spectral-radius') {
    const flux = difference.times(speed(axis, states).map((fastest) => fastest.squared().times(weight)));
    return change.plus(lossThrough(step, [axis], [flux.plus(compact)], zerosLike(change)));
  }
  const geometric = geometricLossChange({ ...step, axes: [axis] }, change);
  const atFaces = jacobian(axis, states, difference)
    .times(weight)
    .plus(geometricLossAtFaces(step, axis, geometric, () => true).times(beta / 2));
  const flux = total([mu(axis, jacobian(axis, start, change)).times(alpha), jacobian(axis, states, atFaces), compact]);
  return change.plus(lossThrough(step, [axis], [flux], geometric.times(alpha)));
}

function advance(step: Step, member: Member): Update {
  const change = step.axes.reduce(
    (given, axis) =>
      solveLines(step.recorder, {
        name: 'lerat',
        axis,
        operator: (x) => factor(step, axis, member, x),
        given,
        ghosts: withoutSlope(changeRule(step)),
        isScalar: member.form === 'spectral-radius',
      }),
    explicitChange(step, member),
  );
  return { kind: 'direct', state: step.start.plus(change) };
}

function requireStable(
  { form, alpha, beta, gamma }: Member,
  dimensions: number,
  isSystemIn3D: boolean,
  path: Path,
): void {
  const refuse = (key: string, message: string): never => {
    throw new CaseError([...path, key], message);
  };
  if (form === 'spectral-radius' && alpha !== 0) {
    refuse('alpha', 'its term needs the Jacobian itself. Make it 0, or use the form "block".');
  }
  if (dimensions === 1) return;
  const remedy = 'or make this the "scheme" of "split"';
  if (alpha !== 0) refuse('alpha', `in ${dimensions}D the scheme is defined for 0 only. Make it 0, ${remedy}.`);
  if (gamma !== 0) refuse('gamma', `in ${dimensions}D the scheme is defined for 0 only. Make it 0, ${remedy}.`);
  if (beta > -dimensions / 2) {
    refuse('beta', `${brief(beta)} is unstable at long steps. Make it at most ${-dimensions / 2}, ${remedy}.`);
  }
  if (form === 'block' && isSystemIn3D && beta !== -1.5) {
    const cause = 'in 3D the block form of a system has a known limit for -1.5 only';
    refuse('beta', `${cause}. Remove this, or use the form "spectral-radius".`);
  }
}

const isNear = (a: number, b: number): boolean => Math.abs(a - b) < 1e-9;

function accuracyOf({ form, alpha, beta, gamma }: Member): Pick<Method, 'order' | 'nonlinearOrder'> {
  if (form !== 'block' || !isNear(gamma, 1 / 3) || !isNear(beta, alpha - 1 / 3)) return { order: 2 };
  return { order: isNear(alpha, 0.5) ? 4 : 3, nonlinearOrder: 2 };
}

function stabilityOf(
  { form, alpha, beta, gamma }: Member,
  isSystemIn3D: boolean,
): Pick<Method, 'limit' | 'hasNoLimit' | 'margin'> {
  if (form === 'block' && isSystemIn3D) {
    const margin = 'the three factors of a system do not commute, and it has the limit that a scalar law lacks';
    return { limit: { norm: 'maximum', courant: 2 }, margin };
  }
  const excess = 1 - 2 * alpha + 2 * beta;
  if (excess < 1e-12) return { limit: { norm: 'maximum', courant: 1 }, hasNoLimit: true };
  const margin = alpha === 0.5 ? 'no wave grows, but at longer steps the equations can be singular' : undefined;
  return { limit: { norm: 'maximum', courant: Math.sqrt((1 - 2 * gamma) / excess) }, margin };
}

export const lerat = schemeEntry({
  name: 'lerat',
  summary:
    'Lax-Wendroff with an implicit correction. Options: form (auto, block, spectral-radius), alpha, beta, gamma.',
  source: 'Lerat 1979, 1985, in Hirsch 1990',
  advice: '[Implicit](implicit.md). Steady states in few, long steps.',
  options: {
    form: z._default(z.enum(['auto', 'block', 'spectral-radius']), 'auto'),
    alpha: z._default(number(z.number().check(z.gte(-2), z.lte(0.5))), 0),
    beta: z.optional(number(z.number().check(z.gte(-100), z.lte(100)))),
    gamma: z._default(number(z.number().check(z.gte(-2), z.lt(0.5))), 0),
  },
  variants: [{ form: 'block' }, { form: 'spectral-radius' }],
  tunings: [
    { alpha: 0.5, beta: 0 },
    { beta: '-1/3', gamma: '1/3' },
  ],
  create(options, { dimensions, equation }, path) {
    const isSystemIn3D = dimensions === 3 && equation.conserved.length > 1;
    const form = options.form !== 'auto' ? options.form : isSystemIn3D ? 'spectral-radius' : 'block';
    // In 1D this beta takes the shortest waves out in one long step.
    const member = {
      ...options,
      form,
      beta: options.beta ?? Math.min(2 * options.alpha - 1, dimensions > 1 ? -dimensions / 2 : 0),
    };
    requireStable(member, dimensions, isSystemIn3D, path);
    return {
      ...accuracyOf(member),
      ...stabilityOf(member, isSystemIn3D),
      solvesLines: true,
      step: (step) => advance(step, member),
    };
  },
});
