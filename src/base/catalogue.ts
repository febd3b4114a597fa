import type * as z from 'zod/mini';
import { CaseError, quote, suggest, type Path } from './errors.js';
import { isMapping, keys, read } from './schema.js';

/** Something that a case can name: an equation, a scheme, a filter, a kind of boundary. */
export interface Entry<Context, Product> {
  readonly name: string;
  /** One line for `bowshock list`. */
  readonly summary: string;
  /** For the JSON Schema and for defaults. An entry whose keys depend on the equation has none. */
  readonly options?: z.core.$ZodShape;
  create(options: unknown, context: Context, path: Path): Product;
}

export function entry<Shape extends z.core.$ZodShape, Context, Product>(definition: {
  name: string;
  summary: string;
  options: Shape;
  create(options: z.output<z.ZodMiniObject<Shape, z.core.$strict>>, context: Context, path: Path): Product;
}): Entry<Context, Product> {
  const { name, summary } = definition;
  return {
    name,
    summary,
    options: definition.options,
    create: (options, context, path) => definition.create(read(keys(definition.options), options, path), context, path),
  };
}

/** Splits a bare name, or a mapping of a name and its options. */
export function splitName(value: unknown, path: Path, nameKey: string, known: readonly string[]): [string, object] {
  if (typeof value === 'string') return [value, {}];
  if (isMapping(value)) {
    const { [nameKey]: name, ...options } = value;
    if (typeof name === 'string') return [name, options];
  }
  const cause = value === undefined ? 'missing' : `${quote(value)} names nothing`;
  throw new CaseError(path, `${cause}. Give a name, or a mapping with the key "${nameKey}". ${suggest('', known)}`);
}

/** An option of other entries, such as the viscosity of a gas, is a sign that one of those is meant. */
function refuseOthersOption(entries: readonly Entry<never, unknown>[], name: string, given: object, path: Path): void {
  const own = entries.find((each) => each.name === name)?.options;
  const stray = own && Object.keys(given).find((key) => !Object.hasOwn(own, key));
  if (!stray) return;
  const owners = entries.filter(({ options = {} }) => Object.hasOwn(options, stray)).map((each) => each.name);
  if (owners.length === 0) return;
  const cause = `unknown key. It is an option of ${owners.join(', ')}, and not of ${name}`;
  throw new CaseError([...path, stray], `${cause}. ${suggest(stray, Object.keys(own))}`);
}

export function choose<Context, Product>(
  entries: readonly Entry<Context, Product>[],
  value: unknown,
  context: Context,
  path: Path,
  nameKey = 'name',
): Product {
  const known = entries.map(({ name }) => name);
  const [name, options] = splitName(value, path, nameKey, known);
  refuseOthersOption(entries, name, options, path);
  const chosen = entries.find((candidate) => candidate.name === name);
  if (chosen) return chosen.create(options, context, path);
  const namePath = typeof value === 'string' ? path : [...path, nameKey];
  throw new CaseError(namePath, `unknown name ${quote(name)}. ${suggest(name, known)}`);
}
