import * as z from 'zod/mini';
import { CaseError } from '../../../base/errors.js';
import { abs } from '../../../ir/expression/functions.js';
import { number } from '../../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, type Field } from '../../../ir/fields/field.js';
import { delta, mu, onFaces } from '../../../ir/fields/stencil.js';
import { sidesOf } from '../../../physics/model/faces.js';
import { secondDifference } from '../../step/centred.js';
import type { Step } from '../../step/scheme.js';
import { fluxAdding } from '../../step/transfer.js';
import { timesCourantMatrices } from '../centred/lax-wendroff.js';
import { schemeEntry } from '../toolkit/entry.js';
import { advanced, stageFluxes } from '../toolkit/stages.js';

// Rusanov (1968), Burstein and Mirin (1970), in van Leer (1977), equation 42. With stages U1 at dt/3 and U2 at 2 dt/3,
// U' = U - (dt/dx) mu delta (F/4 + 3 F(U2)/4 - delta^2 F / 6) - omega delta^4 U / 24.

/** The least damping with which a wave of this Courant number is stable. */
const leastOmega = (courant: Scalar): Scalar => courant.squared().times(scalar(4).minus(courant.squared()));
/** The damping that takes the furthest cell downstream out of the stencil. */
const upstreamOmega = (courant: Scalar): Scalar =>
  courant.times(courant.times(2).plus(1)).times(scalar(2).minus(courant));

function byFastestWave({ u, speed, ratio }: Step, axis: number, omega: (courant: Scalar) => Scalar): Field {
  return delta(axis, u).times(speed(axis, mu(axis, u)).times(ratio(axis)).map(omega));
}

/** Each gives omega times the jump at the faces. */
const dampings = {
  scalar: (step: Step, axis: number): Field => byFastestWave(step, axis, leastOmega),
  // Wesseling (1973). It is a polynomial in the Jacobian, so it needs no waves.
  minimal(step: Step, axis: number): Field {
    const squared = (vectors: Field): Field => timesCourantMatrices(step, axis, [axis, axis], vectors);
    const once = squared(delta(axis, step.u));
    return once.times(4).minus(squared(once));
  },
  // Van Leer (1977), equation 45.
  upstream(step: Step, axis: number): Field {
    const fan = step.equation.waves?.(axis, ...sidesOf(axis, step.u, step.pointAt(CENTRES)));
    if (!fan) return byFastestWave(step, axis, upstreamOmega);
    const strengths = fan.split(fan.difference);
    const damped = fan.waves.map(({ speed, entropyFix = 0 }, wave) =>
      strengths[wave].times(upstreamOmega(abs(speed).plus(entropyFix).times(step.ratio(axis)))),
    );
    return onFaces(axis, fan.join(damped));
  },
};

/** Wesseling's scalar damping as he computed it, with omega outside the fourth difference. */
function pointwiseDamping({ u, dt, metric, speed }: Step, axis: number): Field {
  const omega = speed(axis, u)
    .times(dt.times(metric.perWidth(axis)))
    .map(leastOmega);
  return secondDifference(axis, secondDifference(axis, u))
    .times(omega)
    .times(1 / 24);
}

function undampedFlux(step: Step, axis: number): Field {
  const { u, stage } = step;
  const [flux] = stageFluxes(step, u, 0);
  const first = stage('first', advanced(step, 'first', mu(axis, u), [flux], 1 / 3));
  const second = stage('second', advanced(step, 'second', u, stageFluxes(step, first, 1 / 3), 2 / 3));
  const [late] = stageFluxes(step, second, 2 / 3);
  const weighted = flux.times(0.25).plus(late.times(0.75));
  return mu(axis, weighted.minus(secondDifference(axis, flux).times(1 / 6)));
}

export const rusanovBursteinMirin = schemeEntry({
  name: 'rusanov-burstein-mirin',
  summary: 'Three steps, third order, in 1D. Options: damping (scalar, minimal, upstream, pointwise), omega.',
  source: 'Rusanov 1968; Burstein and Mirin 1970; in Wesseling 1973 and van Leer 1977',
  advice: 'Third order for any 1D system. `minimal` is the most accurate, `upstream` rings least at jumps.',
  scope: { dimensions: [1], instead: 'Use "four-step", or "split" with this as its "scheme".' },
  options: {
    damping: z._default(z.enum(['scalar', 'minimal', 'upstream', 'pointwise']), 'scalar'),
    omega: z.optional(number(z.number().check(z.gte(0.01), z.lte(3)))),
  },
  variants: [{}, { damping: 'minimal' }, { damping: 'upstream' }, { damping: 'pointwise' }],
  tunings: [{ omega: 3 }, { omega: 1 }],
  create({ damping, omega }, context, path) {
    if (omega !== undefined && damping !== 'scalar') {
      throw new CaseError([...path, 'omega'], `"${damping}" damping sets it by itself. Remove one of the two.`);
    }
    const { name, waves, conserved } = context.equation;
    if (damping === 'upstream' && !waves && conserved.length > 1) {
      throw new CaseError([...path, 'damping'], `the waves of ${name} are not known. Use "minimal" or "scalar".`);
    }
    return {
      order: 3,
      spaceOrder: damping === 'minimal' ? 4 : undefined,
      limit: { norm: 'maximum', courant: Math.sqrt(2 - Math.sqrt(4 - (omega ?? 3))) },
      nonConservative: damping === 'pointwise',
      // A fixed omega multiplies the shortest wave by 1 - 2 omega / 3, however short the step.
      viscosityApart: omega !== undefined && omega > 1.5,
      step(step) {
        const { u, dt, axes, divergence, conservative, direct } = step;
        const [x] = axes;
        const flux = undampedFlux(step, x);
        if (damping === 'pointwise') return direct(u.minus(divergence([flux], dt)).minus(pointwiseDamping(step, x)));
        const jumps = omega === undefined ? dampings[damping](step, x) : delta(x, u).times(parameter('omega', omega));
        return conservative([flux.plus(fluxAdding(step, x, secondDifference(x, jumps).times(-1 / 24)))]);
      },
    };
  },
});
