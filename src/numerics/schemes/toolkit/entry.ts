import type * as z from 'zod/mini';
import { entry, type Entry } from '../../../base/catalogue.js';
import { CaseError, type Path } from '../../../base/errors.js';
import { fluxTraits } from '../../../physics/model/flux-traits.js';
import type { Scheme, SchemeContext } from '../../step/scheme.js';

/** What the manual's table and the tests need to know of a scheme. */
export interface Description {
  /** Author and year. */
  readonly source: string;
  /** When to choose it. */
  readonly advice: string;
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
  const { name, source, advice, variants, tunings } = definition;
  const named = entry<Shape, SchemeContext, Scheme>({
    ...definition,
    create: (options, context, path) => ({ ...definition.create(options, context, path), name }),
  });
  return { ...named, source, advice, variants, tunings };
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

const EQUATION_KINDS = {
  scalar: 'one conserved variable',
  linear: 'a flux that is linear in the state',
  uniform: 'a flux that does not depend on x, y or z',
  steady: 'a flux that does not depend on t',
};

/** Refuses an equation that is not of all these kinds. */
export function requireEquation(
  what: string,
  kinds: readonly (keyof typeof EQUATION_KINDS)[],
  { equation }: SchemeContext,
  path: Path,
  alternative: string,
): void {
  const { isLinear, variesInSpace, variesInTime } = fluxTraits(equation);
  const is = {
    scalar: equation.conserved.length === 1,
    linear: isLinear,
    uniform: !variesInSpace,
    steady: !variesInTime,
  };
  const lacking = kinds.find((kind) => !is[kind]);
  if (!lacking) return;
  const cause = `${what} needs ${EQUATION_KINDS[lacking]}, which ${equation.name}, as given, does not have`;
  throw new CaseError(path, `${cause}. Use ${alternative}.`);
}
