import * as z from 'zod/mini';
import { abs, minmod, select } from '../../../ir/expression/functions.js';
import { along } from '../../../ir/expression/node.js';
import { number } from '../../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import type { Wave } from '../../../physics/model/equation.js';
import type { Step, Update } from '../../step/scheme.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';
import { faceWaves } from '../toolkit/face-waves.js';
import { bySweeps } from './by-sweeps.js';

// Van Leer (1977). For waves of speed a, strength w and direction e, upwind has the face flux mu F - sum of |a| w e / 2.
// Fromm (1968) takes back |a| (1 - |a| dt/dx) w of each |a| w: about half from this face, and half from the one upwind.

const entropyFix = z._default(z.boolean(), true);

function upwindSpeed(wave: Wave, hasEntropyFix: boolean): Scalar {
  return abs(wave.speed).plus((hasEntropyFix && wave.entropyFix) || 0);
}

export const upwind = schemeEntry({
  name: 'upwind',
  summary: 'Conservative first-order upwinding, wave by wave, split by axis. Option: entropyFix.',
  source: 'van Leer 1977',
  advice: 'The least diffusion of any linear scheme that cannot oscillate. A contact at rest stays sharp.',
  scope: { needs: ['waves'], instead: 'Use "rusanov".' },
  options: { entropyFix },
  variants: [],
  tunings: [{}],
  create(options, context) {
    const step = (sweep: Step): Update => {
      const { fan, strengths, update } = faceWaves(sweep);
      return update(
        fan.waves.map((wave, place) => upwindSpeed(wave, options.entropyFix).times(strengths[place])),
        strengths.map(() => scalar(0)),
      );
    };
    return bySweeps(context, {
      order: 1,
      limit: { norm: 'maximum', courant: 1 },
      carriesProducts: true,
      takesFriction: true,
      step,
    });
  },
});

export interface FrommOptions {
  readonly kappa: number;
  readonly monotone: boolean;
  readonly entropyFix: boolean;
}

/** Each coefficient stands on the face of the difference that it multiplies. */
function frommSweep(step: Step, options: FrommOptions): Update {
  const { axis, fan, strengths, update } = faceWaves(step);
  const kappa = options.kappa === 0 ? 0 : parameter('kappa', options.kappa);
  const parts = fan.waves.map((wave, place) => {
    const { speed } = wave;
    const courant = abs(speed).times(step.ratio(axis));
    const lean = scalar(0.5).minus(courant).times(kappa);
    const arriving = (value: Scalar): Scalar =>
      select(speed.above(0), value, 0)
        .shifted(along(axis, -1))
        .plus(select(speed.below(0), value, 0).shifted(along(axis, 1)));
    const blended = (own: Scalar): Scalar => {
      const blend = own.times(scalar(0.5).plus(lean)).plus(arriving(own.times(scalar(0.5).minus(lean))));
      return options.monotone ? minmod(blend, minmod(own, arriving(own)).times(2)) : blend;
    };
    const correction = blended(abs(speed).times(scalar(1).minus(courant)).times(strengths[place]));
    const damping = upwindSpeed(wave, options.entropyFix).times(strengths[place]).minus(correction);
    return { damping, slope: blended(strengths[place]) };
  });
  return update(
    parts.map(({ damping }) => damping),
    parts.map(({ slope }) => slope),
  );
}

/** In 1D. It takes any kappa, also those that the entry refuses as unstable. */
export function frommMethod(options: FrommOptions): Method {
  const isThirdOrder = !options.monotone && Math.abs(3 * options.kappa - 1) < 1e-6;
  return {
    ...(isThirdOrder ? { order: 3, nonlinearOrder: 2 } : { order: 2 }),
    limit: { norm: 'maximum', courant: 1 },
    carriesProducts: true,
    takesFriction: true,
    step: (step) => frommSweep(step, options),
  };
}

const UNSTABLE = 'the scheme is unstable there. Give a number from -8 to 1.';

export const fromm = schemeEntry({
  name: 'fromm',
  summary: 'Second-order upstream differences, wave by wave, split by axis. Options: kappa, monotone, entropyFix.',
  source: 'Fromm 1968, in van Leer 1977',
  advice: 'Far less phase error than Lax-Wendroff. `monotone` is for shocks.',
  scope: { needs: ['waves'], instead: 'Use the default scheme.' },
  options: {
    kappa: z._default(number(z.number().check(z.gte(-8, UNSTABLE), z.lte(1, UNSTABLE))), 0),
    monotone: z._default(z.boolean(), false),
    entropyFix,
  },
  variants: [{}],
  tunings: [{ kappa: '1/3' }, { monotone: true }],
  create: (options, context) => bySweeps(context, frommMethod(options)),
});
