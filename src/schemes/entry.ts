import type * as z from 'zod';
import { entry, type Entry } from '../case/catalogue.js';
import { CaseError, type Path } from '../errors.js';
import type { Scheme, SchemeContext } from './scheme.js';

/** What the manual's table and the tests need to know of a scheme. */
export interface Description {
  /** Author and year. */
  readonly source: string;
  /** When to choose it. */
  readonly advice: string;
  /** The sets of options that differ enough to be listed and tested. Default: the bare name alone. */
  readonly variants?: readonly Readonly<Record<string, unknown>>[];
}

export type SchemeEntry = Entry<SchemeContext, Scheme> & Description;

/** Reads a scheme that is an option of another. */
export type SchemeReader = (value: unknown, context: SchemeContext, path: Path) => Scheme;

/** A scheme whose entry names it. */
export type Method = Omit<Scheme, 'name'>;

export function schemeEntry<Shape extends z.ZodRawShape>(
  definition: Description & {
    name: string;
    summary: string;
    options: Shape;
    create(options: z.output<z.ZodObject<Shape, z.core.$strict>>, context: SchemeContext, path: Path): Method;
  },
): SchemeEntry {
  const { name, source, advice, variants } = definition;
  const named = entry<Shape, SchemeContext, Scheme>({
    ...definition,
    create: (options, context, path) => ({ ...definition.create(options, context, path), name }),
  });
  return { ...named, source, advice, variants };
}

export function requireDimensions(
  what: string,
  allowed: readonly number[],
  { dimensions }: SchemeContext,
  path: Path,
  alternative: string,
): void {
  if (allowed.includes(dimensions)) return;
  const where = allowed.map((count) => `${count}D`).join(' and ');
  throw new CaseError(path, `${what} is defined in ${where} only, and the grid is ${dimensions}D. Use ${alternative}.`);
}
