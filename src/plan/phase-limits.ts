import { Scalar } from '../expression/scalar.js';
import { range } from '../lists.js';
import { limitAt, type Scheme } from '../schemes/scheme.js';
import type { Pass } from './ghost-fill.js';
import type { Reduction } from './kernel.js';
import { controlRegisters } from './time-control.js';

/**
 * Time control knows one Courant number, the scheme's. A phase with another limit gets its step by a weight on the
 * rate that the passes before it report.
 */
export function weighRates(passes: readonly Pass[], scheme: Scheme, phase: number): Pass[] {
  const weight = scheme.limit.courant / limitAt(scheme, phase).courant;
  const weigh = (reduction: Reduction): Reduction<Scalar> => ({
    ...reduction,
    value: new Scalar(reduction.value).times(reduction.register === controlRegisters.rate ? weight : 1),
  });
  return passes.map((pass): Pass => {
    if (weight === 1) return pass;
    if ('region' in pass) return { ...pass, reductions: pass.reductions.map(weigh) };
    const { observe } = pass;
    return { ...pass, observe: observe && ((...given) => observe(...given).map(weigh)) };
  });
}

/** The most by which the weighted rate of one state can differ between two phases. */
export function rateSpread(scheme: Scheme, dimensions: number): number {
  const limits = range(scheme.period ?? 1).map((phase) => limitAt(scheme, phase));
  const courants = limits.map(({ courant }) => courant);
  const normSpread = limits.every(({ norm }) => norm === limits[0].norm) ? 1 : dimensions;
  return (normSpread * Math.max(...courants)) / Math.min(...courants);
}

/** The preparation finds the rate for phase 0. Times this, it is safe for the given phase. */
export function rateMargin(scheme: Scheme, phase: number, dimensions: number): number {
  const [first, due] = [0, phase % (scheme.period ?? 1)].map((each) => limitAt(scheme, each));
  return (first.norm === due.norm ? 1 : dimensions) * (first.courant / due.courant);
}
