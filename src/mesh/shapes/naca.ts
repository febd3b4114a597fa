import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError, quote } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { positive } from '../../ir/expression/numbers.js';
import { polygonShape } from './polygon.js';
import type { Shape } from './shape.js';

const STATIONS = 100;

/** Half the thickness over the largest thickness. The last coefficient is the one that closes the trailing edge. */
function halfThickness(x: number): number {
  return 5 * (0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
}

export const naca = entry({
  name: 'naca',
  summary: 'A NACA four-digit airfoil, with its leading edge at the origin. Options: digits, chord.',
  options: {
    digits: z.union([z.string(), z.number()], 'missing. Give four, as in "2412".'),
    chord: z._default(positive, 1),
  },
  create({ digits, chord }, _, path): Shape {
    // YAML reads 0012 as the number 12.
    const text = typeof digits === 'number' ? String(digits).padStart(4, '0') : digits;
    const [camber, crest, thickness] = [Number(text[0]) / 100, Number(text[1]) / 10, Number(text.slice(2)) / 100];
    if (!/^\d{4}$/.test(text) || thickness === 0 || (camber > 0 && crest === 0)) {
      const remedy = 'Give the camber, its place and two digits of thickness, as in "2412" or "0012".';
      throw new CaseError([...path, 'digits'], `${quote(digits)} names no airfoil. ${remedy}`);
    }
    const points = range(2 * STATIONS).map((station) => {
      const x = 0.5 * (1 + Math.cos((Math.PI * station) / STATIONS));
      const bend = camber / (x < crest ? crest : 1 - crest) ** 2;
      const slope = Math.atan(2 * bend * (crest - x));
      const half = (station < STATIONS ? 1 : -1) * thickness * halfThickness(x);
      const middle = camber - bend * (x - crest) ** 2;
      return [chord * (x - half * Math.sin(slope)), chord * (middle + half * Math.cos(slope))];
    });
    return { ...polygonShape(points), chord };
  },
});
