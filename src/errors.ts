import { closest, distance } from 'fastest-levenshtein';

/** Where a value stands in a case: keys and list positions from the top. */
export type Path = readonly (string | number)[];

export function formatPath(path: Path): string {
  return path.map((key, depth) => (typeof key === 'number' ? `[${key}]` : depth ? `.${key}` : key)).join('');
}

/** Bad input. The message names the key, the cause and the remedy. */
export class CaseError extends Error {
  override readonly name = 'CaseError';

  constructor(
    readonly path: Path,
    cause: string,
  ) {
    super(path.length ? `${formatPath(path)}: ${cause}` : cause);
  }
}

/** Where and when a run left the states that its equation admits. */
export interface Failure {
  /** The step that could not be taken, counted from 1. */
  readonly step: number;
  /** The time of the last good state. */
  readonly time: number;
  readonly variable?: string;
  readonly position?: readonly number[];
  readonly cell?: readonly number[];
}

/** A run that cannot go on. The simulation still holds its last good state. */
export class RunError extends Error {
  override readonly name = 'RunError';

  constructor(
    message: string,
    readonly failure: Failure,
  ) {
    super(message);
  }
}

/** Quotes a user's value for a message: short, and with control characters escaped. */
export function quote(value: unknown): string {
  const isPlain = typeof value === 'string' || (typeof value === 'object' && value !== null);
  let text: string;
  try {
    text = isPlain ? JSON.stringify(value) : String(value);
  } catch {
    text = 'a circular value';
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** The remedy for a wrong name: the likely one, if there is one, and all that are known. */
export function suggest(wrong: string, known: readonly string[]): string {
  if (known.length === 0) return 'None is taken here.';
  const typed = wrong.toLowerCase().slice(0, 60);
  const nearest = closest(typed, known);
  const isTypo = distance(typed, nearest) <= Math.max(typed.length > 3 ? 2 : 1, typed.length / 3);
  const guess = isTypo ? nearest : known.find((name) => typed.length > 2 && name.includes(typed));
  return `${guess === undefined ? '' : `Did you mean "${guess}"? `}Choose from: ${known.join(', ')}.`;
}

/** A number for a message, without rounding noise. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}
