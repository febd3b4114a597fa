import * as z from 'zod/mini';
import { CaseError, type Path } from '../../../base/errors.js';
import { min } from '../../../ir/expression/functions.js';
import { nonNegative } from '../../../ir/expression/numbers.js';
import { parameter, scalar } from '../../../ir/expression/scalar.js';
import type { Field } from '../../../ir/fields/field.js';
import { onFaces } from '../../../ir/fields/stencil.js';
import { readSensor } from '../../dissipation/sensor.js';
import { curvatureSwitch, jumpSwitch, kinkSwitch } from '../../dissipation/switches.js';
import { phaseKey, type ConservativeUpdate, type Scheme, type Step } from '../../step/scheme.js';
import { commonPeriod, jointTraits } from '../toolkit/combine.js';
import { schemeEntry, type SchemeEntry, type SchemeReader } from '../toolkit/entry.js';

// Bureš and Liska (2005): the face flux is F_high + theta (F_low - F_high), with theta = min(chi * switch, 1).

type Switch = (axis: number, sensed: Field, step: Step) => Field;

/** Each with its default strength, and the power of the cell width with which it falls to zero on smooth flow. */
const switches = {
  'harten-zwas': { at: jumpSwitch, chi: 1, fading: 0 },
  harten: { at: kinkSwitch, chi: 1, fading: 1 },
  'maccormack-baldwin': { at: curvatureSwitch, chi: 8, fading: 2 },
  constant: { at: (axis) => onFaces(axis, [scalar(1)]), chi: 0.2, fading: 0 },
} satisfies Record<string, { at: Switch; chi: number; fading: number }>;

/** The scheme's update, which must be one set of fluxes from the step's own state. */
function fluxesOf(scheme: Scheme, step: Step, path: Path): ConservativeUpdate {
  const update = scheme.step(step.with({ phase: step.phase % (scheme.period ?? 1) }));
  if (update.kind !== 'conservative' || update.step.start !== step.start) {
    const remedy = 'Use an unsplit, conservative scheme; to split, make the hybrid the "scheme" of "split".';
    throw new CaseError(path, `"${scheme.name}" has no single set of face fluxes to blend. ${remedy}`);
  }
  if (!update.rightFluxes) return update;
  const cause = `"${scheme.name}" puts the slope of the bed or velocity into its fluxes, so they cannot be blended`;
  throw new CaseError(path, `${cause}. Run it alone, or use "rotated-richtmyer" in its place.`);
}

export const hybrid = (readScheme: SchemeReader): SchemeEntry =>
  schemeEntry({
    name: 'hybrid',
    summary:
      'Blends the fluxes of a sharp and a diffusive scheme at each face. Options: high, low, switch, chi, sensor.',
    source: 'Bureš and Liska 2005',
    advice: 'Diffusion at shocks only, so smooth flow keeps its order.',
    options: {
      high: z._default(z.unknown(), 'rotated-richtmyer'),
      low: z._default(z.unknown(), { name: 'lax-friedrichs', form: 'staggered' }),
      switch: z._default(z.enum(['harten-zwas', 'harten', 'maccormack-baldwin', 'constant']), 'maccormack-baldwin'),
      chi: z.optional(nonNegative),
      sensor: z.optional(z.string()),
    },
    variants: [{}, { switch: 'harten' }, { switch: 'harten-zwas' }, { switch: 'constant' }],
    create(options, context, path) {
      const keys = ['high', 'low'] as const;
      const parts = keys.map((key) => readScheme(options[key], context, [...path, key]));
      const sensor = readSensor(options.sensor, context.equation, [...path, 'sensor']);
      const { at, chi, fading } = switches[options.switch];
      const strength = parameter('chi', options.chi ?? chi);
      const periods = parts.map(({ period = 1 }) => period);
      return {
        ...jointTraits(parts[0], parts[1]),
        parts,
        order: Math.min(parts[0].order, parts[1].order + Math.min(fading, 1)),
        // At the diffusive limit, the steps grow in number as the square of the cells.
        smoothsEachStep: parts[0].smoothsEachStep || (parts[1].smoothsEachStep && fading < 2),
        period: commonPeriod(periods, path),
        phaseKey: (phase) => parts.map((part, place) => phaseKey(part, phase % periods[place])).join(),
        step(step) {
          const [high, low] = parts.map((part, place) => fluxesOf(part, step, [...path, keys[place]]));
          const fluxes = step.axes.map((axis, place) => {
            const share = at(axis, sensor(step, axis), step).map((value) => min(value.times(strength), 1));
            return high.fluxes[place].plus(low.fluxes[place].minus(high.fluxes[place]).times(share));
          });
          // Not through `conservative`: both sets of fluxes have the viscosities already.
          return { ...high, fluxes, predictors: [...high.predictors, ...low.predictors] };
        },
      };
    },
  });
