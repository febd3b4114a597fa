import { CaseError, type Path } from '../../../base/errors.js';
import { range } from '../../../base/lists.js';
import type { SchemeContext } from '../../step/scheme.js';
import { correctedLaxFriedrichs } from '../centred/cf.js';
import { laxFriedrichs } from '../centred/lax-friedrichs.js';
import { rotatedRichtmyer } from '../centred/rotated-richtmyer.js';
import { componentwiseWeno } from '../high-order/componentwise-weno.js';
import { LONGEST_PERIOD } from '../toolkit/combine.js';
import { schemeEntry, type Method, type SchemeEntry } from '../toolkit/entry.js';
import { compose } from './composite.js';

// Liska and Wendroff (1998): the composites L H^(n - 1) that they name, as CFLF4 is LF CF^3.

/**
 * The limit of CFLFn in 3D, where LF must damp what CF amplifies. Advection and waves along the diagonal are the
 * worst case, and have factors in closed form. For n from 2 to 5 this gives Table 4.1 of Liska and Wendroff.
 */
function limitIn3D(every: number): number {
  const grows = (courant: number, halfAngle: number): boolean => {
    const [cos, sin] = [Math.cos(halfAngle), courant * Math.sin(halfAngle)];
    // The predictor's factor is (cos - i sin)^3.
    const [real, imaginary] = [cos ** 3 - 3 * cos * sin ** 2, sin ** 3 - 3 * cos ** 2 * sin];
    const slope = 6 * sin * cos ** 2;
    return Math.hypot(1 + slope * imaginary, slope * real) ** (every - 1) * (real ** 2 + imaginary ** 2) > 1;
  };
  const halfAngles = range(1000).map((place) => ((place + 1) * Math.PI) / 2000);
  let [stable, unstable] = [0, 1];
  while (unstable - stable > 1e-5) {
    const middle = (stable + unstable) / 2;
    if (halfAngles.some((halfAngle) => grows(middle, halfAngle))) unstable = middle;
    else stable = middle;
  }
  return stable;
}

interface Family {
  readonly parts: readonly [high: string, low: string];
  readonly advice: string;
  create(every: number, context: SchemeContext, path: Path): Method;
}

function withWeno(high: Method, every: number, context: SchemeContext, path: Path): Method {
  return compose(high, componentwiseWeno.create({}, context, path), every, path);
}

const families: Readonly<Record<string, Family>> = {
  cflf: {
    parts: ['cf', 'its Lax-Friedrichs partner'],
    advice: 'Shocks in 2D and 3D, unsplit, with no switch and nearly no oscillation.',
    create(every, context, path) {
      const low = laxFriedrichs.create({ form: 'transport' }, context, path);
      const both = compose(correctedLaxFriedrichs, low, every, path);
      return context.dimensions < 3 ? both : { ...both, limit: { norm: 'maximum', courant: limitIn3D(every) } };
    },
  },
  lwlf: {
    parts: ['two-step Lax-Wendroff', 'staggered Lax-Friedrichs'],
    advice: 'Shocks in 1D, with no switch.',
    create(every, context, path) {
      const low = laxFriedrichs.create({ form: 'staggered' }, context, path);
      return compose(rotatedRichtmyer.create({}, context, path), low, every, path);
    },
  },
  cfcw: {
    parts: ['cf', 'componentwise WENO'],
    advice: 'Second order on smooth flow; noisier than `cflf4` at shocks.',
    create(every, context, path) {
      if (context.dimensions < 3) return withWeno(correctedLaxFriedrichs, every, context, path);
      const remedy = `Use "cflf${every}" or "lwcw${every}".`;
      throw new CaseError(path, `"cf" is unstable in 3D, and a short WENO step does not make up for it. ${remedy}`);
    },
  },
  lwcw: {
    parts: ['two-step Lax-Wendroff', 'componentwise WENO'],
    advice: 'Steeper shocks than `lwlf4`, with some overshoot.',
    create: (every, context, path) => withWeno(rotatedRichtmyer.create({}, context, path), every, context, path),
  },
};

function familyEntry(prefix: string, count: string): SchemeEntry {
  const { parts, advice, create } = families[prefix];
  const every = Number(count);
  return schemeEntry({
    name: prefix + count,
    summary: `${every - 1} steps of ${parts[0]}, then one of ${parts[1]}. Any count can end the name.`,
    source: 'Liska and Wendroff 1998',
    advice,
    options: {},
    create(_, context, path) {
      if (every >= 2 && every <= LONGEST_PERIOD) return create(every, context, path);
      throw new CaseError(path, `the count in "${prefix}" is out of range. Make it from 2 to ${LONGEST_PERIOD}.`);
    },
  });
}

export const namedComposites: readonly SchemeEntry[] = Object.keys(families).map((prefix) => familyEntry(prefix, '4'));

/** The entry for a name such as `cflf6`, if it is one. */
export function compositeNamed(name: string): SchemeEntry | undefined {
  const [, prefix, count] = /^([a-z]{4})(\d+)$/.exec(name) ?? [];
  return Object.hasOwn(families, prefix) ? familyEntry(prefix, count) : undefined;
}
