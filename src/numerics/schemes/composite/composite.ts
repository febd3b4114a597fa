import * as z from 'zod/mini';
import { CaseError, type Path } from '../../../base/errors.js';
import { number } from '../../../ir/expression/numbers.js';
import { limitAt, phaseKey } from '../../step/scheme.js';
import { LONGEST_PERIOD, commonPeriod, isSameLimit, jointTraits } from '../toolkit/combine.js';
import { schemeEntry, type Method, type SchemeEntry, type SchemeReader } from '../toolkit/entry.js';

// Liska and Wendroff (1998): a cycle of n steps is L H^(n - 1), with a sharp scheme H and a diffusive one L.

export function compose(high: Method, low: Method, every: number, path: Path): Method {
  const turn = (phase: number): [Method, number] => {
    const lowSteps = Math.floor(phase / every);
    const [scheme, taken] = phase % every === every - 1 ? [low, lowSteps] : [high, phase - lowSteps];
    return [scheme, taken % (scheme.period ?? 1)];
  };
  const hasOneLimit = isSameLimit(high.limit, low.limit) && !high.limitAt && !low.limitAt;
  return {
    ...jointTraits(high, low),
    period: commonPeriod([high.period ?? 1, low.period ?? 1], path, every),
    carriesProducts: high.carriesProducts && low.carriesProducts,
    takesFriction: high.takesFriction && low.takesFriction,
    limitAt: hasOneLimit ? undefined : (phase) => limitAt(...turn(phase)),
    phaseKey: (phase) => `${turn(phase)[0] === low} ${phaseKey(...turn(phase))}`,
    step(step) {
      const [scheme, phase] = turn(step.phase);
      return scheme.step(step.with({ phase }));
    },
  };
}

export const composite = (readScheme: SchemeReader): SchemeEntry =>
  schemeEntry({
    name: 'composite',
    summary: 'Steps of a sharp scheme, and now and then one of a diffusive scheme. Options: high, low, every.',
    source: 'Liska and Wendroff 1998',
    advice: 'To damp any scheme with another, with no switch to tune.',
    options: {
      high: z._default(z.unknown(), 'rotated-richtmyer'),
      low: z._default(z.unknown(), { name: 'lax-friedrichs', form: 'staggered' }),
      every: z._default(number(z.int().check(z.gte(2), z.lte(LONGEST_PERIOD))), 4),
    },
    variants: [{ high: 'split', low: 'rusanov', every: 3 }],
    create(options, context, path) {
      const [high, low] = (['high', 'low'] as const).map((key) => readScheme(options[key], context, [...path, key]));
      if (context.equation.nonConservativeProduct && Boolean(high.carriesProducts) !== Boolean(low.carriesProducts)) {
        const [key, { name }] = high.carriesProducts ? ['high', high] : ['low', low];
        const cause = `"${name}" puts the slope of the bed or velocity into its fluxes, and the other scheme does not`;
        throw new CaseError([...path, key], `${cause}. Run it alone, or use "rotated-richtmyer" in its place.`);
      }
      return { ...compose(high, low, options.every, path), parts: [high, low] };
    },
  });
