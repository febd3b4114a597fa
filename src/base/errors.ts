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

/** What other codes and languages call things. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    rho: 'density',
    p: 'pressure',
    h: 'depth height',
    u: 'velocity vx',
    v: 'vy',
    w: 'vz',
    t: 'time',
    grid: 'mesh domain',
    cells: 'n nx resolution size',
    lower: 'min xmin',
    upper: 'max xmax',
    end: 'final stop tend tmax',
    cfl: 'courant',
    boundaries: 'bc boundary',
    dissipation: 'filter filters',
    wall: 'reflect reflecting reflective slip symmetry',
    outflow: 'free open outlet transmissive',
    copy: 'neumann zero-gradient',
    discharge: 'hydrograph',
    level: 'stage tide',
    inflow: 'inlet',
    log: 'ln',
    reference: 'cpu',
    T: 'temperature',
    viscosity: 'mu nu re reynolds',
    'no-slip': 'adiabatic isothermal',
    moving: 'lagrangian',
    sphere: 'spherical',
    epsilon: 'dissipation',
    fourier: 'fft pseudospectral spectral',
    lerat: 'adi beam-warming implicit',
    'casier-deconinck-hirsch': 'bidiagonal',
    'rusanov-burstein-mirin': 'rbm',
    'q-scheme': 'q van-leer',
  }).flatMap(([name, others]) => others.split(' ').map((other) => [other, name] as const)),
);

function guessName(typed: string, known: readonly string[]): string | undefined {
  const letters = (name: string): string => [...name.toLowerCase()].sort().join('');
  const nearest = closest(typed, known);
  // Any two single letters are one edit apart.
  const isTypo = typed.length > 1 && distance(typed, nearest) <= Math.max(typed.length > 3 ? 2 : 1, typed.length / 3);
  // As in "iterated-crank-nicolson": a name, with one of its options beside it.
  const within = known.filter((name) => name.length > 2 && `-${typed}-`.includes(`-${name}-`));
  const isBegun = (name: string): boolean => typed.length > 2 && `-${name}`.includes(`-${typed}`);
  return (
    known.find((name) => name === SYNONYMS.get(typed)) ??
    known.find((name) => letters(name) === letters(typed)) ??
    (isTypo ? nearest : (known.find(isBegun) ?? within.sort((a, b) => b.length - a.length)[0]))
  );
}

/** The remedy for a wrong name: the likely one, if there is one, and all that are known. */
export function suggest(wrong: string, known: readonly string[]): string {
  if (known.length === 0) return 'None is taken here.';
  const guess = guessName(wrong.toLowerCase().slice(0, 60), known);
  return `${guess === undefined ? '' : `Did you mean "${guess}"? `}Choose from: ${known.join(', ')}.`;
}

/** A number for a message, without rounding noise. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}
