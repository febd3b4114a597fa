import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { abs, exp, max, min, pow, select } from '../../ir/expression/functions.js';
import { nonNegative, number } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import { delta } from '../../ir/fields/stencil.js';
import type { Equation } from '../../physics/model/equation.js';
import { fluxTraits } from '../../physics/model/flux-traits.js';
import type { Dissipation, DissipationContext } from '../step/dissipation.js';
import type { Step } from '../step/scheme.js';
import { driftAlong, readSensor } from './sensor.js';
import { readChi, smooth } from './shuman.js';
import { scaleOfJumps } from './switches.js';

// Harten and Zwas (1972), equations 15 to 18 and 29: U' = U + sum of delta(theta delta U) / 4, with
// theta = chi (|delta s| / max |delta s|)^m for a sensor s.

const fraction = number(z.number().check(z.gte(0), z.lte(1)));

/** Each maps (jump / largest jump)^m to the share of chi that a face gets. */
const switches = {
  power: (share: Scalar): Scalar => share,
  // Below 1/80 the result underflows in f32, and at 0 the division would not be finite.
  exponential: (share: Scalar): Scalar => exp(scalar(1).minus(scalar(1).over(max(share, 1 / 80)))),
};

/**
 * The least power that keeps a high order beside a shock; a larger one would neglect weak shocks. A linear equation
 * has none: its largest jump falls as the root of the cell width, so it takes twice the power.
 */
function leastPower(order: number, equation: Equation): number {
  return order > 2 ? (order - 1) * (fluxTraits(equation).isLinear ? 2 : 1) : 1;
}

export const switchedShuman = entry({
  name: 'switched-shuman',
  summary: 'Smooths at jumps only. Options: chi, m, switch, sensor, threshold, compression, alpha.',
  options: {
    chi: z._default(nonNegative, 0.5),
    m: z.optional(number(z.number().check(z.positive(), z.meta({ examples: [1] })))),
    switch: z._default(z.enum(['power', 'exponential']), 'power'),
    sensor: z.optional(z.string()),
    threshold: z._default(fraction, 0),
    compression: z.optional(z.boolean()),
    alpha: z.optional(fraction),
  },
  create(options, { dimensions, equation, order = 2 }: DissipationContext, path): Dissipation {
    const m = options.m ?? leastPower(order, equation);
    const chi = readChi(options.chi, dimensions, path);
    const sensor = readSensor(options.sensor, equation, [...path, 'sensor']);
    const compressionOnly = options.compression ?? options.alpha !== undefined;
    if (!compressionOnly && options.alpha !== undefined) {
      throw new CaseError([...path, 'alpha'], 'it has no effect with "compression: false". Remove one of the two.');
    }
    const alpha = parameter('alpha', options.alpha ?? 0);
    const threshold = parameter('threshold', options.threshold);

    function theta(step: Step, axis: number): Field {
      const sensed = sensor(step, axis);
      const jump = delta(axis, sensed).map((change) => abs(change).labelled('jump'));
      const compressed = delta(axis, driftAlong(step, axis)).map((change) => (compressionOnly ? change.below(0) : 1));
      const size = step.maximum(sensed.map((value) => abs(value).labelled('size')));
      const largest = step.maximum(jump.times(compressed));
      const [hasJumps, perLargest] = scaleOfJumps(largest, size);
      const strength = select(hasJumps.labelled('has_jumps'), chi, 0).labelled('strength');
      return pointwise([jump, compressed], ([here], [isCompressed]) => {
        const share = switches[options.switch](pow(min(here.times(perLargest), 1), m));
        const weight = share.times(strength).times(select(isCompressed, 1, alpha));
        return [select(here.above(size.times(threshold)), weight, 0).labelled('theta')];
      });
    }
    return { name: 'switched-shuman', filter: (step) => smooth(step, (axis) => theta(step, axis)) };
  },
});
