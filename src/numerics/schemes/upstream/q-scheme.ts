import * as z from 'zod/mini';
import { CaseError } from '../../../base/errors.js';
import { expression } from '../../../base/schema.js';
import { abs, max, select } from '../../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { delta, mu } from '../../../ir/fields/stencil.js';
import { differenceOf } from '../../../physics/riemann/face-flux.js';
import { scalarSpeed } from '../../step/centred.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';
import { faceWaves } from '../toolkit/face-waves.js';
import { bySweeps } from './by-sweeps.js';
import { Q_NAMES, readQFunction, type QFunction } from './q-function.js';
import { hasThreeSpeeds, isScalar } from './three-speeds.js';

// Van Leer (1977): the face flux is mu F - (dx/dt) Q delta U / 2, where Q = q(A dt/dx) is a function of the Jacobian.

/** Beyond this Mach number a quadratic through the three speeds would be mostly rounding. */
const COLD_MACH = 64;

/** The eigenvalue of Q dx / dt for a wave of some speed. */
function dampingSpeed(q: QFunction, ratio: Scalar, fastest: Scalar): (speed: Scalar) => Scalar {
  return (speed) => q.at(speed.times(ratio), fastest.times(ratio)).over(ratio);
}

function oneStep(step: Step, q: QFunction): Update {
  const { axis, sides, fan, strengths, update } = faceWaves(step);
  const damping = dampingSpeed(q, step.ratio(axis), max(...fan.waves.map(({ speed }) => abs(speed))));
  // A fan may leave out the waves that never move.
  const standing = differenceOf(fan.join(strengths), differenceOf(sides[0].state, sides[1].state));
  return update(
    fan.waves.map(({ speed }, wave) => damping(speed).times(strengths[wave])),
    strengths.map((strength) => strength.times(Number(q.isLaxWendroff))),
    strengths.length < standing.length ? standing.map((value) => value.times(damping(scalar(0)))) : undefined,
  );
}

/** Q as a quadratic in A: its powers become the difference of the state, that of the flux, and a predictor. */
function twoStep(step: Step, q: QFunction): Update {
  const { u, equation, flux, stage, conservative } = step;
  const [axis] = step.axes;
  const middle = mu(axis, u);
  const speeds = equation.speeds(middle.values, step.pointAt(middle.staggering));
  const drift = isScalar(equation) ? scalarSpeed(step, axis, middle) : speeds.drift[axis];
  const damping = dampingSpeed(q, step.ratio(axis), abs(drift).plus(speeds.signal));
  // Where there is one speed in effect, any quadratic through it will do.
  const gap = select(speeds.signal.times(COLD_MACH).above(abs(drift)), speeds.signal, abs(drift).times(0.5));
  const spread = select(gap.above(0), gap, 1);
  const [down, centre, up] = [drift.minus(spread), drift, drift.plus(spread)].map(damping);
  const rise = up.minus(down).over(spread).times(0.5);
  const second = up.minus(centre).minus(centre.minus(down)).over(spread).over(spread).times(0.5);
  const first = rise.minus(second.times(drift).times(2));
  const zeroth = centre.minus(rise.minus(second.times(drift)).times(drift));

  const fluxJump = delta(axis, flux(axis, u));
  const predictor = stage('predictor', middle.minus(fluxJump.times(second.times(0.5))));
  const damped = delta(axis, u).times(zeroth).plus(fluxJump.times(first));
  return conservative([flux(axis, predictor).minus(damped.times(0.5))]);
}

export const qScheme = schemeEntry({
  name: 'q-scheme',
  summary:
    'Central differences with a diffusion matrix Q, split by axis. Options: q (upwind, lax-wendroff, rusanov, ' +
    'lax-friedrichs, or an expression in sigma and fastest), form (one-step, two-step).',
  source: 'van Leer 1977',
  advice: 'To choose the diffusion of each wave, from that of Lax-Wendroff to that of Lax-Friedrichs.',
  scope: { needs: ['waves'], instead: 'Use "rusanov", "lax-friedrichs" or "lax-wendroff".' },
  options: {
    q: z._default(expression, 'upwind').check(z.meta({ examples: Q_NAMES })),
    form: z._default(z.enum(['one-step', 'two-step']), 'one-step'),
  },
  variants: [],
  tunings: [{}, { form: 'two-step' }, { q: 'lax-wendroff' }, { q: 'rusanov' }, { q: 'lax-friedrichs' }],
  create({ q: given, form }, context, path) {
    const { equation } = context;
    const q = readQFunction(given, [...path, 'q']);
    if (form === 'two-step' && !isScalar(equation) && !hasThreeSpeeds(context)) {
      const cause = `"two-step" is for at most three wave speeds, and ${equation.name} has more`;
      throw new CaseError([...path, 'form'], `${cause}. Use "one-step".`);
    }
    return bySweeps(context, {
      order: q.isLaxWendroff ? 2 : 1,
      limit: { norm: 'maximum', courant: q.limit },
      viscosityApart: q.flipsShortestWave,
      smoothsEachStep: q.smoothsEachStep,
      carriesProducts: form === 'one-step',
      takesFriction: form === 'one-step',
      step: (step) => (form === 'one-step' ? oneStep(step, q) : twoStep(step, q)),
    });
  },
});
