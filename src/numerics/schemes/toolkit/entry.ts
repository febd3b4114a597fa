import type * as z from 'zod/mini';
import { entry, type Entry } from '../../../base/catalogue.js';
import type { Path } from '../../../base/errors.js';
import type { Scheme, SchemeContext } from '../../step/scheme.js';
import type { Scope } from '../../step/scope.js';

/** What the manual's table and the tests need to know of a scheme. */
export interface Description {
  /** Author and year. */
  readonly source: string;
  /** When to choose it. */
  readonly advice: string;
  readonly scope?: Scope;
  /** The sets of options that differ enough to be listed and tested. Default: the bare name alone. */
  readonly variants?: readonly Readonly<Record<string, unknown>>[];
  /** Variants that differ from one of those only in coefficients. They are listed, and have fewer tests. */
  readonly tunings?: Description['variants'];
}

export type SchemeEntry = Entry<SchemeContext, Scheme> & Description;

/** Reads a scheme that is an option of another. */
export type SchemeReader = (value: unknown, context: SchemeContext, path: Path) => Scheme;

/** A scheme whose entry names it. */
export type Method = Omit<Scheme, 'name'>;

export function schemeEntry<Shape extends z.core.$ZodShape>(
  definition: Description & {
    name: string;
    summary: string;
    options: Shape;
    create(options: z.output<z.ZodMiniObject<Shape, z.core.$strict>>, context: SchemeContext, path: Path): Method;
  },
): SchemeEntry {
  const { name, source, advice, scope, variants, tunings } = definition;
  const named = entry<Shape, SchemeContext, Scheme>({
    ...definition,
    create: (options, context, path) => ({ ...definition.create(options, context, path), name, scope }),
  });
  return { ...named, source, advice, scope, variants, tunings };
}
