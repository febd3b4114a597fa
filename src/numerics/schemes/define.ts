import * as z from 'zod/mini';
import { CaseError, quote, type Path } from '../../base/errors.js';
import { keys, read } from '../../base/schema.js';
import { CENTRES, requireStaggering } from '../../ir/fields/field.js';
import type { Limit, Scheme, SchemeContext, Step, Update } from '../step/scheme.js';
import { LONGEST_PERIOD, NORMS } from './toolkit/combine.js';

export interface SchemeDefinition {
  readonly name: string;
  /** The order of accuracy on smooth flow. */
  readonly order: number;
  /** The stability limit, which `time.cfl` is a fraction of. */
  readonly limit: Limit | ((dimensions: number) => Limit);
  /** The dimensions that it is defined in. Default: all. */
  readonly dimensions?: readonly number[];
  /** The uneven grids that it is consistent on. Default: none. docs/schemes.md says what each asks of a scheme. */
  readonly grids?: readonly ('stretched' | 'mapped')[];
  /** The number of steps after which it repeats itself; see `Step.phase`. Default 1. */
  readonly period?: number;
  /** Called on symbols, to record the formulas of one step. */
  step(step: Step): Update;
}

const limitSchema = keys({ norm: z.enum(NORMS), courant: z.number().check(z.positive()) });
const schema = keys({
  name: z
    .string()
    .check(z.regex(/^[\w .+-]{1,60}$/, 'expected a short name. Use up to 60 letters, digits, spaces and _.+-')),
  order: z.int().check(z.gte(1)),
  limit: z.unknown(),
  dimensions: z.optional(z.array(z.literal([1, 2, 3])).check(z.minLength(1))),
  grids: z.optional(z.array(z.enum(['stretched', 'mapped']))),
  period: z.optional(z.int().check(z.gte(1), z.lte(LONGEST_PERIOD))),
  step: z.custom((step) => typeof step === 'function', 'expected a function. Give one that takes a step.'),
});

/** The definition's update, with its fields where they belong. A fault in it is bad input, like one in a case. */
function checkedUpdate(definition: SchemeDefinition, step: Step, path: Path): Update {
  try {
    const update: Update | undefined = definition.step(step);
    if (update?.kind === 'direct') requireStaggering(update.state, CENTRES);
    else if (update?.kind === 'conservative') requireStaggering(update.step.divergence(update.fluxes), CENTRES);
    else throw new Error('it gave no update. Return conservative(fluxes) or direct(state).');
    return update;
  } catch (cause) {
    throw Object.assign(new CaseError(path, cause instanceof Error ? cause.message : quote(cause)), { cause });
  }
}

/** A scheme from `defineScheme`, to be given as a case's `scheme`, or as a part of a split, composite or hybrid. */
export class UserScheme {
  /** @internal */
  constructor(private readonly definition: SchemeDefinition) {}

  /** @internal */
  create(context: SchemeContext, path: Path): Scheme {
    const { name, order, limit, dimensions, grids, period } = this.definition;
    const instead = dimensions?.includes(1) ? 'Use "split" with this as its "scheme".' : 'Use another scheme.';
    return {
      name,
      order,
      period,
      scope: { dimensions, grids, instead },
      limit: read(limitSchema, typeof limit === 'function' ? limit(context.dimensions) : limit, [...path, 'limit']),
      step: (step) => checkedUpdate(this.definition, step, [...path, 'step']),
    };
  }
}

/**
 * Defines a scheme, which then compiles like a built-in one, for any equation.
 *
 * ```ts
 * const { mu } = operators;
 * const twoStep = defineScheme({
 *   name: 'two-step',
 *   order: 2,
 *   dimensions: [1],
 *   limit: { norm: 'maximum', courant: 1 },
 *   step({ u, dt, axes: [x], flux, divergence, stage, conservative }) {
 *     const half = stage('half', mu(x, u).minus(divergence([flux(x, u)], dt.times(0.5))));
 *     return conservative([flux(x, half)]);
 *   },
 * });
 * ```
 */
export function defineScheme(definition: SchemeDefinition): UserScheme {
  read(schema, definition, ['scheme']);
  return new UserScheme(definition);
}
