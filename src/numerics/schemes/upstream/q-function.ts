import { CaseError, quote, suggest, type Path } from '../../../base/errors.js';
import { range } from '../../../base/lists.js';
import { bisect } from '../../../base/search.js';
import { parseExpression } from '../../../ir/expression/parse.js';
import { leaf, type Scalar } from '../../../ir/expression/scalar.js';
import { numericFunction } from '../../../ir/interpreter/numeric.js';

/** The eigenvalue of Q for a wave, from its signed Courant number and the largest of all waves there. */
export interface QFunction {
  at(sigma: Scalar, fastest: Scalar): Scalar;
  /** Up to this Courant number, sigma^2 <= q <= 1. */
  readonly limit: number;
  readonly isLaxWendroff: boolean;
  /** The shortest wave changes sign in a step, even in a very short one. */
  readonly flipsShortestWave: boolean;
  /** q does not vanish with the step. */
  readonly smoothsEachStep: boolean;
}

const NAMED = new Map([
  ['upwind', 'abs(sigma)'],
  ['lax-wendroff', 'sigma^2'],
  ['rusanov', 'fastest'],
  ['lax-friedrichs', '1'],
]);

export const Q_NAMES: readonly string[] = [...NAMED.keys()];

const SAMPLES = 100;
const ROUNDING = 1e-12;
/** A shorter limit is more likely a mistake than a wish. */
const LEAST_LIMIT = 0.01;

export function readQFunction(given: string | number, path: Path): QFunction {
  const source = NAMED.get(String(given)) ?? given;
  if (/^[a-z-]+$/i.test(String(source)) && !/sigma|fastest/.test(String(source))) {
    const others = 'Or give an expression in sigma and fastest.';
    throw new CaseError(path, `unknown name ${quote(given)}. ${suggest(String(given), Q_NAMES)} ${others}`);
  }
  const at: QFunction['at'] = (sigma, fastest) => parseExpression(source, { sigma, fastest }, path);
  const numeric = numericFunction([at(leaf({ kind: 'index', axis: 0 }), leaf({ kind: 'index', axis: 1 }))]);
  const holdsAt = (fastest: number, test: (q: number, sigma: number) => boolean): boolean =>
    range(SAMPLES + 1)
      .map((sample) => fastest * ((2 * sample) / SAMPLES - 1))
      .every((sigma) => test(numeric([sigma, fastest])[0], sigma));
  const isStableAt = (fastest: number): boolean =>
    holdsAt(fastest, (q, sigma) => q >= sigma ** 2 - ROUNDING && q <= 1 + ROUNDING);

  const courants = range(SAMPLES + 1).map((sample) => sample / SAMPLES);
  const unstable = courants.find((courant) => !isStableAt(courant));
  if (unstable !== undefined && unstable <= LEAST_LIMIT) {
    const remedy = 'Keep it from sigma^2 to 1, for either sign of sigma and at zero, as abs(sigma) is.';
    throw new CaseError(path, `with ${quote(given)} the scheme is unstable even for short steps. ${remedy}`);
  }
  return {
    at,
    limit: unstable === undefined ? 1 : bisect((courant) => !isStableAt(courant), unstable - 1 / SAMPLES, unstable, 20),
    isLaxWendroff: courants.every((courant) => holdsAt(courant, (q, sigma) => Math.abs(q - sigma ** 2) <= ROUNDING)),
    flipsShortestWave: numeric([0, 0])[0] > 0.5,
    smoothsEachStep: numeric([0, 0])[0] > 0,
  };
}
