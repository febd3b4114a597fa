import { CaseError, type Path } from '../../../base/errors.js';
import type { Limit } from '../../step/scheme.js';
import type { Method } from './entry.js';

/** The GPU holds a list of commands for each step of a cycle. */
export const LONGEST_PERIOD = 1000;

/** From the norm that is never larger to the one that is never smaller. */
export const NORMS = ['maximum', 'euclidean', 'sum'] as const;

/** The number of steps after which cycles of these lengths all start together, times a count. */
export function commonPeriod(periods: readonly number[], path: Path, count = 1): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const period = count * periods.reduce((a, b) => (a * b) / divisor(a, b));
  if (period <= LONGEST_PERIOD) return period;
  throw new CaseError(path, `it repeats only after ${period} steps. Make its cycle at most ${LONGEST_PERIOD} steps.`);
}

export function isSameLimit(a: Limit, b: Limit): boolean {
  return a.norm === b.norm && a.courant === b.courant;
}

/** What a scheme made of two others inherits from them. Its limit is within both of theirs. */
export function jointTraits(high: Method, low: Method): Omit<Method, 'step'> {
  const norm = NORMS[Math.max(NORMS.indexOf(high.limit.norm), NORMS.indexOf(low.limit.norm))];
  return {
    order: Math.min(high.order, low.order),
    nonlinearOrder:
      (high.nonlinearOrder ?? low.nonlinearOrder) &&
      Math.min(high.nonlinearOrder ?? high.order, low.nonlinearOrder ?? low.order),
    hasNoLimit: high.hasNoLimit && low.hasNoLimit,
    limit: { norm, courant: Math.min(high.limit.courant, low.limit.courant) },
    nonConservative: high.nonConservative || low.nonConservative,
    viscosityApart: high.viscosityApart || low.viscosityApart,
    smoothsEachStep: high.smoothsEachStep || low.smoothsEachStep,
    keepsShortWaves: high.keepsShortWaves || low.keepsShortWaves,
    weakInstability: high.weakInstability ?? low.weakInstability,
    margin: isSameLimit(high.limit, low.limit) ? (high.margin ?? low.margin) : 'each part keeps within its own limit',
  };
}
