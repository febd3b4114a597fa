import * as z from 'zod/mini';
import { CaseError, quote, suggest, type Path } from './errors.js';

export const expression = z.union([z.number(), z.string()], {
  error: ({ input }) =>
    input === undefined
      ? 'missing. Give it a number or an expression.'
      : `expected a finite number or an expression, not ${quote(input)}.`,
});

/** A list, for which a single item may stand. */
export function listOf<Item>(item: z.ZodMiniType<Item>): z.ZodMiniType<Item[]> {
  return z.pipe(
    z.transform((value) => (Array.isArray(value) || value === undefined ? value : [value])),
    z.array(item),
  );
}

/** YAML reads `a:1` as one word, and `{ a: 1,5 }` as two keys. */
function punctuationRemedy(text: unknown): string | undefined {
  if (typeof text !== 'string') return undefined;
  if (/^\w+:\S/.test(text)) return 'Put a space after the colon.';
  return /^\d+$/.test(text) ? 'Write decimals with a point, and lists in square brackets.' : undefined;
}

/** A mapping that takes these keys and no others. `wanted` words what may stand for it, too. */
export function keys<Shape extends z.core.$ZodShape>(
  shape: Shape,
  wanted = 'a mapping',
): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      const known = Object.keys(shape);
      if (issue.code === 'unrecognized_keys') {
        return `unknown key. ${punctuationRemedy(issue.keys[0]) ?? suggest(issue.keys[0], known)}`;
      }
      const cause = issue.input === undefined ? 'missing' : `${quote(issue.input)} is not a mapping`;
      return `${cause}. ${punctuationRemedy(issue.input) ?? `Give ${wanted} with keys from: ${known.join(', ')}.`}`;
    },
  });
}

const KINDS: Readonly<Record<string, string>> = {
  int: 'a whole number',
  number: 'a finite number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  record: 'a mapping',
};

function numberRemedy(input: unknown): string {
  if (typeof input !== 'string') return '';
  if (/^-?\d+(\s*[,x ]\s*\d+)+$/.test(input)) return ' Write decimals as in 0.5, and lists as in [64, 32].';
  return ' Give a number without units, or an expression of constants such as 2*pi.';
}

const english = z.locales.en();

function explain(issue: z.core.$ZodRawIssue): ReturnType<z.core.$ZodErrorMap> {
  const found = quote(issue.input);
  switch (issue.code) {
    case 'invalid_type': {
      const kind = KINDS[issue.expected] ?? issue.expected;
      if (issue.input === undefined) return `missing. Give it ${kind}.`;
      if (issue.input === null) return `empty. Give it ${kind}.`;
      if (issue.expected === 'string' && typeof issue.input !== 'object')
        return `expected text. Put ${found} in quotes.`;
      return `expected ${kind}, not ${found}.${issue.expected === 'number' ? numberRemedy(issue.input) : ''}`;
    }
    case 'too_small':
      return `${found} is too small. Make it ${issue.inclusive ? 'at least' : 'greater than'} ${issue.minimum}.`;
    case 'too_big':
      return `${found} is too large. Make it ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}.`;
    case 'invalid_value':
      return `unknown name ${found}. ${suggest(String(issue.input), issue.values.map(String))}`;
    default:
      return english.localeError(issue);
  }
}

/** Checks a part of a case, and reports its first fault. */
export function read<Value>(schema: z.ZodMiniType<Value>, value: unknown, path: Path): Value {
  const result = schema.safeParse(value, { error: explain, jitless: true });
  if (result.success) return result.data;
  // A misspelt key also makes the right one missing; the spelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const key = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  throw new CaseError([...path, ...(issue.path as Path), ...key], issue.message);
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** For a union's message: what is wrong with the input as the one form that it was meant as. */
export function faultIn(schema: z.ZodMiniType, input: unknown): string | undefined {
  try {
    read(schema, input, []);
  } catch (error) {
    return (error as Error).message;
  }
  return undefined;
}
