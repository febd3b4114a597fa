import * as z from 'zod/mini';
import { CaseError } from '../../../base/errors.js';
import { listOf } from '../../../base/schema.js';
import { lower, upper } from '../../../ir/fields/stencil.js';
import { schemeEntry } from '../toolkit/entry.js';
import { laxWendroffLimit } from './lax-wendroff.js';

// MacCormack (1969): U* = U - dt D+ F(U), and U' = (U + U* - dt D- F(U*)) / 2, with one-sided differences D+ and D-.

export const maccormack = schemeEntry({
  name: 'maccormack',
  summary: 'One-sided predictor and corrector. Option: predictor (forward, backward, cycle; or one for each axis).',
  source: 'MacCormack 1969, in Hirsch 1990',
  advice: 'The fewest flux evaluations. It favours a direction, and beyond 1D is stable only if it cycles or is split.',
  scope: { grids: ['mapped'] },
  options: { predictor: z._default(listOf(z.enum(['forward', 'backward', 'cycle'])), ['forward']) },
  variants: [{}, { predictor: 'backward' }, { predictor: ['forward', 'backward'] }, { predictor: 'cycle' }],
  create({ predictor: given }, { dimensions }, path) {
    if (given.length !== 1 && given.length !== dimensions) {
      const remedy = `Use one for all axes, or one for each of the ${dimensions}.`;
      throw new CaseError([...path, 'predictor'], `${given.length} directions are given. ${remedy}`);
    }
    const directions = given.length === 1 ? Array<string>(dimensions).fill(given[0]) : given;
    const cyclesBefore = (place: number): number => directions.slice(0, place).filter((way) => way === 'cycle').length;
    // The cycling axes count in binary, so that every orientation has its turn.
    const isForward = (place: number, phase: number): boolean =>
      directions[place] === 'cycle' ? ((phase >> cyclesBefore(place)) & 1) === 0 : directions[place] === 'forward';
    // The usual bound of 1 on the sum is only necessary: there, a fixed orientation lets some waves grow 12% a step.
    const isStable = dimensions === 1 || cyclesBefore(dimensions) === dimensions;
    return {
      order: 2,
      limit: isStable ? laxWendroffLimit(dimensions) : { norm: 'sum', courant: 0.532 },
      period: 2 ** cyclesBefore(dimensions),
      weakInstability: isStable ? undefined : 'waves grow in flow along one of the diagonals',
      step({ u, dt, axes, phase, flux, divergence, stage, conservative }) {
        const sides = axes.map((_, place) => (isForward(place, phase) ? [upper, lower] : [lower, upper]));
        const first = axes.map((axis, place) => sides[place][0](axis, flux(axis, u)));
        const predictor = stage('predictor', u.minus(divergence(first, dt)));
        const second = axes.map((axis, place) => sides[place][1](axis, flux(axis, predictor)));
        return conservative(first.map((each, place) => each.plus(second[place]).times(0.5)));
      },
    };
  },
});
