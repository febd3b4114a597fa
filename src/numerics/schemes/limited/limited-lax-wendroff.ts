import * as z from 'zod/mini';
import { range } from '../../../base/lists.js';
import { abs, clamp, max, min, minmod, select } from '../../../ir/expression/functions.js';
import { UNDERFLOW, labelEach, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, pointwise } from '../../../ir/fields/field.js';
import { combineOver, facesOf, lower, onFaces, shiftState, upper } from '../../../ir/fields/stencil.js';
import { rusanovFlux } from '../../../physics/riemann/solvers.js';
import { thinningAlong } from '../../step/weight.js';
import type { SchemeContext, Step, Update } from '../../step/scheme.js';
import { schemeEntry } from '../toolkit/entry.js';
import { faceWaves } from '../toolkit/face-waves.js';
import { alternatingSweeps, sweepThrough } from '../toolkit/sweeps.js';
import { limiters, type Limiter } from './limiters.js';
import { limitedChange, unevenWaves } from './uneven-limiting.js';

// Roe's (1981) waves, limited after van Leer (1977), one axis at a time. For waves of speed a, strength w and direction
// e, the face flux is mu F - sum of |a| (w - (1 - |a| dt/dx) limiter(w, w upwind)) e / 2.

/** The factors by which the shock indicator changes over two cells where the shock fix starts, and where it is whole. */
const SHOCK_RATIOS = [2, 5];
/** A shock that stands still has all the time to break up, so its strength counts up to this many times more. */
const STANDING_GAIN = 3;

/** Near 1 where the mass flux is the same on both sides of a cell, as it is across a standing shock. */
function steadiness({ u, flux, metric }: Step, axis: number): Scalar {
  const [[below], [above]] = [-1, 1].map((cells) => shiftState(axis, cells, metric.across(axis, flux(axis, u)).values));
  return minmod(below, above)
    .over(max(abs(below), abs(above), UNDERFLOW))
    .squared();
}

/**
 * From 0 to 1: how surely a face lies in a strong shock that crosses another axis. Roe's flux does not damp contact
 * and shear waves along such a shock, and it would break into stripes (Quirk 1994).
 */
function shockWeight(step: Step, axis: number, { dimensions, hasStandingShocks }: SchemeContext): Scalar {
  const { u, equation } = step;
  const others = range(dimensions).filter((other) => other !== axis);
  if (!equation.shockIndicator || others.length === 0) return scalar(0);
  const indicator = [equation.shockIndicator(u.values)];
  const ratios = others.map((other) => {
    const [[below], [above]] = [-1, 1].map((cells) => shiftState(other, cells, indicator));
    const ratio = max(below, above).over(min(below, above)).times(thinningAlong(step, other));
    return hasStandingShocks ? ratio.plus(ratio.minus(1).times(steadiness(step, other).times(STANDING_GAIN))) : ratio;
  });
  const [start, whole] = SHOCK_RATIOS;
  const excess = max(...ratios).minus(start);
  const weight = pointwise([u], () => [clamp(excess.times(1 / (whole - start)), 0, 1).labelled('shock_weight')]);
  return combineOver([axis], weight, max).values[0];
}

function waveSweep(step: Step, limit: Limiter, context: SchemeContext): Update {
  const { axis, fan, strengths, differenceAt, update } = faceWaves(step);
  const ratio = step.ratio(axis);
  const uneven = unevenWaves(step, fan, limit);
  // Measuring the neighbours in this face's own waves (Lax and Liu 1998) compares like with like across a shock.
  const [before, after] = [-1, 1].map((faces) => labelEach('neighbour_wave', fan.split(differenceAt(faces))));
  const upwind = fan.waves.map(({ speed }, wave) =>
    select(speed.above(0), before[wave], after[wave]).labelled(`upwind_wave_${wave}`),
  );
  const limiter = uneven?.limiter ?? limit;
  const limited = (
    fan.limit?.(strengths, upwind, limiter) ?? strengths.map((own, wave) => limiter(own, upwind[wave], wave))
  ).map((strength, wave) => strength.labelled(`limited_wave_${wave}`));
  const inShock = shockWeight(step, axis, context).labelled('in_shock');
  const damping = fan.waves.map(({ speed, entropyFix = 0, shockFix = 0 }, wave) => {
    const pace = abs(speed.labelled(`speed_${wave}`)).labelled(`abs_speed_${wave}`);
    const correction = pace.times(scalar(1).minus(pace.times(uneven?.ratios[wave] ?? ratio))).times(limited[wave]);
    return pace.plus(entropyFix).plus(inShock.times(shockFix)).times(strengths[wave]).minus(correction);
  });
  return update(labelEach('damping', damping), limited);
}

/** Without waves: limited slopes, a half step of each cell's two edges, and Rusanov's flux between them. */
function centralSweep(step: Step, limit: Limiter): Update {
  const { u, dt, equation, metric, pointAt, stage, conservative } = step;
  const [axis] = step.axes;
  const halfSlope = limitedChange(step, limit).times(0.5);
  const point = pointAt(facesOf(axis));
  const edges = (centre: Step['u']): Step['u'][] => [
    lower(axis, centre.plus(halfSlope)),
    upper(axis, centre.minus(halfSlope)),
  ];
  const [fluxLeft, fluxRight] = edges(u).map((edge) => onFaces(axis, equation.flux(axis, edge.values, point)));
  const net = upper(axis, fluxLeft).minus(lower(axis, fluxRight));
  const advanced = u.minus(net.times(dt.times(metric.perVolume(axis, CENTRES)).times(0.5)));
  const [left, right] = edges(advanced).map((edge) => ({ state: stage('edge', edge).values, point }));
  return conservative([onFaces(axis, rusanovFlux(equation, axis, left, right))]);
}

export const limitedLaxWendroff = schemeEntry({
  name: 'limited-lax-wendroff',
  summary:
    'The default. Lax-Wendroff limited wave by wave, split by axis: sharp shocks without oscillation. Option: limiter.',
  source: 'Roe 1981; van Leer 1977',
  advice: 'The default. Sharp shocks and contacts without oscillation, and no dissipation to tune.',
  scope: { grids: ['stretched', 'mapped'] },
  options: { limiter: z._default(z.enum(['mc', 'minmod', 'van-leer', 'superbee']), 'mc') },
  create({ limiter }, context) {
    const { waves } = context.equation;
    const limit = limiters[limiter];
    const sweep = (step: Step): Update => (waves ? waveSweep(step, limit, context) : centralSweep(step, limit));
    return {
      order: 2,
      limit: { norm: 'maximum', courant: 1 },
      period: Math.min(context.dimensions, 2),
      carriesProducts: waves !== undefined,
      balancesGravity: waves !== undefined,
      takesFriction: waves !== undefined,
      step: (step) => sweepThrough(step, alternatingSweeps(step), sweep),
    };
  },
});
