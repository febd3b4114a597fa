import * as z from 'zod/mini';
import type { Field } from '../../../ir/fields/field.js';
import { mu } from '../../../ir/fields/stencil.js';
import { secondDifference } from '../../step/centred.js';
import { schemeEntry } from '../toolkit/entry.js';
import { advanced, keptFrom, stageFluxes } from '../toolkit/stages.js';

// Wilson (1972), section 5: U' = (1 + L + L^2/2 + L^3/6) U, where L = -dt div F by central differences. He gives it for
// linear equations. Heun's three stages have that polynomial, and keep third order in time on nonlinear ones.

/** Each takes a flux to the faces. `gain` is the most that its difference makes of a wave of size 1. */
const DIFFERENCES = {
  2: { order: 2, gain: 1, atFaces: mu },
  4: {
    order: 3,
    gain: 1.37223,
    atFaces: (axis: number, flux: Field): Field => mu(axis, flux.minus(secondDifference(axis, flux).times(1 / 6))),
  },
};

export const wilson = schemeEntry({
  name: 'wilson',
  summary: 'Third order in time, on central differences. Option: differences (2, or 4 for third order in all).',
  source: 'Wilson 1972',
  advice: 'Smooth flow. As published it is third order in time only; `differences: 4` makes it so in space.',
  options: { differences: z._default(z.literal([2, 4]), 2) },
  variants: [{ differences: 4 }],
  tunings: [{}],
  create({ differences }, { dimensions }) {
    const { order, gain, atFaces } = DIFFERENCES[differences];
    return {
      order,
      keepsShortWaves: true,
      limit: { norm: 'euclidean', courant: Math.sqrt(3 / dimensions) / gain },
      step(step) {
        const { u, axes, stage, conservative } = step;
        const onFaces = (fluxes: readonly Field[]): Field[] => axes.map((axis, place) => atFaces(axis, fluxes[place]));
        const after = (name: string, fluxes: readonly Field[], fraction: number): Field =>
          keptFrom(2, step, `${name} stage`, [advanced(step, name, u, onFaces(fluxes), fraction)])[0];
        const atStart = stageFluxes(step, u, 0);
        const first = stageFluxes(step, after('first', atStart, 1 / 3), 1 / 3);
        const second = stageFluxes(step, stage('second', after('second', first, 2 / 3)), 2 / 3);
        return conservative(onFaces(atStart.map((flux, place) => flux.times(0.25).plus(second[place].times(0.75)))));
      },
    };
  },
});
